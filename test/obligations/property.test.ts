import fc from "fast-check";
import { expect, test } from "vitest";
import { findingsOf, ts } from "../support/compiler";
import { runs, TIMEOUT } from "../support/property";
import { execute, transpile } from "../support/run";

/** `LEAVE` becomes the nearest jump. */
function bodies(
  simple: string[],
  condition: fc.Arbitrary<string>,
  more: (shape: Shape) => fc.Arbitrary<string>[] = () => [],
) {
  return fc.letrec<{ body: string; statement: string }>((tie) => {
    const shape: Shape = (print) =>
      fc.tuple(condition, tie("body"), tie("body")).map(([test, one, other]) => print(test, one, other));
    return {
      body: fc
        .array(tie("statement"), { maxLength: 3, depthIdentifier: "depth" })
        .map((statements) => statements.join(" ")),
      statement: fc.oneof(
        { maxDepth: 3, depthIdentifier: "depth" },
        {
          weight: 8,
          arbitrary: fc.tuple(fc.constantFrom(...simple), condition).map(([code, test]) => code.replace("TEST", test)),
        },
        shape((test, one, other) => `if (${test}) { ${one} } else { ${other} }`),
        shape((test, one) => `if (${test}) { ${one} }`),
        shape((test, one, other) => `switch (+(${test})) { case 0: ${one} default: ${other} }`),
        shape((_, one) => `do { ${one.replaceAll("LEAVE", "continue")} } while (false);`),
        shape((_, one) => `for (;;) { ${one.replaceAll("LEAVE", "break")} break; }`),
        shape((_, one, other) => `try { ${one} } catch { ${other} }`),
        shape((_, one, other) => `try { ${one} } finally { ${other} }`),
        ...["Exit", "Success", "Failure"].map((kind) =>
          shape((_, one) => `{ /** @scope${kind} */ { it.close(); } ${one} void 0; }`),
        ),
        ...more(shape),
      ),
    };
  }).body;
}
type Shape = (print: (test: string, one: string, other: string) => string) => fc.Arbitrary<string>;

const PRELUDE = `let isOpen = false, faults = 0;
  /** @mustConsume close */ class It { constructor() { isOpen = true; } get isOpen() { return isOpen; } use() { work(); } close() { isOpen = false; } }
  function work() { const fails = faults & 1; faults >>= 1; if (fails) throw new Error("failed"); }
  function borrow(it: It) { it.use(); } function finish(it: It) { it.close(); } function finishDeep(it: It) { finish(it); }
  const isBig = (n: number) => (work(), n > 1);`.replaceAll("\n", " ");

/** Checks each function, and runs it on every input. A run that a call's throw ends is not a written path. */
async function trial(functions: string[], inputs: string) {
  const source = [
    PRELUDE,
    ...functions,
    `for (const run of [${functions.map((_, index) => `f${index}`).join()}] as Function[]) log(${inputs}.some((given: unknown[]) =>
      Array.from({ length: 16 }).some((_, bits) => { faults = bits; isOpen = false;
        try { run(...given); } catch (error) { return error === 0 && isOpen; }
        return isOpen;
      })));`,
  ].join("\n");
  let places = 0;
  const noting = source.replace(
    /(?:return|throw 0|break|continue|it\.use\(\)|borrow\(it\));/g,
    (code) => `{ reached.add(${places++}); ${code} }`,
  );
  const [reached, ...leaks] = (
    await execute(transpile(`const reached = new Set(); ${noting}; log([...reached].join());`))
  )
    .split(" ")
    .reverse();
  leaks.reverse();
  const live = new Set(reached.split(","));
  const isLive = (line: string) => [...line.matchAll(/reached\.add\((\d+)/g)].every(([, place]) => live.has(place));
  const lines = noting.split("\n");
  const findings = findingsOf(source);
  expect(findings.filter(({ rule }) => rule === "internal-error")).toEqual([]);
  const file = ts.createSourceFile("main.ts", source, ts.ScriptTarget.Latest);
  const reports = new Map(
    findings
      .filter(({ rule }) => rule === "unconsumed")
      .map((it) => [file.getLineAndCharacterOfPosition(it.start).line, it]),
  );
  return functions.map((code, index) => ({
    code,
    hasDeadCode: !isLive(lines[index + 1]),
    leaks: leaks[index] === "true",
    report: reports.get(index + 1),
  }));
}

const JUMPS = [
  "it.close();",
  "it.close();",
  "(TEST) && it.close();",
  "(TEST) || it.close();",
  "return;",
  "throw 0;",
  "if (TEST) return;",
  "if (TEST) LEAVE;",
];
const MAX_INPUTS = 7;

test(
  "with independent conditions, unconsumed is reported exactly when some run leaves the value open",
  async () => {
    const templates = fc.sample(bodies(JUMPS, fc.constantFrom("?", "?", "? && !?")), runs(400));
    const functions = templates
      .filter((template) => template.split("?").length <= MAX_INPUTS + 1)
      .map((template, index) => {
        let count = 0;
        const code = template
          .replaceAll("LEAVE", "return")
          .replaceAll("+(? && !?)", "+?")
          .replace(/\?/g, () => `input[${count++}]`);
        return `function f${index}(...input: boolean[]) { const it = new It(); ${code} }`;
      });
    const inputs = `Array.from({ length: 2 ** ${MAX_INPUTS} }, (_, bits) => Array.from({ length: ${MAX_INPUTS} }, (_, bit) => !!(bits & (1 << bit))))`;
    const results = await trial(functions, inputs);
    expect(results.filter(({ leaks, report }) => leaks !== !!report).map(({ code }) => code)).toEqual([]);
  },
  TIMEOUT,
);

const CONDITIONS = [
  ...[
    "a",
    "!a",
    "b",
    "!b",
    "a && b",
    "a || !b",
    "a === b",
    "notA",
    "done",
    "!done",
    "state.saved",
    "!state.saved",
    "note !== undefined",
    "!note",
  ],
  ...[
    "n > 0",
    "n === 0",
    "n >= 2",
    "n !== 1",
    "isBig(n)",
    "twice > 2",
    "list.length > 0",
    "!list.length",
    "list.includes(0)",
    "count > 0",
  ],
  ...["outcome.ok", "!outcome.ok", "outcome.failed", "problems.length", "it.isOpen"],
];
const STEPS = [
  ...[
    "it.use();",
    "borrow(it);",
    "finish(it);",
    "finishDeep(it);",
    "done = true;",
    "done = TEST;",
    "state.saved = true;",
    "count++;",
    "problems.push(1);",
  ],
  ...[
    "if (TEST) it.close();",
    "if (TEST) it.close();",
    "if (TEST) { it.close(); done = true; }",
    "if (TEST) { finish(it); return; }",
    "note = `at ${n}`;",
  ],
];
const MAX_MISSED_SHARE = 0.2;

test(
  "with related conditions, a function that is reported does leak, and few that leak are missed",
  async () => {
    const body = bodies([...JUMPS, ...STEPS], fc.constantFrom(...CONDITIONS), (shape) => [
      shape((_, one) => `for (const item of list) { ${one.replaceAll("LEAVE", "break")} }`),
      shape((_, one) => `for (let turn = 0; turn < 2; turn++) { ${one.replaceAll("LEAVE", "continue")} }`),
      shape((test, one) => `{ /** @scopeExit */ { if (${test}) it.close(); } ${one} void 0; }`),
    ]);
    const last = fc.oneof(
      fc.constant("it.close();"),
      fc.constantFrom(...CONDITIONS).map((test) => `if (${test}) it.close();`),
    );
    const functions = fc
      .sample(fc.tuple(body, body, last), runs(600))
      .map(
        (parts, index) =>
          `function f${index}(a: boolean, b: boolean, n: number, list: number[], outcome: { ok: boolean; failed: boolean }) {` +
          ` let done = false as boolean, count = 0, note: string | undefined; const state = { saved: false }, problems: number[] = [], notA = !a, twice = n * 2;` +
          ` const it = new It(); ${parts.join(" ").replaceAll("LEAVE", "return")} }`,
      );
    const inputs = `[true, false].flatMap((a) => [true, false].flatMap((b) => [0, 1, 2, 3].flatMap((n) =>
      [[], [0], [1], [1, 0]].flatMap((list) => [true, false].map((ok) => [a, b, n, list, { ok, failed: !ok }])))))`;
    const results = await trial(functions, inputs);
    // A warning may take a statement to be reachable because it is written. An error may not.
    const wrong = results.filter(
      ({ leaks, report, hasDeadCode }) => report && !leaks && !(hasDeadCode && report.severity === "warning"),
    );
    expect(wrong.map(({ code, report }) => `${report!.severity} ${code.slice(code.indexOf("new It"))}`)).toEqual([]);
    const leaking = results.filter(({ leaks }) => leaks);
    const missed = leaking.filter(({ report }) => !report).length;
    console.log(`${results.length} functions, ${leaking.length} leak, ${missed} of those missed`);
    expect(missed / leaking.length).toBeLessThan(MAX_MISSED_SHARE);
  },
  TIMEOUT,
);

const OPENINGS = [
  "const it = new It(); BODY",
  "let it = new It(); BODY",
  "try { const it = new It(); BODY } catch {}",
  "const it = getLink(); it.begin(); BODY",
  "const it = getLink(); try { it.begin(); BODY } catch { BODY } finally { BODY }",
  "const it = getLink(); if (a) { await it.begin(); BODY } BODY",
  "const it = getLink(); for (const _ of [1, 2]) { it.begin(); BODY }",
];

test(
  "in a file with no guard, the shape of the statements hides no leak that the paths show",
  () => {
    const steps = ["it.close();", "await it.close();", "return it.close();", "work();", "await load();", "return;"];
    const body = bodies([...steps, ...JUMPS, "var note = isBig(1);"], fc.constantFrom("a", "b", "isBig(2)")).filter(
      (it) => !it.includes("@scope"),
    );
    const last = fc.constantFrom("", "it.close();");
    const functions = fc
      .sample(fc.tuple(fc.constantFrom(...OPENINGS), fc.array(fc.tuple(body, last), { minLength: 3 })), runs(500))
      .map(([opening, parts], index) => {
        const code = opening.replace(/BODY/g, () => parts.pop()!.join(" ")).replaceAll("LEAVE", "return");
        return `async function f${index}(a: boolean, b: boolean) { ${code} }`;
      });
    const declared = `declare function load(): Promise<void>;
      declare function getLink(): { /** @mustConsume close */ begin(): void; close(): void };`;
    // This compares the findings with and without shortcuts.
    const rules = findingsOf([PRELUDE, declared, ...functions].join("\n"), {
      options: { rules: { "unconsumed-on-throw": "warning" } },
    }).map(({ rule }) => rule);
    expect(rules).toEqual(expect.arrayContaining(["unconsumed", "unconsumed-on-throw"]));
    expect(rules).not.toContain("internal-error");
  },
  TIMEOUT,
);
