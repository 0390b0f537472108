import { ESLint } from "eslint";
import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import tseslint from "typescript-eslint";
import { expect, onTestFinished, test, vi } from "vitest";
import { createProject, ROOT } from "../support/project";
import { startServer } from "../support/tsserver";

const BASELINE = "loose-ends-baseline.json";
const OLD = `export {};\n"a".trim();\n`;
const EMPTY = { version: 1, files: {} };
const linesIn = (stdout: string) =>
  JSON.parse(stdout).map(({ file, line }: Record<string, string>) => `${file}:${line}`);

test("a baseline holds back old findings though they move, counts them, and notes those that are gone", async () => {
  const project = createProject({ "src/b.ts": OLD, "src/a.ts": OLD });
  expect(await project.cli("check", "--update-baseline")).toMatchObject({ status: 0 });
  expect(JSON.parse(project.read(BASELINE)).version).toBe(1);
  const filesHeld = () => Object.keys(JSON.parse(project.read(BASELINE)).files);
  expect(filesHeld()).toEqual(["src/a.ts", "src/b.ts"]);
  project.write({ "src/a.ts": `export {};\n\n'a'\n  .trim();\n"a".trim();\n`, "src/b.ts": "export {};" });
  const { stdout, stderr } = await project.cli("check", "--format", "json");
  expect(linesIn(stdout)).toEqual(["src/a.ts:5"]);
  expect(stderr).toContain("1 stale finding");
  project.write({ "src/a.ts": "export {};" });
  await project.cli("check", "--update-baseline", "src/b.ts");
  expect(filesHeld()).toEqual(["src/a.ts"]);
});

test("a guard that would run at the wrong time is never held back", async () => {
  const project = createProject({ "src/a.ts": `export function f() {\n  /** @scopeExti */ { f(); }\n  f();\n}` });
  expect(await project.cli("check", "--update-baseline")).toMatchObject({ status: 1 });
  expect(JSON.parse(project.read(BASELINE))).toEqual(EMPTY);
});

test.each([
  [`{\n<<<<<<< HEAD\n=======\n>>>>>>> other\n}`, "merge markers, from line 2"],
  [`{ "version": 2 }`, "is of version 2"],
  [`{ "version": 1, "files": { "a.ts": { "unconsumed": { "0": "1" } } } }`, "must be a whole number"],
])("a broken baseline is an error, and is kept: %#", async (text, message) => {
  const project = createProject({ "src/a.ts": OLD, [BASELINE]: text });
  expect(await project.cli("check", "--update-baseline")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(project.read(BASELINE)).toBe(text);
});

test.each([
  ["ts6", "--incremental"],
  ["ts6", "--build"],
  ["ts7", "--incremental"],
])("a build on %s with %s sees a baseline change", async (install, flag) => {
  const project = createProject({ "src/a.ts": OLD }, install);
  await project.cli("check", "--update-baseline");
  expect(await project.build(flag)).toMatchObject({ status: 0 });
  rmSync(project.path(BASELINE));
  expect((await project.build(flag)).reports).toEqual(["src/a.ts(2,1) discarded-result"]);
});

test("a watching build sees a baseline come and change", async () => {
  const project = createProject({ "src/a.ts": OLD });
  const child = project.start([project.installed(".bin/loose-ends"), "build", "--watch"]);
  onTestFinished(() => void child.kill());
  let output = "";
  child.stdout.on("data", (text) => (output += text));
  const counts = (expected: string) =>
    vi.waitFor(() => expect(output.match(/(?<=Found )\d/g)?.join("")).toMatch(new RegExp(`^${expected}$`)), 60_000);
  await counts("1");
  await project.cli("check", "--update-baseline");
  await counts("1+0+");
  project.write({ [BASELINE]: EMPTY });
  await counts("1+0+1+");
});

test("--suppress writes a reason as text, and still takes a file", async () => {
  const project = createProject({ "src/a.ts": OLD, "src/b.ts": OLD });
  await project.cli("check", "--suppress", "src/a.ts");
  expect(project.read("src/b.ts")).toBe(OLD);
  expect(await project.cli("check", "--suppress", "old $& */\ncode")).toMatchObject({ status: 0 });
  expect(project.read("src/a.ts")).toContain("// loose-ends-ignore discarded-result\n");
  expect(project.read("src/b.ts")).toContain("// loose-ends-ignore discarded-result -- old $& * / code\n");
});

test("the editor, ESLint and a text host follow the baseline as it comes and goes", async () => {
  const source = `${OLD}// loose-ends-ignore no-such-rule\nexport function f() {\n  /** @scopeExit */ { f(); }\n  f();\n}\n`;
  const project = createProject({ "src/a.ts": source });
  const file = await startServer(project).open("src/a.ts");
  const parserOptions = { projectService: true, tsconfigRootDir: project.folder };
  const overrideConfig = [
    { files: ["**/*.ts"], languageOptions: { parser: tseslint.parser, parserOptions } },
    createRequire(import.meta.url)(`${ROOT}/dist/eslint.js`).configs.recommended,
  ];
  const eslint = new ESLint({ cwd: project.folder, overrideConfigFile: true, overrideConfig });
  const counts = async () => [
    (await file.diagnostics()).length,
    (await eslint.lintFiles("src/a.ts"))[0].messages.length,
    (await project.cli("expand", "src/a.ts")).stderr.split("[bad-tag]").length - 1,
  ];
  await project.cli("check", "--update-baseline");
  expect(await counts()).toEqual([0, 0, 0]);
  project.write({ [BASELINE]: EMPTY });
  expect(await counts()).toEqual([2, 2, 1]);
});
