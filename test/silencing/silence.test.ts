import { expect, test } from "vitest";
import { applyEdits, check, findingsOf, fixed } from "../support/compiler";

const COUNT = `/** @mustUse */ declare function count(): number;\n`;

test("comments silence the next line of code", () =>
  check(`${COUNT}
    // loose-ends-ignore discarded-result - warms the cache
    count();
    // loose-ends-ignore discarded-result, discarded-in-callback
    // another comment
    count(), [1].forEach(count);
    // @ts-expect-error warms the cache
    count();
    // @ts-ignore
    count();
    count(); // ! discarded-result
    // loose-ends-ignore bad-tag
    /**
     * @mustUsed
     */
    export function f() {}`));

test("a comment that silences nothing is reported, unless its rule is off", () =>
  check(`${COUNT}
    /* loose-ends-ignore discarded-result */ // ! bad-tag
    void count();
    /* loose-ends-ignore discarded-reslt */ // ! bad-tag
    count(); // ! discarded-result
    /* loose-ends-ignore */ // ! bad-tag
    count(); // ! discarded-result
    /* loose-ends-ignore guard-misplaced */ // ! bad-tag
    if (count()) /** @scopeExit */ log(1); // ! guard-misplaced
    // loose-ends-ignore lost-mark
    void count();`));

test("whole files", () =>
  check({
    "all.ts": `// loose-ends-ignore-file - generated\n${COUNT}count();`,
    "one.ts": `// loose-ends-ignore-file discarded-result\n${COUNT}count();\n[1].forEach(count); // ! discarded-in-callback`,
    "idle.ts": `/* loose-ends-ignore-file */ // ! bad-tag`,
    "unchecked.ts": `// @ts-nocheck\n${COUNT}count();`,
  }));

test("severities", () => {
  const severities = (severity: string) =>
    findingsOf(`${COUNT}count();`, { options: { rules: { "discarded-result": severity } } }).map((it) => it.severity);
  expect(["error", "warning", "off"].map(severities)).toEqual([["error"], ["warning"], []]);
});

test("the ignore fix keeps the indent and line ends, and stays out of templates", () => {
  expect(fixed(`{\r\n\t"".trim();\r\n}`, "ignore")).toBe(
    `{\r\n\t// loose-ends-ignore discarded-result\r\n\t"".trim();\r\n}`,
  );
  expect(fixed("`\n${''.trim()}`;", "ignore")).toBeUndefined();
});

test("in JSX the comment stands in braces", () => {
  const source = `${COUNT}declare function B(props: { on?: () => void; children?: unknown }): null;\nexport const b = <B>\n  <B on={count} />\n</B>;`;
  const [edit] = findingsOf({ "main.tsx": source })[0].fixes.at(-1)!.edits;
  expect(edit.text).toBe("  {/* loose-ends-ignore discarded-in-callback */}\n");
  check({ "main.tsx": source.slice(0, edit.start) + edit.text + source.slice(edit.end) });
});

test("a comment that silences nothing fails no build", () => {
  const source = `// loose-ends-ignore unconsumed\nlog();`;
  expect(findingsOf(source, { options: { rules: { "bad-tag": "error" } } })).toMatchObject([
    { rule: "bad-tag", severity: "warning" },
  ]);
});

test.each([
  ["/* eslint-disable-next-line */\n", "// IGNORE\n/* eslint-disable-next-line */\n"],
  [
    "log();\n// why\n/* c8 ignore\n next */ // prettier-ignore\n",
    "log();\n// IGNORE\n// why\n/* c8 ignore\n next */ // prettier-ignore\n",
  ],
  ["log(); // biome-ignore lint: why\n", "log(); /* IGNORE */ // biome-ignore lint: why\n"],
  ["log(); // about that\n", "log(); // about that\n// IGNORE\n"],
  ["// licence\n\n", "// licence\n\n// IGNORE\n"],
  ["#!/usr/bin/env node\n", "#!/usr/bin/env node\n// IGNORE\n"],
])("the ignore fix comes between no comment and its line: %j", (before, after) => {
  const mended = fixed(`${before}"".trim();`, "ignore")!;
  expect(mended).toBe(`${after.replace("IGNORE", "loose-ends-ignore discarded-result")}"".trim();`);
  check(mended);
});

test("nor in JSX", () => {
  const source = `${COUNT}declare function B(props: { on?: () => void; children?: unknown }): null;\nexport const b = <B>\n  {/* eslint-disable-next-line */}\n  <B on={count} />\n</B>;`;
  const mended = applyEdits(source, findingsOf({ "main.tsx": source })[0].fixes.at(-1)!.edits);
  expect(mended).toContain("in-callback */}\n  {/* eslint-disable-next-line */}\n  <B on");
  check({ "main.tsx": mended });
});

test.each([
  ["bad-tag", `log("close"); // @scopeExit\n log();`],
  ["bad-tag", `/** @scopeExti */ log(); log();`],
  ["bad-tag", `/** @scopeSuccess @scopeFailure */ log(); log();`],
  ["bad-tag", `/** @mustUse */ const size = 1; log(size); // @scopeExit\n log();`],
  ["guard-at-end", `/** @scopeExit */ log();`],
  ["guard-outlived", `/** @scopeExit */ log(); return run();`],
  ["guard-unawaited", `/** @scopeExit */ run(); log();`],
  ["guard-skipped", `/** @scopeExit */ log(); process.exit();`],
])("no fix ignores a guard that runs at the wrong time: %s in %s", (rule, body) => {
  const findings = findingsOf(
    `declare const process: { exit(): void }; async function run(): Promise<void> { ${body} }`,
  );
  expect([...new Set(findings.map((it) => it.rule))]).toEqual([rule]);
  expect(findings.flatMap(({ fixes }) => fixes.map(({ id }) => id))).not.toContain("ignore");
});
