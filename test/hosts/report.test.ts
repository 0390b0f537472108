import ts from "typescript";
import { expect, test } from "vitest";
import { widthOf, wrap } from "../../src/hosts/cli/report/columns";
import { createStyle } from "../../src/hosts/cli/report/style";
import { toText } from "../../src/hosts/cli/report/text";
import { sectionOnTag } from "../../src/hosts/cli/manual";
import { excerptOf } from "../../src/syntax/expressions";
import { TAGS, type TagName } from "../../src/syntax/tag-names";
import type { Survey } from "../../src/hosts/cli/survey";
import { findingsOf } from "../support/compiler";

function report(source: string, width = 100, options?: object) {
  const findings = findingsOf(source, { options }).map((it) => ({
    ...it,
    fileName: "a.ts",
    related: it.related.map((note) =>
      // Where a library declares a method differs between compilers.
      note.fileName === it.fileName
        ? { ...note, fileName: "a.ts" }
        : { ...note, fileName: "lib.d.ts", start: 0, end: 1 },
    ),
  }));
  const checked = new Map([["a.ts", { config: { entry: { transform: "loose-ends" } } }]]);
  const survey = {
    findings,
    texts: new Map([["a.ts", source]]),
    checked,
    withSyntaxErrors: new Set(),
    presets: new Set(["javascript"]),
  };
  return toText(survey as Survey, createStyle(width, false));
}

const LEAK = `/** @mustConsume close - an open file holds a descriptor */
interface File { read(): Promise<string>; close(): void }
declare function open(): File;
export async function load() {
  const file = open();
  log("reading");
  const text = await file.read();
  log(text);
  log(text);
  file.close();
}`;

test("a leak shows where it is opened, what loses it, the clean-up that is skipped, and the fix", () =>
  expect(report(LEAK, 100, { transform: "loose-ends", rules: { "unconsumed-on-throw": "error" } }))
    .toMatchInlineSnapshot(`
    "a.ts:5:16: error: 'file' stays open if \`log("reading")\` throws. [unconsumed-on-throw]
        |
      5 |   const file = open();
        |                ^^^^^^ It is opened here.
      6 |   log("reading");
        |   -------------- This may throw.
     ...
     10 |   file.close();
        |   ------------ This clean-up is skipped.
        |
        = why: an open file holds a descriptor.
        = note: 'File' is marked by @mustConsume, at a.ts:1:5.
        = help: Call 'close' in a \`finally\`, or in a guard that stands directly after it.
        = fix: Call file.close() in a guard, as --fix does:
      5 |   const file = open();
      6 +   /** @scopeExit */ { file.close(); }
     10 -   file.close();

      1 unconsumed-on-throw  (--fix mends 1)

    Presets: javascript.
    1 error and 0 warnings in 1 file.
    "
  `));

test("a dropped result", () =>
  expect(report(`let name = " a ";\n\tname.trim();\nlog(name);`)).toMatchInlineSnapshot(`
  "a.ts:2:2: error: The result of 'name.trim' must be used. [discarded-result]
     |
   2 |     name.trim();
     |     ^^^^^^^^^^^ Nothing uses this.
     |
     = why: strings are immutable, so it returns a new one.
     = note: 'trim' is marked by the "javascript" preset.
     = help: Keep it, as in \`name = …\`, or write \`void\` before it to drop it on purpose.
     = fix: Assign the result back to name, as --fix does:
   2 -     name.trim();
   2 +     name = name.trim();

    1 discarded-result  (--fix mends 1)

  Presets: javascript.
  1 error and 0 warnings in 1 file.
  "
`));

test.each([40, 61, 100])(
  "at %i columns, marks stay under their code past tabs, wide characters and a long line",
  (width) => {
    for (const before of ["\t\t", 'log("日本語😀e\u0301👩‍👩‍👧"); ', `log("${"長".repeat(3000)}"); `]) {
      const lines = report(`let name = "";\n${before}name.trim(); log("${"x".repeat(500)}");`, width).split("\n");
      const index = lines.findIndex((it) => it.includes("^"));
      const columnOf = (line: string, text: string) => widthOf(line.slice(0, line.indexOf(text)));
      expect(columnOf(lines[index], "^")).toBe(columnOf(lines[index - 1], "name.trim"));
      expect(lines[index]).toContain(` ${"^".repeat("name.trim()".length)}`);
      expect(lines.slice(width < 100 ? 1 : 0).filter((it) => widthOf(it) > width)).toEqual([]);
    }
  },
);

test("a wide character takes two columns, and a combining one none", () =>
  expect(["日本", "😀", "e\u0301", "👩‍👩‍👧", "\t"].map(widthOf)).toEqual([4, 2, 1, 2, 4]));

test("control characters do not reach the terminal", () => {
  const text = report(`/** @mustUse a \u001b[2J\u202e b */ const f = () => 1;\nf(/* \u001b[1m\u0007\u009b */);`);
  expect(text).toContain("a \ufffd[2J\ufffd b");
  expect(text.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
});

test("a headline is whole and said once, however narrow the terminal", () => {
  const text = report(
    `/** @mustUse */ declare function aFunctionWithQuiteALongName(): 1;\naFunctionWithQuiteALongName();`,
    40,
  );
  expect(text).toMatch(/^a.ts:2:1: error: [^…\n]+\. \[discarded-result]\n/);
  expect(text).not.toContain("= what");
});

test("no word is cut, in a wrapped line or in an excerpt", () => {
  expect(wrap("see a/very/long/path.ts now", 8)).toEqual(["see", "a/very/long/path.ts", "now"]);
  expect(wrap("日本語日本語", 8)).toEqual(["日本語日", "本語"]);
  const call = ts.createSourceFile(
    "a.ts",
    "applicationSettings.currentCustomerAccount.displayName();",
    ts.ScriptTarget.Latest,
    true,
  );
  expect(excerptOf(call)).toBe("…currentCustomerAccount.displayName();");
});

test("the way to turn off inferred findings is given once, at the end", () => {
  const leak = (name: string) =>
    `export function ${name}(n: number) { const file = open(); if (n) return; file.close(); }`;
  const text = report(`declare function open(): Disposable & { close(): void };\n${leak("a")}\n${leak("b")}`);
  expect(text.split('"inferred": "off"')).toHaveLength(2);
  expect(text).toContain('2 findings are inferred; "inferred": "off" turns them off.\nPresets:');
});

test.each(Object.keys(TAGS) as TagName[])("explain has a section of the manual that shows @%s", (name) =>
  expect(sectionOnTag(name)).toContain(name),
);

test("an interval of Node's is to be cleared, though closing it counts too", () => {
  const remediesOf = (stop: string) =>
    findingsOf(`export class Poller { private timer = setInterval(() => {}, 1); dispose() { ${stop} } }`, {
      compilerOptions: { types: ["node"] },
    }).map(({ remedy }) => remedy);
  const cleared = expect.stringContaining("clearInterval");
  expect(remediesOf("")).toEqual([cleared]);
  expect(remediesOf("this.timer.close();")).toEqual([]);
});
