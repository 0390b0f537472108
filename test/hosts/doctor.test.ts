import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkUp, workspacesAround } from "../../src/hosts/cli/doctor/doctor";
import { examine } from "../../src/hosts/cli/doctor/examine";
import { ts } from "../support/compiler";
import { createFolder, type Files } from "../support/folder";

const ENTRY = { name: "loose-ends", transform: "loose-ends", transformProgram: true };
const TAGGED = "export function f() { /** @scopeExit */ f(); f(); }";
const CALLED = 'import { scopeExit } from "loose-ends/markers"; export function f() { scopeExit(() => f()); f(); }';
const IMPORT = 'import le from "loose-ends/vite";\n';

function project(script: string, files: Files = {}, manifest: object = {}) {
  const folder = createFolder({
    "package.json": { scripts: { go: script }, devDependencies: { "ts-patch": "4" }, ...manifest },
    "tsconfig.json": { compilerOptions: { plugins: [ENTRY] } },
    "src/main.ts": TAGGED,
    ...files,
  });
  const workspaces = () => workspacesAround(ts, folder);
  return {
    folder,
    states: () =>
      examine(workspaces())
        .map(({ tool, state }) => `${tool} ${state}`)
        .join(", "),
    text: () => checkUp(ts, workspaces()).lines.join("\n"),
    fails: () => checkUp(ts, workspaces()).fails,
  };
}

test.each([
  ["safe", `${IMPORT}export default { plugins: [le()] };`],
  [
    "safe",
    `${IMPORT}import { defineConfig } from "vite"; export default defineConfig(async ({ mode }) => { const plugins = [[le({})]]; return { mode, plugins }; });`,
  ],
  ["safe", `${IMPORT}const base = { plugins: [le()] } satisfies object; export default { ...base, root: "." };`],
  ["safe", `${IMPORT}const plugins = []; plugins.push(le()); export default { plugins: plugins.filter(Boolean) };`],
  ["safe", `${IMPORT}export default { plugins: [{ ...le(), enforce: "pre" }] };`],
  ["safe", `module.exports = { plugins: [require("loose-ends/vite")()] };`],
  ["safe", `const { default: le } = await import("loose-ends/vite"); export default { plugins: [le()] };`],
  [
    "safe",
    `import { mergeConfig } from "vite"; import base from "./base.js"; export default mergeConfig(base, { plugins: [] });`,
  ],
  ["safe", `import { plugins as make } from "./base"; export default { plugins: make("a") };`],
  ["safe", `export { default } from "./base.ts";`],
  ["unsafe", `${IMPORT}export default { plugins: [] };`],
  ["unsafe", `${IMPORT}export default { plugins: [/* le() */] }; // plugins: [le()]`],
  ["unsafe", `${IMPORT}const unused = le(); export default {};`],
  ["unsafe", `${IMPORT}export default { plugins: [le] };`],
  ["unsafe", `${IMPORT}export default { worker: { plugins: [le()] } };`],
  [
    "unsafe",
    `import le from "loose-ends/webpack"; import vue from "@vitejs/plugin-vue"; export default { plugins: [le(), vue()] };`,
  ],
  ["unsafe", `import base from "./base"; export default { ...base, plugins: [] };`],
  ["unsafe", `${IMPORT}export default () => { const le = () => ({}); return { plugins: [le()] }; };`],
  ["unknown", `${IMPORT}export default { plugins: [process.env.CI && le()] };`],
  ["unknown", `${IMPORT}const plugins = []; if (process.env.CI) plugins.push(le()); export default { plugins };`],
  ["unknown", `export { default } from "@acme/vite-config";`],
  ["unknown", `import { make } from "@acme/vite-config"; export default make({ plugins: [] });`],
  ["unknown", `import self from "./vite.config"; const a = b, b = a; export default { plugins: [a, self] };`],
  ["unknown", `export default { plugins: [ };`],
])("a Vite config is %s: %s", (state, config) => {
  const base = `${IMPORT}export function plugins() { return [le()]; }\nexport default { plugins: plugins() };`;
  expect(project("vite build", { "vite.config.ts": config, "base.ts": base }).states()).toBe(`vite ${state}`);
});

const config = (entry: string, body: string) => `import le from "loose-ends/${entry}"; export default ${body};`;
const VITE = config("vite", "{ plugins: [le()] }");
const NEXT = {
  "next.config.mjs":
    'import withMDX from "mdx"; export default withMDX()({ turbopack: { rules: { "*.ts": { loaders: ["loose-ends/loader"] } } } });',
};
const NEXT_WEBPACK =
  'module.exports = { webpack(config) { config.module.rules.push({ loader: "loose-ends/loader" }); return config; } };';

test.each<[string, string, Files?]>([
  ["tsc", "tsc unsafe"],
  [
    "tsc --noEmit && tsc -p types.json",
    "tsc safe",
    { "types.json": { compilerOptions: { emitDeclarationOnly: true } } },
  ],
  [
    "tsc -b",
    "tsc safe",
    {
      "tsconfig.json": { files: [], references: [{ path: "a.json" }] },
      "a.json": { compilerOptions: { noEmit: true } },
    },
  ],
  ["ts-patch install && tsc", "tsc safe"],
  ["echo 'tsc && vite' # tsx", "tspc safe"],
  ["npx tspc", "tspc safe"],
  ["tspc -p other.json", "tspc unsafe", { "other.json": {} }],
  [
    "tspc -p bare.json",
    "tspc unknown",
    { "bare.json": { compilerOptions: { incremental: true, plugins: [{ transform: "loose-ends" }] } } },
  ],
  ["tspc -p missing.json", "tspc unknown"],
  ["loose-ends build -p .", "loose-ends build safe"],
  ["vitest run", "vite safe, vitest safe", { "vite.config.js": VITE }],
  ["vitest run", "vite safe, vitest unsafe", { "vite.config.js": VITE, "vitest.config.js": "export default {};" }],
  ["vite build && vite build -c ssr.js", "vite unsafe", { "vite.config.js": VITE, "ssr.js": "export default {};" }],
  ["cd web && cross-env A=1 pnpm exec vite", "vite safe", { "web/vite.config.js": VITE }],
  ['concurrently -k "vite" "npm run rollup"', "vite unsafe"],
  ["vitest", "vitest safe", { "vitest.config.js": config("vite", "{ test: { projects: [{ plugins: [le()] }] } }") }],
  ["vitest", "vitest unsafe", { "vitest.config.js": "export default { test: { projects: [{}] } };" }],
  ["vitest", "vitest unknown", { "vitest.config.js": 'export default { test: { projects: ["packages/*"] } };' }],
  ["bun install", "bun unknown", { "bunfig.toml": "[install]\nexact = true" }],
  ["astro build", "Astro safe", { "astro.config.mjs": config("vite", "{ vite: { plugins: [le()] } }") }],
  ["rollup -c -w", "rollup safe", { "rollup.config.mjs": config("rollup", "[{ plugins: [le()] }]") }],
  ["rollup -c", "rollup unknown", { "rollup.config.mjs": config("rollup", "[{ plugins: [le()] }, {}]") }],
  ["tsup", "tsup safe", { "tsup.config.ts": config("esbuild", "{ esbuildPlugins: [le()] }") }],
  ["tsup", "tsup unsafe", { "tsup.config.ts": config("esbuild", "{ plugins: [le()] }") }],
  ["esbuild src/main.ts", "esbuild no-hook"],
  ["node make.mjs", "esbuild unsafe", { "make.mjs": 'import { build } from "esbuild"; await build({});' }],
  [
    "node make.mjs",
    "esbuild safe",
    {
      "make.mjs":
        'import * as es from "esbuild"; import le from "loose-ends/esbuild"; await es.build({ plugins: [le()] });',
    },
  ],
  [
    "webpack",
    "webpack safe",
    {
      "webpack.config.js":
        'module.exports = { module: { rules: [{ test: /ts/, use: [require.resolve("loose-ends/loader")] }] } };',
    },
  ],
  [
    "webpack",
    "webpack safe",
    {
      "webpack.config.js":
        'module.exports = { module: { rules: [{ loader: "ts-loader", options: { compiler: "ts-patch/compiler" } }] } };',
    },
  ],
  [
    "webpack",
    "webpack unsafe",
    { "webpack.config.js": 'module.exports = { module: { rules: [{ test: /ts/, loader: "ts-loader" }] } };' },
  ],
  ["next build", "Next safe", NEXT],
  ["next build --webpack", "Next unsafe", NEXT],
  ["next build --webpack", "Next safe", { "next.config.js": NEXT_WEBPACK }],
  ["nest build", "Nest unsafe", { "nest-cli.json": {} }],
  ["nest build", "Nest safe", { "nest-cli.json": { compilerOptions: { plugins: [{ name: "loose-ends/nest" }] } } }],
  ["nest build -b swc", "Nest no-hook", { "nest-cli.json": { compilerOptions: { plugins: ["loose-ends/nest"] } } }],
  ["jest", "jest unsafe", { "jest.config.js": 'module.exports = { preset: "ts-jest" };' }],
  [
    "node --experimental-vm-modules node_modules/jest/bin/jest.js",
    "jest safe",
    { "jest.config.json": { transform: { ts: ["loose-ends/jest-transform", {}] } } },
  ],
  ["bun src/main.ts", "bun unsafe", { "bunfig.toml": '# preload = ["loose-ends/bun"]' }],
  ["bun run src/main.ts", "bun safe", { "bunfig.toml": 'preload = ["loose-ends/bun"]' }],
  ["bun test", "bun unsafe", { "bunfig.toml": 'preload = ["loose-ends/bun"]' }],
  ["bun install && bun run other", "tspc safe"],
  ["nodemon --exec tsx src/main.ts", "tsx unsafe"],
  ["NODE_OPTIONS='--import tsx --import=loose-ends/register' mocha", "tsx safe"],
  ["mocha", "mocha unsafe", { ".mocharc.yml": "require: tsx" }],
  ["node src/main.ts", "node unsafe"],
  ["node --test", "node unsafe", { "src/main.test.ts": "" }],
  ["node --test --test-reporter spec", "node unsafe", { "test/a.js": 'import "../src/main.ts";' }],
  ["node --test 'src/*.{js,ts}'", "node unsafe"],
  ["node --test", "tspc safe", { "test/a.js": 'import "../out/main.js";', "test/a.d.ts": "" }],
  ["node --test out", "tspc safe", { "src/main.test.ts": "", "out/main.test.js": "" }],
  ["node out/main.js --test", "tspc safe", { "src/main.test.ts": "" }],
  ["node --test --import loose-ends/register", "node safe", { "src/main.test.ts": "" }],
  ["node src/main.ts --import loose-ends/register", "node unsafe"],
  ["node --test src --import=loose-ends/register", "node unsafe"],
  ["node --trace-warnings src/main.ts -r loose-ends/register", "node unsafe"],
  ["node --env-file .env -r ./a.js --import loose-ends/register src/main.ts", "node safe"],
  ["NODE_OPTIONS='--import loose-ends/register' node src/main.ts", "node safe"],
  ["tsx src/main.ts --import loose-ends/register", "tsx unsafe"],
  ["tsx watch --import loose-ends/register src/main.ts", "tsx safe"],
  ["bun src/main.ts --preload loose-ends/bun", "bun unsafe"],
  ["bun run --preload loose-ends/bun src/main.ts", "bun safe"],
  ["ts-node src/main.ts -C ts-patch/compiler", "ts-node unsafe"],
  ["ts-node -C ts-patch/compiler src/main.ts", "ts-node safe"],
  ["mocha 'test/**/*.ts'", "mocha unsafe"],
  ["mocha", "mocha unsafe", { ".mocharc.yml": "spec: src/*.{js,ts}" }],
  ["mocha --extension js,ts", "mocha unsafe", { "test/a.ts": "" }],
  ["mocha", "mocha unsafe", { "test/a.js": 'require("../src/main.ts");' }],
  ["mocha", "tspc safe", { "test/a.ts": "", "test/a.js": "" }],
  ["mocha out --watch-files 'src/*.ts'", "tspc safe", { "out/a.js": "" }],
  ["mocha src/main.ts --import loose-ends/register", "mocha safe"],
  ["mocha -n import=loose-ends/register src/main.ts", "mocha safe"],
  ["mocha src/main.ts", "mocha unknown", { ".mocharc.cjs": 'module.exports = require("acme");' }],
  ["ava", "ava unsafe", { "ava.config.js": 'export default { extensions: { ts: "module" } };' }],
  ["ava", "tspc safe", { "ava.config.js": 'export default { typescript: { rewritePaths: { "src/": "out/" } } };' }],
  ["node out/main.js", "tspc unsafe", { "tsconfig.json": {} }],
  ["ts-node src/main.ts", "ts-node unsafe"],
  [
    "ts-node src/main.ts",
    "ts-node safe",
    {
      "tsconfig.json": { extends: "./a.json" },
      "a.json": { "ts-node": { compiler: "ts-patch/compiler" }, compilerOptions: { plugins: [ENTRY] } },
    },
  ],
  ["swc src -d out; deno run src/main.ts", "deno no-hook, swc no-hook"],
])("the script `%s` gives: %s", (script, states, files) => {
  expect(project(script, files).states()).toBe(states);
});

test.each([
  ["safe", "[js.configs.recommended, le.configs.recommended]"],
  ["safe", '[js.configs.recommended, { rules: { "no-unused-labels": "off" } }, ...tseslint.configs.strict]'],
  ["safe", 'defineConfig({ extends: ["js/all", le.configs.recommended] })'],
  ["safe", "tseslint.config(tseslint.configs.recommended, { languageOptions: { parser: tseslint.parser } })"],
  ["unsafe", "[js.configs.recommended]"],
  ["unsafe", "defineConfig([le.configs.recommended, js.configs.recommended])"],
  ["unsafe", "[{ rules: { ...js.configs.recommended.rules, eqeqeq: 2 } }]"],
  ["unsafe", '[le.configs.recommended, { rules: { "no-else-return": ["warn", {}] } }]'],
  ["unknown", "[le.configs.recommended, ...acme]"],
])("an ESLint config is %s: %s", (state, body) => {
  const imports =
    'import js from "@eslint/js"; import tseslint from "typescript-eslint"; import acme from "acme"; import { defineConfig } from "eslint/config";';
  expect(project("eslint", { "eslint.config.js": imports + config("eslint", body) }).states()).toBe(
    `tspc safe, ESLint ${state}`,
  );
});

describe("fails only for a guard in a tool that is not safe", () => {
  test.each<[string, boolean, Files]>([
    ["vite", true, {}],
    ["vite", true, { "src/main.ts": CALLED }],
    ["vite", true, { "src/main.ts": "", "src/build/A.vue": `<script lang="ts">${TAGGED}</script>` }],
    [
      "vite",
      false,
      {
        "src/main.ts": 'export const text = "/** @scopeExit */ f();";',
        "dist/a.js": TAGGED,
        "node_modules/a/a.js": TAGGED,
      },
    ],
    ["vite", false, { "vite.config.js": 'export { default } from "acme";' }],
    ["deno run src/main.ts", true, {}],
    ["deno run src/main.ts", false, { "src/main.ts": CALLED }],
  ])("%s: %s, with %j", (script, fails, files) => expect(project(script, files).fails()).toBe(fails));
});

test.each<[string, object, Files]>([
  ["npm", { workspaces: ["packages/*", "!packages/old"] }, {}],
  ["Yarn", { workspaces: { packages: ["./packages/{web,api}/"] } }, {}],
  ["pnpm", {}, { "pnpm-workspace.yaml": "packages:\n  - 'packages/**' # all\n  - '!**/old'\n" }],
])("reads the workspaces of %s", (_, manifest, files) => {
  const { text, states, fails } = project(
    "",
    {
      "src/main.ts": "",
      "packages/web/package.json": { scripts: { build: "vite build" } },
      "packages/web/node_modules/a/package.json": { scripts: { build: "tsup" } },
      "packages/api/package.json": { scripts: { build: "tspc -p ../.." } },
      "packages/api/main.ts": TAGGED,
      "packages/old/package.json": { scripts: { build: "tsc" } },
      ...files,
    },
    { ...manifest, devDependencies: { vite: "8", "ts-patch": "4" } },
  );
  expect([states(), fails()]).toEqual(["tspc safe, vite unsafe", true]);
  expect(text()).toContain("- vite in packages/web is not safe");
});

test("the SWC command that is installed for Nest is no tool of its own", () => {
  const files = { "nest-cli.json": { compilerOptions: { plugins: ["loose-ends/nest"] } } };
  const manifest = { devDependencies: { "@nestjs/cli": "11", "@swc/cli": "0.7", "ts-patch": "4" } };
  expect(project("nest build", files, manifest).states()).toBe("Nest safe");
  expect(project("nest build && swc src", files, manifest).states()).toBe("Nest safe, swc no-hook");
});

test("says what chooses Nest's SWC builder", () => {
  expect(project("nest start -b swc").text()).toContain(
    'Nest with the SWC builder, which the script "go" chooses, has no hook',
  );
  const files = { "nest-cli.json": { compilerOptions: { builder: "swc" } } };
  expect(project("nest build", files).text()).toContain("which its config chooses");
});

test("gives the lines to add, in the config's own module format", () => {
  expect(project("webpack", { "webpack.config.js": "module.exports = {};" }).text()).toContain(
    '      const looseEnds = require("loose-ends/webpack");\n      plugins: [looseEnds()],',
  );
  expect(project("biome check").text()).toContain(
    '"linter": { "rules": { "complexity": { "noUselessLoneBlockStatements": "off", "noUselessLabel": "off" }, "correctness": { "noUnusedLabels": "off" } } }\n',
  );
  expect(project("tsx watch src/main.ts").text()).toContain(
    "node --import tsx --import loose-ends/register --watch src/main.ts",
  );
  expect(project("", {}, { jest: { transform: { ts: "@swc/jest" } } }).text()).toContain(
    '["loose-ends/jest-transform", { "transformer": "@swc/jest" }]',
  );
});

test.each([
  [`node --test "test/**/*.ts" 'a b.ts' src/*.ts`, `--test "test/**/*.ts" 'a b.ts' src/*.ts`],
  [`node src/main.ts "$A" \${B} '$C' --name="a|b" ""`, `src/main.ts "$A" \${B} '$C' --name="a|b" ""`],
  [`concurrently "node --test 'test/*.ts'"`, `--test 'test/*.ts'`],
  ["NODE_OPTIONS=--no-warnings node src/main.ts --import loose-ends/register", "src/main.ts"],
])("the remedy for `%s` keeps its words as they are written", (script, words) => {
  expect(project(script).text()).toContain(`      node --import loose-ends/register ${words}\n`);
});

test("Mocha with no loader is offered ours alone", () => {
  expect(project("mocha src/main.ts").text()).toMatch(
    /new .*\.mocharc\.json:\n +"node-option": \["import=loose-ends\/register"\]/,
  );
});

test("recommends `loose-ends build` for TypeScript 7, and where ts-patch is missing", () => {
  const on = (typescript: string, script: string) => project(script, {}, { devDependencies: { typescript } });
  expect(on("^7.1.0", "tsc").text()).toMatch(/typescript is 7[^]*Change it to `loose-ends build`/);
  expect(on("~5.9.3", "tsc").text()).toMatch(/ts-patch@3`. Or build with `loose-ends build`/);
  for (const version of ["7.1.0", "6"]) expect(on(version, "loose-ends build").states()).toBe("loose-ends build safe");
});

test("a script that is named like a tool is not that tool", () => {
  expect(
    project(
      "",
      {},
      { devDependencies: { "ts-patch": "4" }, scripts: { tsc: "tspc", all: "yarn tsc && pnpm -r run vite" } },
    ).states(),
  ).toBe("tspc safe");
});

test("a library that is only installed is not blamed", () => {
  expect(
    project("tspc", {}, { devDependencies: { "ts-patch": "4", vite: "8", esbuild: "0", vitest: "4" } }).states(),
  ).toBe("tspc safe, vite unknown, vitest unsafe, esbuild unknown");
});

test("runs no config, and prints a script's name as text", () => {
  const { folder, text } = project(
    "",
    { "vite.config.cjs": 'require("fs").writeFileSync(__dirname + "/ran", ""); module.exports = {};' },
    { scripts: { "a\n\u001b[2J": "tsc", b: "echo ${" } },
  );
  expect(text()).toContain('"a\ufffd\ufffd[2J"');
  expect(existsSync(join(folder, "ran"))).toBe(false);
});
