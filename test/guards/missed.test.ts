import type TS from "typescript";
import { expect, test } from "vitest";
import { guardsOf } from "../../src/guards/find";
import { planLowering } from "../../src/guards/lower/file";
import { printText } from "../../src/guards/output/text";
import { createGuardTransformer } from "../../src/hosts/program/transformer";
import { createCheckedTransformer } from "../../src/hosts/transpile/checked";
import { lowerParsed } from "../../src/hosts/transpile/lower-text";
import { readSettings } from "../../src/hosts/config/read-settings";
import { ts } from "../support/compiler";
import { execute, expand, outputsOf } from "../support/run";

const { options } = readSettings({});
const output = { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.ESNext };
const MISSED = "the guard on line 3 was neither compiled nor refused";

const parse = (text: string) => ts.createSourceFile("main.ts", text, ts.ScriptTarget.Latest, true);

/** A file whose tree counts more characters in its first line than its text has. */
function drifted(guard: string): TS.SourceFile {
  const source = `\nexport function run() {\n  ${guard} log("close");\n  log("work");\n}`;
  const file = parse(`log("${"x".repeat(200)}");${source}`);
  file.text = `log("");${source}`;
  return Object.assign(file, { lineMap: undefined });
}

test.each(["/** @scopeExit */", "scopeExit:"])("%s fails the build where the tree has lost it", (guard) => {
  const failures: unknown[] = [];
  const reporting = createGuardTransformer(ts, options, (_, error) => (failures.push(error), "failed"));
  const [lowered] = ts.transform(drifted(guard), [reporting], output).transformed;
  expect(String(failures)).toContain(MISSED);
  expect(lowered.statements.map(ts.isThrowStatement)).toEqual([true]);

  const named = /main\.ts:\d+:\d+: error: /;
  expect(() => ts.transform(drifted(guard), [createCheckedTransformer(ts, () => options)], output)).toThrow(named);
  const file = drifted(guard);
  const parsed = { file, output, guards: guardsOf(ts, file, output) };
  expect(() => lowerParsed({ ts, options, compilerOptions: {}, configFiles: [] }, parsed, () => {})).toThrow(named);
});

test("so does a guard that was found, and that the output passed by", () => {
  const file = parse(`export {};\n{\n/** @scopeExit */ log(1); log(2); }`);
  const lowering = planLowering(ts, file, output, options, "text");
  expect(() => printText(lowering!, (_, statements) => statements.map((node) => ({ is: "statement", node })))).toThrow(
    MISSED,
  );
});

test("a guard that a syntax error hides is not handed on to another parser", () => {
  const source = `const size = <number>given;\n/** @scopeExit */ log(1); log(2);`;
  expect(() => expand(source, {}, "main.tsx")).toThrow(/TS17008/);
  expect(expand(source, {}, "main.ts")?.code).toContain("finally");
});

test("words that only look like guards pass", async () => {
  const source = `#!/usr/bin/env scopeExit:
    const scopeExit = (..._: unknown[]) => {}, React = { createElement() {} }, $scopeExit = 1;
    // scopeExit: is a label, and \`@scopeExit\` a tag.
    @scopeExit class Batch { scopeExit: number = 1; #scopeExit: number = 2; take(scopeExit: number) {} }
    type Named = [scopeExit: \`@scopeExit \${string}\`];
    for (const it of [{ scopeExit: 1, $scopeExit: 2 }]) switch (it as unknown) { case scopeExit: break; }
    scopeExit("/** @scopeExit */", 'scopeExit:', / @scopeExit scopeExit:/u, \`@scopeExit \${1} scopeExit: \${2} @scopeExit\`);
    scopeExit(<a title="@scopeExit" scopeExit:x="" data-scopeExit:y="">/** @scopeExit */ scopeExit: </a>, true ? scopeExit : 0);
    { /** @scopeExit @scopeExit */ scopeExit /* late */ : log("close"); log("work"); }`;
  for (const code of outputsOf(source, { compilerOptions: { jsx: "react" } }, "main.tsx"))
    expect(await execute(code.replace(/^#!.*/, ""))).toBe("work close");
});
