import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { FIXTURE, fixtureFiles, LINE, MAIN, TRACE } from "../support/fixture";
import { createProject, PLUGIN, ROOT } from "../support/project";

const PRINTED = `${TRACE} ${LINE}\n`;
const WEBPACK = (
  name: string,
  rule: string,
  plugins = "[looseEnds()]",
) => `const looseEnds = require("loose-ends/${name}");
  require("${name === "rspack" ? "@rspack/core" : name}")({ mode: "none", target: "node", devtool: "source-map", entry: "./src/main.ts", plugins: ${plugins},
    output: { path: __dirname + "/out", filename: "main.cjs" }, resolve: { extensionAlias: { ".js": [".ts", ".js"] } },
    module: { rules: [{ test: /\\.ts$/, ${rule} }] } }, (error, stats) => { if (error || stats.hasErrors()) { console.error(error ?? stats.toString("errors-only")); process.exitCode = 1; } });`;
const OUTPUT = `{ file: "out/main.cjs", format: "cjs", sourcemap: true }`;

/** The packages to link, and a script that builds `out/main.cjs`. */
const BUNDLERS: Record<string, [string[], string, string]> = {
  vite: [
    ["vite"],
    "mjs",
    `import { build } from "vite"; import looseEnds from "loose-ends/vite";
    await build({ logLevel: "error", plugins: [looseEnds()], build: { outDir: "out", sourcemap: true, minify: false, lib: { entry: "src/main.ts", formats: ["cjs"], fileName: "main" } } });`,
  ],
  rollup: [
    ["rollup", "rollup-plugin-esbuild"],
    "mjs",
    `import { rollup } from "rollup"; import esbuild from "rollup-plugin-esbuild"; import looseEnds from "loose-ends/rollup";
    await (await rollup({ input: "src/main.ts", plugins: [esbuild(), looseEnds()] })).write(${OUTPUT});`,
  ],
  rolldown: [
    ["rolldown"],
    "mjs",
    `import { build } from "rolldown"; import looseEnds from "loose-ends/rolldown";
    await build({ input: "src/main.ts", plugins: [looseEnds()], output: ${OUTPUT} });`,
  ],
  esbuild: [
    ["esbuild"],
    "cjs",
    `require("esbuild").build({ entryPoints: ["src/main.ts"], bundle: true, sourcemap: true, outfile: "out/main.cjs", plugins: [require("loose-ends/esbuild")()] });`,
  ],
  webpack: [
    ["webpack", "ts-loader"],
    "cjs",
    WEBPACK("webpack", `loader: "ts-loader", options: { transpileOnly: true }`),
  ],
  rspack: [
    ["@rspack/core"],
    "cjs",
    WEBPACK("rspack", `loader: "builtin:swc-loader", options: { jsc: { parser: { syntax: "typescript" } } }`),
  ],
  "ts-loader with ts-patch": [
    ["webpack", "ts-loader"],
    "cjs",
    WEBPACK(
      "webpack",
      `loader: "ts-loader", options: { transpileOnly: true, compiler: require.resolve("ts-patch/compiler") }`,
      "[]",
    ),
  ],
  "webpack and ts-loader with ts-patch": [
    ["webpack", "ts-loader"],
    "cjs",
    WEBPACK(
      "webpack",
      `loader: "ts-loader", options: { transpileOnly: true, compiler: require.resolve("ts-patch/compiler") }`,
    ),
  ],
};

describe.each(Object.entries(BUNDLERS))("%s", (_, [packages, extension, script]) => {
  const create = () => createProject({ ...fixtureFiles(), [`build.${extension}`]: script }).link(...packages);

  test("gives the trace, and maps back to the user's line", async () => {
    const project = create();
    expect(await project.node(`build.${extension}`)).toMatchObject({ status: 0, stderr: "" });
    expect((await project.node("--enable-source-maps", "out/main.cjs")).output).toBe(PRINTED);
  });

  test("fails for a misspelt guard, with file, line and rule", async () => {
    const { status, output } = await create()
      .write({ "src/fixture.ts": FIXTURE.replace("@scopeExit", "@scopeExti") })
      .node(`build.${extension}`);
    expect([status, output]).toEqual([1, expect.stringMatching(/fixture\.ts[:(]8[:,][^]*\[bad-tag\]/)]);
  });
});

test("@rollup/plugin-typescript works, or the build says which guard it dropped", async () => {
  const script = `import { rollup } from "rollup"; import typescript from "@rollup/plugin-typescript"; import looseEnds from "loose-ends/rollup";
    await (await rollup({ input: "src/main.ts", onLog() {}, plugins: [looseEnds(), typescript()] })).write(${OUTPUT});`;
  const project = createProject({ ...fixtureFiles({ plugins: [PLUGIN] }), "build.mjs": script }).link(
    "rollup",
    "@rollup/plugin-typescript",
    "tslib",
  );
  expect(await project.node("build.mjs")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("a guard did not come through"),
  });
  await project.write({ "src/fixture.ts": FIXTURE.replace("/** @scopeSuccess */", "scopeSuccess:") }).node("build.mjs");
  expect((await project.node("--enable-source-maps", "out/main.cjs")).output).toBe(
    PRINTED.replace("replaced", "A scope guard threw while another error was on its way out."),
  );
});

test("TypeScript is not loaded for a build with no guard, nor the command for tspc", async () => {
  const script = `const loaded = (name) => Object.keys(require.cache).some((path) => path.includes("/node_modules/" + name + "/"));
    require("loose-ends"); console.log(["commander", "typescript"].some(loaded));
    ${BUNDLERS.esbuild[2].slice(0, -1)}.then(() => console.log(loaded("typescript")));`;
  expect(
    (await createProject({ "src/main.ts": "console.log(1);", "build.cjs": script }).link("esbuild").node("build.cjs"))
      .output,
  ).toBe("false\nfalse\n");
});

test("the plugins' types fit their hosts", async () => {
  const uses = {
    vite: "vite",
    rollup: "rollup",
    rolldown: "rolldown",
    esbuild: "esbuild",
    webpack: "webpack",
    rspack: "@rspack/core",
  };
  const source = Object.entries(uses).map(([name, host]) => {
    const type = { webpack: "WebpackPluginInstance", rspack: "RspackPluginInstance" }[name] ?? "Plugin";
    return `import ${name} from "loose-ends/${name}"; export const ${name}Plugin: import("${host}").${type} = ${name}({ guardErrors: "replace" });`;
  });
  expect(
    await createProject({ "src/main.ts": source.join("\n") })
      .link(...Object.values(uses))
      .tspc("--noEmit"),
  ).toMatchObject({ status: 0, output: "" });
});

const SPEC = `import { line, trace } from "./fixture.js";\ntest("trace", () => { expect([trace(), line()]).toEqual(["${TRACE}", "${LINE}"]); });`;

test("vite builds a worker with its guards", async () => {
  const project = createProject({
    ...fixtureFiles(),
    "index.html": `<script type="module">new Worker(new URL("./src/main.ts", import.meta.url), { type: "module" });</script>`,
    "vite.config.mjs": `import looseEnds from "loose-ends/vite"; export default { plugins: [looseEnds()], worker: { rollupOptions: { output: { entryFileNames: "worker.js" } } } };`,
  }).link("vite");
  await project.node(project.installed("vite/bin/vite.js"), "build");
  expect((await project.node("dist/worker.js")).output).toContain(TRACE);
});

test.each(["{ globals: true }", "{ projects: [{ test: { globals: true } }] }"])("vitest with %s", async (options) => {
  const config = `import looseEnds from "loose-ends/vite"; export default { plugins: [looseEnds()], test: ${options} };`;
  const project = createProject({ ...fixtureFiles(), "src/a.test.ts": SPEC, "vitest.config.mjs": config }).link(
    "vitest",
  );
  expect(await project.node(project.installed("vitest/vitest.mjs"), "run")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("1 passed"),
  });
});

test("jest", async () => {
  const transform = { "\\.ts$": ["ts-jest", { astTransformers: { before: ["loose-ends/jest"] } }] };
  const files = {
    ...fixtureFiles({ isolatedModules: true }),
    "src/a.test.ts": SPEC.replace(".js", ""),
    "package.json": { jest: { transform } },
  };
  const project = createProject(files).link("jest");
  // ts-jest looks for transformers from its own folder, so a link to it would not do.
  cpSync(join(ROOT, "node_modules/ts-jest"), project.path("node_modules/ts-jest"), { recursive: true });
  const needs = Object.keys(JSON.parse(project.read("node_modules/ts-jest/package.json")).dependencies);
  project.link("jest-util", ...needs.filter((name) => existsSync(join(ROOT, "node_modules", name))));
  const jest = () => project.node(project.installed("jest/bin/jest.js"), "--cacheDirectory", project.path("cache"));
  expect(await jest()).toMatchObject({ status: 0, stderr: expect.stringContaining("1 passed") });
  project.write({ "src/fixture.ts": FIXTURE.replace("void 0;", "return;") });
  expect(await jest()).toMatchObject({ status: 1, stderr: expect.stringMatching(/fixture\.ts:19:.*\[guard-jump\]/) });
});

test("ts-node with ts-patch", async () => {
  const files = { ...fixtureFiles(), "package.json": {}, "src/main.ts": MAIN.replace(".js", "") };
  const project = createProject(files).link("ts-node");
  const run = (...flags: string[]) =>
    project.node(project.installed("ts-node/dist/bin.js"), "--compiler", "ts-patch/compiler", ...flags, "src/main.ts");
  expect((await run("--transpileOnly")).output).toBe(PRINTED);
  expect((await run()).output).toBe(PRINTED);
  project.write({ "src/fixture.ts": FIXTURE.replace("@scopeExit", "@scopeExti") });
  expect(await run("--transpileOnly")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/fixture\.ts:8:.*\[bad-tag\]/),
  });
});
