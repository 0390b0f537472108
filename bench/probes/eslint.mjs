// Does a type-aware ESLint run in one process, and prints how long the plugin's part of it took beside the whole.
// The plugin's rules come last, so a type that typescript-eslint's rules ask for anyway is not counted as its cost.
import { createRequire } from "node:module";
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";

let plugin = 0;
function timed(work) {
  const started = performance.now();
  const result = work();
  plugin += performance.now() - started;
  return result;
}

const looseEnds = timed(() => createRequire(import.meta.url)("loose-ends/eslint"));
for (const rule of Object.values(looseEnds.rules)) {
  const { create } = rule;
  rule.create = (context) => {
    const listeners = Object.entries(timed(() => create(context)));
    return Object.fromEntries(listeners.map(([event, listener]) => [event, (node) => timed(() => listener(node))]));
  };
}

const eslint = new ESLint({
  overrideConfigFile: true,
  allowInlineConfig: false,
  overrideConfig: [
    ...tseslint.configs.recommendedTypeChecked,
    { languageOptions: { parserOptions: { project: process.argv[2], tsconfigRootDir: process.cwd() } } },
    looseEnds.configs.recommended,
  ],
});
const results = await eslint.lintFiles("src/**/*.ts");
const planted = results.find(({ filePath }) => filePath.endsWith("planted.ts")).messages.map(({ ruleId }) => ruleId);
console.log(JSON.stringify({ plugin, whole: performance.now(), planted }));
