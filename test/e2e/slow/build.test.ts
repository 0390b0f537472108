import { rmSync, statSync } from "node:fs";
import { SourceMap } from "node:module";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { fixtureFiles, LINE, TRACE } from "../support/fixture";
import { COUNT, createProject, PLUGIN, tsconfig } from "../support/project";

const MISTAKES = `import { count } from "./count.js";
export function run() {
  let name: string | undefined = "é😀";
  /** @scopeExit */ { name.trim().length; }
  // @ts-expect-error it is dropped on purpose
  count();
  count();
  name = undefined;
}`;
const FOUND = ["src/main.ts(4,23) TS18048", "src/main.ts(7,3) discarded-result"];
const GUARDED = `declare const console: { log(text: string): void };\nexport function run() { /** @scopeExit */ console.log("exit"); console.log("work"); }\n`;

describe.each(["ts5", "ts6", "ts7"])("build on %s", (install) => {
  test("runs guards in order, with a map to the source", async () => {
    const project = createProject(fixtureFiles(), install);
    expect(await project.build()).toMatchObject({ status: 0, output: "" });
    expect((await project.node("--enable-source-maps", "out/main.js")).output).toBe(`${TRACE} ${LINE}\n`);
  });

  test("reports errors and findings in place, with the statuses of tsc", async () => {
    const project = createProject({ "src/count.ts": COUNT, "src/main.ts": MISTAKES }, install);
    expect(await project.build("--noEmit")).toMatchObject({ status: 2, reports: FOUND });
    expect(await project.build("--noEmitOnError")).toMatchObject({ status: 1, reports: FOUND });
    expect(project.has("out")).toBe(false);
  });

  test("reads guards, marks and ignore comments in place, whatever the encoding", async () => {
    const withBytes = (hex: string) => (text: string) =>
      Buffer.concat([Buffer.from("// "), Buffer.from(hex.repeat(40), "hex"), Buffer.from(`\n${text}`)]);
    const shiftJis = withBytes("93fa967b8ceae38142");
    const encodings = Object.entries({
      shiftJis,
      windows1252: withBytes("e99220"),
      cutShort: withBytes("f09f9820"),
      surrogate: withBytes("eda080"),
      marked: (text: string) => Buffer.from(`\ufeff// é😀\n${text}`),
      markedTwice: (text: string) => Buffer.from(`\ufeff\ufeff// é😀\n${text}`),
      utf16le: (text: string) => Buffer.from(`\ufeff// é😀\n${text}`, "utf16le"),
      utf16be: (text: string) => Buffer.from(`\ufeff// é😀\n${text}`, "utf16le").swap16(),
    });
    const source = `${GUARDED}run();\n// loose-ends-ignore discarded-result\n"".trim();\n`;
    const imports = encodings.map(([name]) => `import "./${name}.js";`).join("");
    const files = {
      ...Object.fromEntries(encodings.map(([name, encode]) => [`src/${name}.ts`, encode(source)])),
      "src/node_modules/old/index.d.ts": shiftJis("/** @mustUse */ export function count(): number;"),
      "src/drops.ts": `import { count } from "./node_modules/old/index.js";\ncount();`,
      "src/main.ts": imports,
    };
    const project = createProject(files, install);
    expect((await project.build()).reports).toEqual(["src/drops.ts(2,1) discarded-result"]);
    expect((await project.node("out/main.js")).output).toBe("work\nexit\n".repeat(encodings.length));
  });

  test("refuses a transformer that it cannot run", async () => {
    const files = { "src/main.ts": "", "tsconfig.json": tsconfig({ plugins: [PLUGIN, { transform: "paths" }] }) };
    expect(await createProject(files, install).build()).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^loose-ends: .*"paths".*\n$/),
    });
  });
});

describe("on 7", () => {
  test("a file with no guard gives the bytes of tsc, and so does a pretty report", async () => {
    const options = { declaration: true, declarationMap: true, sourceMap: true, emitBOM: true };
    const project = createProject(
      { "tsconfig.json": tsconfig(options), "src/a.ts": COUNT + "count.x;", "src/b.ts": GUARDED + "run(\n1,\n2);" },
      "ts7",
    );
    const outputs = () => ["js", "js.map", "d.ts", "d.ts.map"].map((it) => project.read(`out/a.${it}`));
    const plain = await project.node(project.installed("typescript/bin/tsc"), "--pretty");
    const expected = outputs();
    rmSync(project.path("out"), { recursive: true });
    expect(await project.cli("build", "--pretty")).toEqual(plain);
    expect(outputs()).toEqual(expected);
  });

  test.each([false, true])("declarations keep their tags (removeComments: %s)", async (removeComments) => {
    const project = createProject(
      {
        "tsconfig.json": tsconfig({ declaration: true, declarationMap: true, removeComments }),
        "src/a.ts": `/** Prose.\n * @mustUse it counts */\nexport function a() { return 1; } /** @mustUse */ export const b = () => "/* text */";\n// Other.\nexport const last = 1;`,
        "src/all.ts": `/** @mustUseAll */\n\nconst hidden = 1;\nexport class C {}\nexport function c() { return hidden; }`,
        "src/top.ts": `export type Port = typeof port;\n/** @scopeExit */ void 0;\nconst port = 80;`,
      },
      "ts7",
    );
    expect(await project.build()).toMatchObject({ status: 0, output: "" });
    const lines = project.read("out/a.d.ts").split("\n");
    expect(lines.join("").includes("Prose")).toBe(!removeComments);
    const entry = new SourceMap(JSON.parse(project.read("out/a.d.ts.map"))).findEntry(
      lines.findIndex((it) => it.includes("last")),
      21,
    );
    expect(entry).toMatchObject({ originalLine: 4, originalColumn: 13 });
    const user = `import { a, b } from "./out/a.js"; import { c } from "./out/all.js"; import type { Port } from "./out/top.js";\na();\nb();\nc();\nconst port: Port = 81;`;
    project.write({ "use.ts": user, "use.json": tsconfig({ noEmit: true, rootDir: "." }, { include: ["use.ts"] }) });
    expect((await project.build("-p", "use.json")).reports).toEqual(
      [2, 3, 4].map((line) => `use.ts(${line},1) discarded-result`).concat("use.ts(5,7) TS2322"),
    );
  });

  test("-b builds references first, and an unchanged project is neither written nor forgotten", async () => {
    const helper = (method: string) =>
      `/** @mustConsume close */ export class Link { close() {} send() {} }\nexport function use(link: Link) { link.${method}(); }\n`;
    const project = createProject(
      {
        "base.json": { compilerOptions: { plugins: [{ ...PLUGIN, rules: { unconsumed: "warning" } }] } },
        "tsconfig.json": { files: [], references: [{ path: "app" }] },
        "app/tsconfig.json": tsconfig({ plugins: undefined }, { extends: "../base", references: [{ path: "../lib" }] }),
        "app/src/main.ts": `import { Link, run, use } from "../../lib/out/index.js";\nfunction f() { const link = new Link(); use(link); }\nrun(); f();`,
        "lib/tsconfig.json": tsconfig({ composite: true, plugins: [] }),
        "lib/src/index.ts": helper("close") + GUARDED,
      },
      "ts7",
    );
    expect(await project.build("-b")).toMatchObject({ status: 0, output: "" });
    expect((await project.node("app/out/main.js")).output).toBe("work\nexit\n");
    const written = statSync(project.path("app/out/main.js")).mtimeMs;
    project.write({ "lib/src/index.ts": helper("send") + GUARDED });
    const leak = { status: 0, reports: ["app/src/main.ts(2,29) warning unconsumed"] };
    expect(await project.build("-b")).toMatchObject(leak);
    expect(await project.build("-b", "--verbose")).toMatchObject({
      ...leak,
      stdout: expect.stringMatching(/lib.*up to date[^]*app.*up to date/),
    });
    expect(statSync(project.path("app/out/main.js")).mtimeMs).toBe(written);
    // Neither command trusts what the other has left.
    await project.node(project.installed("typescript/bin/tsc"), "-b");
    await project.build("-b");
    expect((await project.node("app/out/main.js")).output).toBe("work\nexit\n");
  });

  test.each([
    [["--explainFiles"], 2, /--explainFiles cannot work/],
    [["-b", "--dry"], 2, /--dry cannot work/],
    [["-b", "--outdir", "all"], 1, /TS5094.*--outDir/],
    [["--nope"], 1, /TS5023/],
    [["-p", "gone"], 1, /TS5058/],
    [["--version"], 0, /^Version 7/],
  ])("%s", async (flags, status, output) => {
    expect(await createProject({}, "ts7").build(...flags)).toMatchObject({
      status,
      output: expect.stringMatching(output),
    });
  });

  test("a tsconfig that is not valid JSON fails build and check", async () => {
    const broken = `{ "compilerOptions": { "noEmit": true "types": [] } }`;
    const project = createProject({ "tsconfig.json": broken, "src/a.ts": COUNT }, "ts7");
    const output = expect.stringContaining("tsconfig.json(1,39): error TS1005");
    expect(await project.build()).toMatchObject({ status: 2, output });
    expect(await project.cli("check")).toMatchObject({ status: 2, output });
  });

  test("-b --noEmit does not pass on the stale declarations of a reference", async () => {
    const project = createProject(
      {
        "tsconfig.json": { files: [], references: [{ path: "lib" }] },
        "app/tsconfig.json": tsconfig({}, { references: [{ path: "../lib" }] }),
        "app/src/main.ts": `export { old } from "../../lib/src/index.js";`,
        "lib/tsconfig.json": tsconfig({ composite: true }),
        "lib/src/index.ts": "export const old = 1;",
      },
      "ts7",
    );
    expect(await project.build("-b", "app")).toMatchObject({ status: 0, output: "" });
    project.write({ "lib/src/index.ts": "export const renamed = 1;" });
    expect(await project.build("-b", "app", "--noEmit")).toMatchObject({
      status: 2,
      output: expect.stringContaining("TS6310"),
    });
    // A root that only lists its references needs no declarations.
    expect(await project.build("-b", "--noEmit")).toMatchObject({ status: 0, output: "" });
  });

  test("declarations with an error are not written, though they have a tag", async () => {
    const files = {
      "tsconfig.json": tsconfig({ declaration: true, declarationMap: true, removeComments: true }),
      "src/a.ts": "/** @mustUse */\nexport const make = () => class { private x = 1; };",
    };
    const project = createProject(files, "ts7");
    expect((await project.build()).reports).toEqual(["src/a.ts(2,14) TS4094"]);
    expect(["js", "d.ts", "d.ts.map"].filter((it) => project.has(`out/a.${it}`))).toEqual(["js"]);
  });

  test.each([
    ["TS4094", { declaration: true }, { "src/a.ts": "export const C = class { private x = 1; };" }],
    ["TS5055", { allowJs: true, outDir: undefined }, { "src/a.js": "export const a = 1;" }],
  ])("the status is 1 when %s keeps an output from being written", async (code, options, files) => {
    const project = createProject({ "tsconfig.json": tsconfig(options), ...files }, "ts7");
    expect(await project.build()).toMatchObject({ status: 1, output: expect.stringContaining(code) });
  });

  test("a flag that is null unsets the option of the tsconfig", async () => {
    const files = { "tsconfig.json": tsconfig({ declaration: true, declarationDir: "types" }), "src/a.ts": COUNT };
    const project = createProject(files, "ts7");
    expect(await project.build("--declarationDir", "null")).toMatchObject({ status: 0, output: "" });
    expect([project.has("out/a.d.ts"), project.has("types")]).toEqual([true, false]);
  });

  test("--watch builds again after an edit, and not after its own", async () => {
    const project = createProject({ "src/count.ts": COUNT, "src/main.ts": MISTAKES }, "ts7");
    const child = project.start([project.installed(".bin/loose-ends"), "build", "--watch"]);
    onTestFinished(() => void child.kill());
    let output = "";
    child.stdout.on("data", (text) => (output += text));
    await vi.waitFor(() => expect(output).toContain("Found 2 errors"), 60_000);
    project.write({ "src/main.ts": `${GUARDED}run();` });
    await vi.waitFor(() => expect(output).toContain("Found 0 errors"), 60_000);
    expect((await project.node("out/main.js")).output).toBe("work\nexit\n");
    expect(output.match(/Found/g)).toHaveLength(2);
  });

  test("check and --fix run with no TypeScript 6", async () => {
    const project = createProject(
      {
        "src/main.ts": `export function f(name: string) { /** @scopeExit */ name.length; name.trim(); return name; }`,
        "spy.cjs": `process.on("exit", () => console.log(Object.keys(require.cache).some((it) => it.endsWith("lib/typescript.js"))));`,
      },
      "ts7",
    );
    for (const command of [["check", "--fix"], ["build"]])
      expect(await project.node("-r", "./spy.cjs", project.installed(".bin/loose-ends"), ...command)).toMatchObject({
        status: 0,
        stdout: expect.stringMatching(/false\n$/),
      });
    expect(project.read("src/main.ts")).toContain("name = name.trim()");
  });

  test("when the native process dies, build fails and check falls back", async () => {
    const killer = `const cp = require("node:child_process"), { spawn } = cp, fs = require("node:fs"), { readFileSync } = fs;
      let child;
      cp.spawn = (...given) => (child = spawn(...given));
      require("node:module").syncBuiltinESMExports();
      fs.readFileSync = (name, ...rest) => (String(name).endsWith("marked/index.d.ts") && child.kill("SIGKILL"), readFileSync(name, ...rest));`;
    const project = createProject(
      {
        "kill.cjs": killer,
        "node_modules/marked/package.json": { types: "index.d.ts" },
        "node_modules/marked/index.d.ts": COUNT.replace(/\(\).*/, "(): 1;"),
        "src/main.ts": `import { count } from "marked";\ncount();`,
      },
      "ts7",
    );
    const run = (command: string) => project.node("-r", "./kill.cjs", project.installed(".bin/loose-ends"), command);
    expect(await run("build")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^loose-ends: TypeScript 7.* stopped.*\n$/),
    });
    expect(project.has("out")).toBe(false);
    expect(await run("check")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("discarded-result"),
      stderr: expect.stringMatching(/stopped.*TypeScript 6/),
    });
  });

  test("on a version that is not tested, check says so and uses its own", async () => {
    const project = createProject({
      "node_modules/typescript/package.json": { version: "7.9.0" },
      "src/main.ts": `"".trim();`,
    });
    expect(await project.cli("check")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/7\.9\.0 has not been tested.*TypeScript 6/),
    });
    expect(await project.build()).toMatchObject({ status: 2, stderr: expect.stringMatching(/7\.9\.0 cannot be used/) });
  });
});
