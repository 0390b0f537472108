import { rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import {
  alternate,
  createCorpus,
  installed,
  measure,
  measureShare,
  PLANTED,
  PLUGIN,
  printRatio,
  printSpread,
  TIMED,
  TSC,
  TSPC,
  HERE,
} from "./support.mjs";

/** `checks` has the tsconfig for each way to run `check`, and what it must print. */
async function compare(name, folder, rounds, { plain, timed, expected, checks }) {
  // ts-patch makes its patched compiler on first use.
  measure(folder, [TSPC, "--version"]);
  const checking = Object.entries(checks).map(([label, [config, printed]]) => [
    label,
    () => measure(folder, [installed("loose-ends/dist/cli.js"), "check", "-p", config], printed),
  ]);
  const results = await alternate(rounds, {
    plain: () => measure(folder, [TSPC, "-p", plain]),
    plugin: () => measureShare(folder, timed, expected),
    tsc: () => measure(folder, [TSC, "-p", plain, "--noEmit"]),
    ...Object.fromEntries(checking),
  });
  printSpread(
    `${name}: tspc with the plugin, time`,
    results.plugin.map(({ ratio }) => ratio),
  );
  printRatio(`${name}: the same, as two processes by the wall clock`, results.plugin, results.plain);
  printRatio(`${name}: tspc with the plugin, peak memory`, results.plugin, results.plain, "memory");
  for (const [label] of checking) printRatio(`${name}: check, ${label}, to tsc --noEmit`, results[label], results.tsc);
}

/** An application of the caller's, with default options, so that its presets turn themselves on. */
async function compareApplication(project, rounds) {
  const folder = dirname(resolve(project));
  const outputs = { noEmit: false, incremental: false, outDir: join(HERE, ".work/application") };
  const configs = { "bench.plain.json": [], "bench.timed.json": [{ ...PLUGIN, ...TIMED }] };
  for (const [name, plugins] of Object.entries(configs))
    writeFileSync(
      join(folder, name),
      JSON.stringify({ extends: `./${basename(project)}`, compilerOptions: { ...outputs, plugins } }),
    );
  try {
    const [plain, timed] = Object.keys(configs);
    await compare(basename(folder), folder, rounds, {
      plain,
      timed,
      checks: { "default options": [plain, /^Presets: javascript, /m] },
    });
  } finally {
    for (const name of Object.keys(configs)) rmSync(join(folder, name));
  }
}

export default async function ({ rounds, corpora, project }) {
  if (project) return compareApplication(project, rounds);
  for (const name of corpora)
    await compare(name, createCorpus(name), rounds, {
      ...{ plain: "plain.json", timed: "timed.json", expected: PLANTED },
      checks: {
        "default options": ["default.json", /planted\.ts:3:1.*discarded-result/],
        "with its preset": ["marked.json", PLANTED],
      },
    });
}
