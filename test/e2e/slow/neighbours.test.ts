// Where another part of a tool chain could take a guard past the plugin.
import { readdirSync } from "node:fs";
import Module from "node:module";
import { describe, expect, test } from "vitest";
import { createProject, PLUGIN, tsconfig } from "../support/project";

const job = (work = `"work"`) => `{\n  /** @scopeExit */ console.log("exit");\n  console.log(${work});\n}\n`;
const IN_ORDER = "work\nexit\n";

describe("esbuild", () => {
  async function build(files: Record<string, string>, options: string) {
    const script = `const ours = require("loose-ends/esbuild")();
      const loads = (name, change, filter = /\\.ts$/) => ({ name, setup: (build) => build.onLoad({ filter }, ({ path }) =>
        ({ contents: change(require("fs").readFileSync(path, "utf8")), loader: "ts" })) });
      require("esbuild").build({ bundle: true, outfile: "out.cjs", plugins: [ours], ${options} }).then(() => require("./out.cjs"), ({ message }) => { console.error(message); process.exitCode = 1; });`;
    return createProject({ ...files, "build.cjs": script })
      .link("esbuild")
      .node("build.cjs");
  }

  test("lowers stdin, and keeps to the loader map", async () => {
    const files = { "a.js": job(`"work" as string`), "b.job": job("<b />"), "c.ts": job() };
    const contents = `import "./a.js"; import "./b.job"; import text from "./c.ts"; ${job("text.includes('@scopeExit')")}`;
    const options = `stdin: { contents: ${JSON.stringify(contents)}, resolveDir: "." }, loader: { ".js": "ts", ".job": "jsx", ".ts": "text" }, jsxFactory: "String"`;
    expect((await build(files, options)).output).toBe(`${IN_ORDER}b\nexit\ntrue\nexit\n`);
  });

  test("lets a later plugin load a file, unless it drops the guard", async () => {
    const run = (change: string) =>
      build({ "a.ts": job() }, `entryPoints: ["a.ts"], plugins: [ours, loads("other", (text) => ${change})]`);
    expect((await run(`text.replace("work", "changed")`)).output).toBe("changed\nexit\n");
    expect(await run(`text.replace("@scopeExit", "")`)).toMatchObject({
      stdout: IN_ORDER,
      stderr: expect.stringContaining('"other" drops a guard'),
    });
  });

  test("fails if an earlier plugin takes a file with a guard", async () => {
    const run = (filter: string) =>
      build(
        { "a.ts": `import "./b"; ${job()}`, "b.ts": "" },
        `entryPoints: ["a.ts"], plugins: [loads("other", String, ${filter}), ours]`,
      );
    expect((await run("/b\\.ts$/")).output).toBe(IN_ORDER);
    expect(await run("/a\\.ts$/")).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/a\.ts: another plugin loaded/),
    });
  });
});

test("webpack's cache notices a new tsconfig, an extended one, and the plugin's options", async () => {
  const entry = (guardErrors: string) => ({ compilerOptions: { plugins: [{ ...PLUGIN, guardErrors }] } });
  const project = createProject({
    "src/main.js": `try { /** @scopeExit */ { throw new RangeError(); } throw new TypeError(); } catch ({ name }) { console.log(name); }`,
    "build.cjs": `const compiler = require("webpack")({ mode: "none", entry: "./src/main.js", output: { filename: "main.cjs" },
        cache: { type: "filesystem", cacheDirectory: __dirname + "/cache" }, plugins: [require("loose-ends/webpack")({ guardErrors: process.argv[2] })] });
      compiler.run(() => compiler.close(() => require("./dist/main.cjs")));`,
  }).link("webpack");
  const build = async (files: Record<string, object>, ...given: string[]) =>
    (await project.write(files).node("build.cjs", ...given)).output;
  expect(await build({})).toBe("SuppressedError\n");
  expect(await build({ "src/tsconfig.json": { extends: "../base.json" }, "base.json": entry("replace") })).toBe(
    "RangeError\n",
  );
  expect(await build({ "base.json": entry("keep-both") })).toBe("SuppressedError\n");
  expect(await build({}, "replace")).toBe("RangeError\n");
});

test.each([
  ["vite", `build({ plugins, build: { ssr: "src/main.ts", outDir: "out" } })`],
  ["rolldown", `build({ plugins, input: "src/main.ts", output: { dir: "out" } })`],
])("%s says that @rollup/plugin-typescript dropped a file's only guard", async (tool, call) => {
  const project = createProject({
    "tsconfig.json": tsconfig({ removeComments: true, lib: ["es5"] }),
    "src/main.ts": `declare const console: { log(text: string): void };\n${job()}`,
    "build.mjs": `import { build } from "${tool}"; import typescript from "@rollup/plugin-typescript"; import looseEnds from "loose-ends/${tool}";
      const plugins = [looseEnds(), [typescript()]]; await ${call};`,
  }).link(tool, "@rollup/plugin-typescript", "tslib");
  expect(await project.node("build.mjs")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("a guard did not come through"),
  });
});

test("Vitest projects that a glob, a config file or a function gives", async () => {
  const spec = `import { expect, test } from "vitest";
    test("order", () => { const seen = []; { /** @scopeExit */ seen.push(2); seen.push(1); } expect(seen).toEqual([1, 2]); });`;
  const project = createProject({
    "vitest.config.js": `import looseEnds from "loose-ends/vite";
      export default { plugins: [looseEnds()], test: { projects: ["packages/*", () => ({ root: "made", test: { name: "made" } })] } };`,
    ...Object.fromEntries(["packages/bare", "packages/own", "made"].map((folder) => [`${folder}/a.test.ts`, spec])),
    "packages/own/vitest.config.js": "export default {};",
  }).link("vitest");
  const run = () => project.node(project.installed("vitest/vitest.mjs"), "run");
  expect(await run()).toMatchObject({ status: 0, stdout: expect.stringContaining("3 passed") });
  project.write({
    "packages/own/vitest.config.js": `export default { test: { globalSetup: "setup.ts" } };`,
    "packages/own/setup.ts": `export function setup() ${job()}`,
  });
  expect(await run()).toMatchObject({
    status: 1,
    output: expect.stringContaining("not compiled for the global setup"),
  });
});

test("tspc refuses a referenced project that has a guard and no entry", async () => {
  const core = (plugins: object[]) => ({
    "core/tsconfig.json": tsconfig({ plugins, composite: true, removeComments: true, lib: ["es5"] }),
  });
  const project = createProject({
    ...core([]),
    "tsconfig.json": tsconfig({ lib: ["es5"] }, { references: [{ path: "core" }] }),
    "core/src/job.ts": `declare const console: { log(text: string): void };\n${job()}`,
    "src/main.ts": `import "../core/out/job.js";`,
  });
  const refusal = {
    fails: true,
    output: expect.stringMatching(/job\.ts has a guard, but .*core.tsconfig\.json has no/),
  };
  expect(await project.tspc("-b")).toMatchObject(refusal);
  expect(await project.tspc()).toMatchObject(refusal);
  expect(await project.write(core([PLUGIN])).tspc("-b")).toMatchObject({ fails: false });
  expect((await project.node("out/main.js")).output).toBe(IN_ORDER);
});

test("the compiler's code cache is written, and a damaged one is replaced", async () => {
  const project = createProject({
    "node_modules/typescript/package.json": { name: "typescript", version: "6.0.0" },
    "run.cjs": `eval(require("loose-ends/transform").transform(${JSON.stringify(job())}, "a.js").code);`,
  });
  project.write({
    "node_modules/typescript/index.js": `module.exports = require(${JSON.stringify(project.installed("typescript/lib/typescript.js"))});`,
  });
  expect((await project.node("run.cjs")).output).toBe(IN_ORDER);
  const cache = `node_modules/.cache/loose-ends/${readdirSync(project.path("node_modules/.cache/loose-ends")).join()}`;
  const damaged = project.read(cache).slice(0, 100);
  expect((await project.write({ [cache]: damaged }).node("run.cjs")).output).toBe(IN_ORDER);
  expect(project.read(cache)).not.toBe(damaged);
});

test.skipIf("enableCompileCache" in Module)(
  "check finds the same with its code cache as before it has one",
  async () => {
    const project = createProject({
      "node_modules/typescript/package.json": { name: "typescript", version: "6.0.0" },
      "tsconfig.json": tsconfig(),
      "src/main.ts": `"".trim();`,
    });
    project.write({
      "node_modules/typescript/index.js": `module.exports = require(${JSON.stringify(project.installed("typescript/lib/typescript.js"))});`,
    });
    const check = () => project.node(project.installed("loose-ends/dist/cli.js"), "check");
    const first = await check();
    expect(first.stdout).toContain("[discarded-result]");
    expect(readdirSync(project.path("node_modules/.cache/loose-ends"))).toHaveLength(1);
    expect(await check()).toEqual(first);
  },
);
