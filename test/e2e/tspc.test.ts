import { describe, expect, test, vi } from "vitest";
import { DROPPED, DROPS, GUARDED, UNMARKED, withEntry } from "./support/drops";
import { COUNT, createProject, PLUGIN, reportsIn, tsconfig } from "./support/project";

describe.each(["ts6", "ts5"])("%s", (install) => {
  test("--noEmit fails; --noEmitOnError fails and writes nothing", async () => {
    const project = createProject(DROPS, install);
    for (const flag of ["--noEmit", "--noEmitOnError"])
      expect(await project.tspc(flag)).toMatchObject({ fails: true, reports: DROPPED });
    expect(project.has("out")).toBe(false);
  });
});

test("--watch picks up an edit", async ({ onTestFinished }) => {
  const project = createProject({ ...DROPS, "src/count.ts": UNMARKED, "src/guarded.ts": GUARDED });
  const child = project.start([project.installed("ts-patch/bin/tspc.js"), "--watch"]);
  onTestFinished(() => void child.kill());
  let output = "";
  child.stdout.on("data", (text) => (output += text));
  await vi.waitFor(() => expect(output).toContain("Found 0 errors"), 60_000);
  project.write({ "src/count.ts": COUNT, "src/guarded.ts": GUARDED.replace("first", "edited") });
  await vi.waitFor(() => expect(output).toContain("Found 1 error"), 60_000);
  expect(reportsIn(output.split("Found 1 error")[0])).toEqual(DROPPED);
  await vi.waitFor(async () => expect((await project.node("out/guarded.js")).stdout).toBe("edited\nsecond\n"), 60_000);
});

test("a warning is printed once, and stops nothing", async () => {
  const project = createProject({ ...DROPS, "tsconfig.json": withEntry({ rules: { "discarded-result": "warning" } }) });
  const { status, stdout } = await project.tspc("--noEmitOnError");
  expect([status, reportsIn(stdout), project.has("out/main.js")]).toEqual([
    0,
    ["src/main.ts(2,3) warning discarded-result"],
    true,
  ]);
});

test("a wrong option names the valid ones", async () => {
  const { fails, reports, output } = await createProject({
    ...DROPS,
    "tsconfig.json": withEntry({ check: "all", preset: [] }),
  }).tspc();
  expect([fails, reports]).toEqual([true, ["tsconfig.json(18,9) bad-option", "tsconfig.json(19,9) bad-option"]]);
  expect(output).toContain('"marked", "project" or "everything"');
  expect(output).not.toMatch(/^\s+at /m);
});

test("a file with syntax errors gets the compiler's own", async () => {
  const { reports, stderr } = await createProject({
    "src/main.ts": "export function f( {\n /** @scopeExit */ { g( }\n scopeExit: \n",
  }).tspc();
  expect(stderr).toBe("");
  expect(reports.map((report) => report.replace(/.* TS1\d{3}$/, "syntax"))).toEqual(
    Array(Math.max(reports.length, 1)).fill("syntax"),
  );
});

test("files as people save them", async () => {
  const source = `/** @mustUse */\nfunction größe() { return 1; }\n{\n\t/** @scopeExit */ { void größe(); }\n\t"é"; größe();\n}\n`;
  const files = {
    "src/bom.ts": `\ufeff${source}`,
    "src/crlf.ts": source.replaceAll("\n", "\r\n"),
    "src/mit leerzeichen ü.ts": source,
    "src/utf16be.ts": Buffer.from(`\ufeff${source}`, "utf16le").swap16(),
    "src/utf16le.ts": Buffer.from(`\ufeff${source}`, "utf16le"),
  };
  const project = createProject(files);
  expect((await project.tspc()).reports).toEqual(Object.keys(files).map((name) => `${name}(5,7) discarded-result`));
  const outputs = Object.keys(files).map((name) => project.read(name.replace(/^src(.*)ts$/, "out$1js")));
  expect(new Set(outputs)).toEqual(new Set([expect.stringContaining("finally")]));
});

const BARE = { transform: "loose-ends" };
const OTHER = { transform: "./shout.cjs" };
const OTHER_PROGRAM = { transform: "./rebuild.cjs", transformProgram: true };

test.each([
  ["before", [OTHER, PLUGIN]],
  ["after", [PLUGIN, OTHER]],
  ["before the bare entry", [OTHER, BARE]],
  ["after the bare entry", [BARE, OTHER]],
  ["and makes a new program before", [OTHER_PROGRAM, OTHER, PLUGIN]],
  ["and makes a new program after", [PLUGIN, OTHER, OTHER_PROGRAM]],
  ["beside both entries", [BARE, OTHER, PLUGIN]],
])("another transformer runs %s", async (_, plugins) => {
  const project = createProject({
    ...DROPS,
    "src/guarded.ts": GUARDED,
    "tsconfig.json": tsconfig({ plugins }),
    "rebuild.cjs": `module.exports = (program, host, _, { ts }) => ts.createProgram(program.getRootFileNames(), program.getCompilerOptions(), host);`,
    "shout.cjs": `module.exports = (_, __, { ts }) => (context) => function visit(node) {
      return ts.isStringLiteral(node) && !node.text.includes(".") ? ts.factory.createStringLiteral(node.text.toUpperCase()) : ts.visitEachChild(node, visit, context);
    };`,
  });
  expect(await project.tspc()).toMatchObject({ fails: true, reports: DROPPED });
  expect((await project.node("out/guarded.js")).output).toBe("FIRST\nSECOND\n");
});

test("source maps show the user's lines, in a guard and after one", async () => {
  const project = createProject({
    "tsconfig.json": tsconfig({ sourceMap: true }),
    "src/main.ts": `import { scopeFailure } from "loose-ends/markers";
      declare const console: { log(text: unknown): void };
      const here = () => console.log(/main\\.ts:(\\d+)/.exec(new Error().stack!.split("\\n")[2])![1]);
      /** @scopeExit */ { here(); }
      scopeFailure(() => here());
      here();
      throw new Error("after");`,
  });
  await project.tspc();
  const { stdout, stderr } = await project.node("--enable-source-maps", "out/main.js");
  expect(stdout).toBe("6\n5\n4\n");
  expect(stderr).toMatch(/Error: after\n.*main\.ts:7:/);
});
