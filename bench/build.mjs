import { join } from "node:path";
import {
  alternate,
  createCorpus,
  HERE,
  installed,
  measure,
  PLANTED,
  printRatio,
  printSpread,
  TSC,
  TSPC,
} from "./support.mjs";

export default async function ({ rounds, corpora }) {
  for (const name of corpora) {
    const folder = createCorpus(name);
    const check = (config, expected) =>
      measure(folder, [installed("loose-ends/dist/cli.js"), "check", "-p", config], expected);
    // ts-patch makes its patched compiler on first use.
    measure(folder, [TSPC, "--version"]);
    const results = await alternate(rounds, {
      plain: () => measure(folder, [TSPC, "-p", "plain.json"]),
      plugin: () => measure(folder, [TSPC, "-p", "marked.json"], PLANTED),
      share: () =>
        JSON.parse(measure(folder, [join(HERE, "probes/share.mjs"), "marked.json"], /"findings":[1-9]/).stdout),
      checkDefault: () => check("default.json", /planted\.ts:3:1.*discarded-result/),
      tsc: () => measure(folder, [TSC, "-p", "plain.json", "--noEmit"]),
      checkMarked: () => check("marked.json", PLANTED),
    });
    printRatio(`${name}: tspc with the plugin, time`, results.plugin, results.plain);
    printRatio(`${name}: tspc with the plugin, peak memory`, results.plugin, results.plain, "memory");
    printSpread(
      `${name}: the same, timed inside one process`,
      results.share.map(({ compiler, plugin }) => 1 + plugin / compiler),
    );
    printRatio(`${name}: check, default options, to tsc --noEmit`, results.checkDefault, results.tsc);
    printRatio(`${name}: check, with its preset, to tsc --noEmit`, results.checkMarked, results.tsc);
  }
}
