import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const HERE = dirname(fileURLToPath(import.meta.url));
export const installed = (path) => join(HERE, "node_modules", path);
export const TSPC = installed("ts-patch/bin/tspc.js");
export const TSC = installed("typescript/lib/tsc.js");
export const PLUGIN = { name: "loose-ends", transform: "loose-ends", transformProgram: true };

/** Keys for the entry, which make a build print the plugin's share of its time. */
export const TIMED = { transform: join(HERE, "probes/share.cjs") };

/** Peers and corpora are installed here, and never beside the package. */
export function install() {
  if (!existsSync(installed("effect")))
    execFileSync("npm", ["ci", "--ignore-scripts"], { cwd: HERE, stdio: "inherit" });
  if (!existsSync(installed("loose-ends"))) symlinkSync(join(HERE, ".."), installed("loose-ends"), "junction");
}

export function createFolder(name, files) {
  const folder = join(HERE, ".work", name);
  rmSync(folder, { recursive: true, force: true });
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), typeof content === "string" ? content : JSON.stringify(content));
  }
  return folder;
}

export function tsconfig(plugin, more = {}) {
  const language = {
    target: "es2022",
    module: "preserve",
    lib: ["esnext", "dom"],
    types: ["node"],
    strict: true,
    skipLibCheck: true,
  };
  return {
    compilerOptions: {
      ...language,
      rootDir: "src",
      outDir: "out",
      plugins: plugin ? [{ ...PLUGIN, ...plugin }] : [],
      ...more,
    },
    include: ["src"],
  };
}

/** What marks each corpus, and a file that drops a marked result, to show that the check ran. */
const CORPORA = {
  rxjs: [{ presets: ["javascript", "rxjs"] }, `import { of } from "./index";\nof(1);`],
  zod: [{ presets: ["javascript", "zod"] }, `import * as z from "./index.js";\nz.string().safeParse(1);`],
  effect: [{ presets: ["javascript", "effect"] }, `import * as Effect from "./Effect.js";\nEffect.succeed(1);`],
};
export const PLANTED = /planted\.ts[(:]2[,:]1.*discarded-result/;

/** A package's source, with a tsconfig for each variant: plain, default and marked. */
export function createCorpus(name, more, folderName = name) {
  const [marks, planted] = CORPORA[name];
  const folder = createFolder(folderName, {
    "package.json": { name },
    "plain.json": tsconfig(undefined, more),
    "default.json": tsconfig({}, more),
    "marked.json": tsconfig(marks, more),
    "timed.json": tsconfig({ ...marks, ...TIMED }, more),
    "src/planted.ts": `${planted}\n"".trim();\n`,
  });
  cpSync(installed(`${name}/src`), join(folder, "src"), { recursive: true, filter: (path) => !path.endsWith(".json") });
  return folder;
}

/** Runs Node, checks that the output matches `expected`, and gives the wall time, the CPU time and the peak memory. */
export function measure(cwd, args, expected = /^/) {
  const peakFile = join(HERE, ".work", "peak");
  const started = performance.now();
  const options = { cwd, encoding: "utf8", maxBuffer: 1 << 28, env: { ...process.env, PEAK_FILE: peakFile } };
  const { stdout, stderr } = spawnSync(process.execPath, ["-r", join(HERE, "probes/peak.cjs"), ...args], options);
  const time = performance.now() - started;
  if (!expected.test(stdout + stderr))
    throw new Error(`${args.join(" ")} did not print ${expected}:\n${(stdout + stderr).slice(0, 2000)}`);
  return {
    time,
    memory: Number(readFileSync(peakFile, "utf8")),
    cpu: Number(readFileSync(`${peakFile}.cpu`, "utf8")),
    stdout,
  };
}

/** A `tspc` build with the entry `TIMED`. Its `ratio` is its time to that of all but the plugin's calls. */
export function measureShare(cwd, config, expected) {
  const result = measure(cwd, [TSPC, "-p", config], expected);
  const { plugin, rest } = JSON.parse(/^share (.*)/m.exec(result.stdout)[1]);
  return { ...result, plugin, ratio: 1 + plugin / rest };
}

/** Runs every variant once a round, in an order that turns round each time. Gives each variant's results. */
export async function alternate(rounds, variants) {
  const results = Object.fromEntries(Object.keys(variants).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++)
    for (const name of round % 2 ? Object.keys(variants).reverse() : Object.keys(variants))
      results[name].push(await variants[name]());
  return results;
}

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

export function printSpread(label, numbers, note = "") {
  const [middle, low, high] = [median(numbers), Math.min(...numbers), Math.max(...numbers)].map((it) =>
    it.toFixed(it < 10 ? 3 : 1),
  );
  console.log(`${label.padEnd(58)} ${middle.padStart(6)}  (${low} to ${high})  ${note}`);
}

export function printRatio(label, results, base, key = "time", unit = key === "memory" ? "MiB" : "ms") {
  const against = median(base.map((it) => it[key]));
  printSpread(
    label,
    results.map((it, round) => it[key] / base[round][key]),
    `of ${against.toFixed(against < 100 ? 1 : 0)} ${unit}`,
  );
}
