// The Node loader. It works in another way on each Node, so `.ci/run` runs these on later ones too.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { hasSoundHooks } from "../../../src/hosts/node/in-thread-hooks";
import { FIXTURE, fixtureFiles, LINE, MAIN, TRACE } from "../support/fixture";
import { createProject, PLUGIN, ROOT, tsconfig } from "../support/project";

const REGISTER = ["--import", "loose-ends/register"];
const PRINTED = `${TRACE} ${LINE}\n`;
const job = () => `{\n  /** @scopeExit */ console.log("exit");\n  console.log("work");\n}\n`;
const IN_ORDER = "work\nexit\n";

type Files = Record<string, string | object>;
const run = (files: Files, main: string, flags = REGISTER) =>
  createProject({ "package.json": {}, ...files }).node("--throw-deprecation", ...flags, main);

test.each([
  ["ts", "ts", { type: "module" }],
  ["ts", "ts", { type: "commonjs" }],
  ["ts", "ts", {}],
  ["mts", "cts", {}],
  ["cts", "cts", { type: "module" }],
])("main.%s importing .%s under %j", async (main, fixture, manifest) => {
  const { "tsconfig.json": config } = fixtureFiles();
  const source = MAIN.replace(".js", `.${fixture.replace("ts", "js")}`);
  const project = createProject({
    "tsconfig.json": config,
    "package.json": manifest,
    [`src/main.${main}`]: source,
    [`src/fixture.${fixture}`]: FIXTURE,
  });
  expect((await project.node(...REGISTER, `src/main.${main}`)).output).toBe(PRINTED);
});

test("a CommonJS entry is the main module, with a real require, and JavaScript is lowered too", async () => {
  const project = createProject({
    "src/main.cts": `require("./other.cjs"); console.log(require.main === module, typeof require.cache); void import("./last.mjs");`,
    "src/other.cjs": `/** @scopeExit */ console.log(2);\nconsole.log(1);`,
    "src/last.mjs": `scopeExit: console.log(4);\nconsole.log(3);`,
  });
  expect((await project.node(...REGISTER, "src/main.cts")).output).toBe("1\n2\ntrue object\n3\n4\n");
});

test.each([
  ["module", ["--import", "tsx", ...REGISTER]],
  ["module", [...REGISTER, "--import", "tsx"]],
  ["commonjs", ["--import", "tsx", ...REGISTER]],
  ["commonjs", [...REGISTER, "--import", "tsx"]],
])("with tsx in a %s package: %j", async (type, flags) => {
  const project = createProject({ ...fixtureFiles(), "package.json": { type } }).link("tsx");
  expect((await project.node(...flags, "src/main.ts")).stdout).toContain(TRACE);
});

test("takes severities from the tsconfig, and stops at a misplaced guard", async () => {
  const project = createProject({
    "tsconfig.json": tsconfig({ plugins: [{ ...PLUGIN, rules: { "guard-at-end": "warning" } }] }),
    "src/warned.ts": "/** @scopeExit */ console.log(1);",
    "src/bad.ts": "console.log(1);\nif (1) /** @scopeExit */ console.log(2);",
  });
  expect(await project.node(...REGISTER, "src/warned.ts")).toMatchObject({
    status: 0,
    stdout: "1\n",
    stderr: expect.stringMatching(/warning: .*\[guard-at-end\]/),
  });
  expect(await project.node(...REGISTER, "src/bad.ts")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/bad\.ts:2:26: .*\[guard-misplaced\]/),
  });
});

test.each([
  ["undefined", `import "node:fs"; // no __dirname, no require(x)\nconst text = { module: "module.exports" };`],
  ["undefined", `import { createRequire } from "node:module"; const require = createRequire("/"); require("node:fs");`],
  ["undefined", `await 0;`],
  ["object", `import "node:fs"; exports.a = 1;`],
  ["object", `import fs = require("node:fs"); export const a = fs;`],
])("`this` is %s after %s", async (type, source) => {
  expect((await run({ "main.ts": `${source}\nconsole.log(typeof this);` }, "main.ts")).output).toBe(`${type}\n`);
});

test("works from a linked copy of the package, whose own files are in no node_modules", async () => {
  const project = createProject({ "main.cjs": job() });
  const register = pathToFileURL(join(ROOT, "dist/register.js")).href;
  expect((await project.node("--import", register, "main.cjs")).output).toBe(IN_ORDER);
});

test("a guard in what a required ES module imports is lowered or refused", async () => {
  const files = {
    "main.cjs": `require("./a.mjs");`,
    "a.mjs": `export * from "./b.mjs";`,
    "b.mjs": `import "./c.mjs";`,
    "c.mjs": job(),
  };
  const { stdout, stderr } = await run(files, "main.cjs");
  expect(stdout || stderr).toMatch(/^work\nexit\n$|c\.mjs: the guards of this file cannot be compiled/);
  const importsFirst = { ...files, "main.cjs": `import("./c.mjs").then(() => require("./a.mjs"));` };
  expect((await run(importsFirst, "main.cjs")).output).toBe(IN_ORDER);
});

test.each([
  ["main.ts", { type: "module" }, "await 0;"],
  ["main.ts", { type: "commonjs" }, "exports.a = 1;"],
  ["main.ts", {}, "await 0;"],
  ["main.mts", {}, "import.meta.url;"],
  ["main.mjs", {}, ""],
])("--require runs %s under %j", async (main, manifest, first) => {
  const files = { "package.json": manifest, [main]: `${first}\n${job()}` };
  expect((await run(files, main, ["--require", "loose-ends/register"])).output).toBe(IN_ORDER);
});

test.each(["--import", "--require"])("%s reaches a worker", async (flag) => {
  const main = `import { Worker } from "node:worker_threads"; new Worker(new URL("job.mts", import.meta.url));`;
  const files = { "main.mts": main, "job.mts": job() };
  expect((await run(files, "main.mts", [flag, "loose-ends/register"])).output).toBe(IN_ORDER);
});

test.each(["--import", "--require"])("%s reaches the files of node --test", async (flag) => {
  const { stdout, status } = await run({ "a.test.mts": job() }, "a.test.mts", [flag, "loose-ends/register", "--test"]);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/work\n.*exit\n/)]);
});

test("works beside another tool's hooks, which run on their own thread", async () => {
  const files = {
    "hooks.mjs": `export const load = (url, context, next) => next(url, context);`,
    "other.mjs": `import { register } from "node:module"; register("./hooks.mjs", import.meta.url);`,
    "main.mts": `import "./a.cjs"; import "./b.cts"; ${job()}`,
    "a.cjs": `require("node:fs"); require("./c.cjs"); ${job()}`,
    "b.cts": job(),
    "c.cjs": job(),
  };
  const flags = ["--no-deprecation", "--import", "./other.mjs", ...REGISTER];
  expect((await createProject(files).node(...flags, "main.mts")).output).toBe(IN_ORDER.repeat(4));
});

test("the names of CommonJS can be imported", async () => {
  const files = {
    "package.json": { type: "commonjs" },
    "main.mts": `import { a } from "./a.cts"; import { b, c, d, "e-f" as e } from "./all.ts"; console.log(a, b, c, d, e);`,
    "a.cts": `const a: number = 1; module.exports = { a };`,
    "all.ts": `export * from "./b"; export * from "./d.js"; export * from "node:os"; export { default as c } from "./b";`,
    "b.ts": `export const b = 2; export default 3; export * from "./all";`,
    "d.js": `exports.d = 4; exports["e-f"] = 5;`,
  };
  expect((await run(files, "main.mts")).output).toBe("1 2 3 4 5\n");
});

test("imported CommonJS JavaScript is lowered, and has a real require", async () => {
  const files = { "main.mjs": `import "./a.cjs";`, "a.cjs": `${job()} console.log(typeof require.cache);` };
  expect((await run(files, "main.mjs")).output).toBe(`${IN_ORDER}object\n`);
});

test("runs what Node cannot, with no guard in it", async () => {
  const modules = {
    "enum.ts": `enum E { a = 1 } export default E.a;`,
    "namespace.ts": `namespace N { export const a = 1; } export default N.a;`,
    "parameter.ts": `class A { constructor(public a: number) {} } export default new A(1).a;`,
    "decorator.ts": `const one = () => () => 1; class A { @one a() { return 0; } } export default new A().a();`,
    "accessor.ts": `class A { accessor a = 1; } export default new A().a;`,
    "assertion.ts": `export default <number>1;`,
    "using.ts": `{ using a = null; } export default 1;`,
    "element.tsx": `/** @jsxRuntime classic */\n/** @jsx h */\nconst h = () => 1; export default <a />;`,
    "imports.ts": `import { T } from "./exports"; const f = (T: T) => T; export default f(1);`,
    "exports.ts": `type T = number; export { T }; export default 1;`,
    "passes.ts": `import type { T } from "./none"; export { T }; export default 1;`,
    "types.ts": `import { type T } from "./none"; export default 1 as T;`,
    "return.ts": `module.exports = 1; return;`,
    "fields/a.ts": `class A { a = 1; } class B extends A { a!: number; } export default new B().a;`,
  };
  const names = Object.keys(modules).map((name) => name.replace(/\.tsx?$/, ""));
  const files = {
    ...modules,
    "fields/tsconfig.json": { compilerOptions: { target: "es2020" } },
    "main.ts": `for (const name of ${JSON.stringify(names)}) console.log(name, (await import("./" + name)).default);`,
  };
  expect((await run(files, "main.ts")).output).toBe(names.map((name) => `${name} 1\n`).join(""));
});

test("source that is written for a compiler's require stays CommonJS", async () => {
  const files = {
    "main.cjs": `require("./a.ts"); require("./b").b = 2; console.log(require("./b").b);`,
    "a.ts": `import data from "./data.json"; import { b } from "./b"; console.log(data.a, b);`,
    "b.ts": `export const b = 1;`,
    "data.json": { a: 0 },
  };
  expect((await run(files, "main.cjs")).output).toBe("0 1\n2\n");
});

test("registerHooks is used from the release of each line that mended it", () => {
  const sound = ["22.22.3", "22.23.0", "24.11.1", "24.16.0", "25.1.0", "26.0.0-pre"];
  const others = ["20.19.0", "22.17.0", "22.22.2", "23.11.0", "24.8.0", "25.0.0"];
  expect([...sound, ...others].filter(hasSoundHooks)).toEqual(sound);
});

describe.runIf(hasSoundHooks(process.versions.node))("on a Node that runs TypeScript", () => {
  const state = `export const state: object = {};`;
  const both = `import { createRequire } from "node:module"; const required = createRequire(import.meta.url)("./a.ts");
    console.log(required.state === (await import("./a.ts")).state);`;

  test.each<[string, string, Files]>([
    ["one copy of a module", "main.mts", { "package.json": { type: "module" }, "main.mts": both, "a.ts": state }],
    ["one copy, with no type", "main.mts", { "main.mts": both, "a.ts": state }],
    [
      "import.meta under require",
      "main.cjs",
      { "main.cjs": `console.log(require("./a.mts").a);`, "a.mts": `export const a: string = typeof import.meta.url;` },
    ],
    [
      "the text of a function",
      "main.mts",
      { "main.mts": `import { EOL } from "node:os"; const f = (a: 1) => a; export { f }; console.log(f + EOL);` },
    ],
    [
      "the names of CommonJS",
      "main.mts",
      { "main.mts": `console.log(await import("./a.cts"));`, "a.cts": `exports.a = 1 as number;` },
    ],
    ["sloppy CommonJS", "main.cts", { "main.cts": `leaked = 1 as number; console.log(leaked, exports.__esModule);` }],
    [
      "names that JavaScript passes on",
      "main.mjs",
      {
        "main.mjs": `import { a } from "./all.cjs"; console.log(a);`,
        "all.cjs": `module.exports = require("./a.cts");`,
        "a.cts": `exports.a = 1 as number;`,
      },
    ],
  ])("does as Node does: %s", async (_, main, files) => {
    const plain = await run(files, main, ["--no-warnings"]);
    expect(plain.status).toBe(0);
    expect((await run(files, main)).output).toBe(plain.stdout);
  });

  test("lowers a required ES module and its imports", async () => {
    const files = {
      "main.cjs": `require("./a.mts");`,
      "a.mts": `import "./b.mts"; import "./c.mjs"; import.meta.url; ${job()}`,
      "b.mts": job(),
      "c.mjs": job(),
    };
    expect((await run(files, "main.cjs")).output).toBe(IN_ORDER.repeat(3));
  });
});
