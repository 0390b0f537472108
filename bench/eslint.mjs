import { join } from "node:path";
import { alternate, createCorpus, HERE, measure, median, printSpread } from "./support.mjs";

export default async function ({ rounds, corpora }) {
  // As under the `eslint` command, which builds the program once.
  process.env.TSESTREE_SINGLE_RUN = "true";
  for (const name of corpora) {
    const folder = createCorpus(name, {}, `eslint-${name}`);
    const run = (config) => () =>
      JSON.parse(measure(folder, [join(HERE, "probes/eslint.mjs"), config], /loose-ends\/discarded-result/).stdout);
    const results = await alternate(rounds, {
      "default options": run("default.json"),
      "its preset": run("marked.json"),
    });
    for (const [variant, runs] of Object.entries(results))
      printSpread(
        `${name}: type-aware ESLint with ${variant}, in one process`,
        runs.map(({ plugin, whole }) => whole / (whole - plugin)),
        `of ${median(runs.map(({ plugin, whole }) => whole - plugin)).toFixed(0)} ms`,
      );
  }
}
