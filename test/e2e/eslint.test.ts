import js from "@eslint/js";
import { ESLint, type Linter } from "eslint";
import { createRequire } from "node:module";
import tseslint from "typescript-eslint";
import { expect, test } from "vitest";
import { COUNT, createProject, PLUGIN, ROOT, tsconfig } from "./support/project";

const looseEnds = createRequire(import.meta.url)(`${ROOT}/dist/eslint.js`);
const RECOMMENDED: Linter.Config = looseEnds.configs.recommended;

/** Lints one source in this process, beside the files that it imports. */
async function lint(
  source: string,
  { entry = {}, configs = [RECOMMENDED], name = "src/main.ts", typed = true, fix = false } = {},
) {
  const { folder } = createProject({
    "tsconfig.json": tsconfig({ plugins: [{ ...PLUGIN, ...entry }] }),
    "src/count.ts": COUNT,
    [name]: source,
  });
  const parserOptions = { projectService: typed, tsconfigRootDir: folder };
  const parsing = { files: ["**/*.ts"], languageOptions: { parser: tseslint.parser, parserOptions } };
  const eslint = new ESLint({ cwd: folder, fix, overrideConfigFile: true, overrideConfig: [parsing, ...configs] });
  const [result] = await eslint.lintFiles(name);
  const reports = result.messages.map(
    ({ line, column, severity, ruleId }) => `${line}:${column} ${severity === 2 ? "error" : "warning"} ${ruleId}`,
  );
  return { ...result, reports };
}

const DROPS = 'import { count } from "./count.js";\ncount();\n';

test("a finding has its rule's name, and an uncertain fix is a suggestion", async () => {
  const { reports, messages, output } = await lint(`\ufeff${DROPS}`, { fix: true });
  expect([reports, output]).toEqual([["2:1 error loose-ends/discarded-result"], undefined]);
  const start = DROPS.indexOf("count();");
  expect(messages[0].suggestions?.[0].fix).toEqual({ range: [start, start], text: "void " });
});

test("a listener that outlives its object is a warning, and the missing line a suggestion", async () => {
  const source = `/// <reference lib="dom" />
const tick = () => {};
export class View { open() { addEventListener("blur", tick); } dispose() {} }
removeEventListener("focus", () => tick());`;
  const { reports, messages, output } = await lint(source, { fix: true });
  expect(reports.map((it) => it.replace(/ loose-ends.*/, ""))).toEqual(["3:30 warning", "4:1 warning"]);
  expect([output, messages[0].suggestions?.[0].fix.text.trim()]).toEqual([
    undefined,
    'removeEventListener("blur", tick);',
  ]);
});

test("a reason is printed as it was written", async () => {
  const { messages } = await lint("/** @mustUse see {{ text }} */\nexport const f = () => 1;\nf();");
  expect(messages[0].message).toContain("see {{ text }}");
});

test("--fix applies the certain fixes, and strips no guard", async () => {
  const source = `export function run(flag: boolean, log: () => void) {
  scopeExit: log();
  /** @scopeExti */ { log(); }
  if (flag) { return; } else { scopeFailure: log(); log(); }
  log();
}`;
  const stock = [js.configs.recommended, { rules: { "no-else-return": "error" } } as const];
  expect((await lint(source, { fix: true, configs: stock })).output).not.toMatch(/scopeExit:|else/);
  expect((await lint(source, { fix: true, configs: [...stock, RECOMMENDED] })).output).toBe(
    source.replace("Exti", "Exit"),
  );
});

test("options come from the tsconfig's entry", async () => {
  const reports = async (entry: object) => (await lint(DROPS, { entry })).reports;
  expect(await reports({ mayDiscard: [{ from: "file", path: "src/count.ts" }] })).toEqual([]);
  expect(await reports({ rules: { "discarded-result": "off" } })).toEqual([]);
  expect(await reports({ rules: { "discarded-result": "warning" } })).toEqual(["2:1 warning loose-ends/advice"]);
  expect(await reports({ check: "all" })).toEqual([
    "1:1 error loose-ends/bad-option",
    "2:1 error loose-ends/discarded-result",
  ]);
});

test("what is inferred fails the run only where it fails tspc", async () => {
  const source = `/// <reference lib="esnext.disposable" />
class Conn { read() {} [Symbol.dispose]() {} }
export function run() { const conn = new Conn(); conn.read(); }`;
  const inferred = await lint(source);
  expect([inferred.reports, inferred.messages[0].message]).toEqual([
    ["3:38 warning loose-ends/advice"],
    expect.stringMatching(/\[unconsumed\]$/),
  ]);
  expect((await lint(source, { entry: { inferred: "error" } })).reports).toEqual(["3:38 error loose-ends/unconsumed"]);
  expect(
    (await lint(source, { configs: [RECOMMENDED, { rules: { "loose-ends/unconsumed": "off" } }] })).reports,
  ).toEqual([]);
});

test("typescript-eslint's rules too see a guard where it runs", async () => {
  const source = `export function run(log: () => void) {
  let state: "open" | "done" = "open";
  /** @scopeExit */ if (state === "done") log();
  log();
  state = "done";
}`;
  const theirs = { plugins: { ts: tseslint.plugin }, rules: { "ts/no-unnecessary-condition": "error" } } as const;
  expect((await lint(source, { configs: [theirs] })).reports).toEqual(["3:25 error ts/no-unnecessary-condition"]);
  expect((await lint(source, { configs: [theirs, RECOMMENDED] })).reports).toEqual([]);
});

test("without types, TypeScript gets one message and JavaScript none; guards are checked in both", async () => {
  const source = "export function run(flag) {\n  if (flag) scopeExit: run();\n}";
  const untyped = await lint(source, { typed: false });
  expect(untyped.reports).toEqual(["1:1 error loose-ends/bad-option", "2:13 error loose-ends/guard-misplaced"]);
  expect(untyped.messages[0].message).toMatch(/no type information.*projectService/);
  expect((await lint(source, { name: "tool.js" })).reports).toEqual(["2:13 error loose-ends/guard-misplaced"]);
});

test("the command runs the packed plugin on the parser's compiler, which is not the project's", async () => {
  const project = createProject(
    {
      "src/count.ts": COUNT,
      "src/main.ts": `\ufeff${DROPS}`,
      "eslint.config.js": `// @ts-check
        import { defineConfig } from "eslint/config";
        import looseEnds from "loose-ends/eslint";
        import tseslint from "typescript-eslint";
        export default defineConfig(
          { files: ["**/*.ts"], languageOptions: { parser: tseslint.parser, parserOptions: { project: true } } },
          { plugins: { "loose-ends": looseEnds } },
          looseEnds.configs.recommended,
        );
        // @ts-expect-error the plugin has types
        void looseEnds.configs.missing;`,
    },
    "ts5",
  ).link("eslint", "typescript-eslint");
  expect(await project.node(project.installed("eslint/bin/eslint.js"), ".")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/2:1 +error .*loose-ends\/discarded-result\s+✖ 1 problem/),
  });
  const flags = ["--noEmit", "--allowJs", "--strict", "--skipLibCheck", "--module", "nodenext", "eslint.config.js"];
  expect(await project.node(project.installed("typescript/lib/tsc.js"), ...flags)).toMatchObject({
    status: 0,
    output: "",
  });
});
