import { describe, expect, test } from "vitest";
import { describe as describeFinding } from "../../src/reports/finding";
import { check, findingsOf, fixed } from "../support/compiler";

const COUNT = `/** @mustUse */ declare function count(): number; declare function keep(...values: unknown[]): void; declare const flag: boolean;`;

test("every position that drops a value", () =>
  check(`${COUNT} declare const maybe: typeof count | undefined; export let n = 0;
    count(); // ! discarded-result
    (<number>count() as unknown satisfies unknown)!; // ! discarded-result
    maybe?.(); // ! discarded-result
    await count(); // ! discarded-result
    flag ? count() : flag || count(); // ! discarded-result discarded-result
    maybe ?? count(); // ! discarded-result
    n = (count(), 1); // ! discarded-result
    count(), count(); // ! discarded-result discarded-result
    "a" + count() > "b"; // ! discarded-result
    !-count(); // ! discarded-result
    \`\${count()}\`; // ! discarded-result
    [{ a: count() }]; // ! discarded-result
    for (count(); flag; count()) keep(); // ! discarded-result discarded-result
    count.apply(undefined); // ! discarded-result`));

test("uses", () =>
  check(`${COUNT} export let n = 0;
    void count(); void (flag && count()); n = count(); n += count(); keep(count()); count().toFixed();
    count() && keep(); count() ? keep() : keep(); if (count()) keep(); [...String(count())]; typeof count();`));

test("code that expects a throw", () =>
  check(`${COUNT} declare function expect(f: unknown): void; declare const assert: Record<"throws" | "rejects" | "fail", (f?: () => void) => void>;
    expect(() => { count(); });
    assert.throws(() => count());
    assert.throws(count);
    assert.throws(() => { [1].forEach(count); });
    assert.rejects(async function () { await count(); });
    try { count(); assert.fail(); } catch {}
    expect(() => {
      count(); // ! discarded-result
      keep();
    });
    try { count(); keep(); } catch {} // ! discarded-result`));

describe("the report", () => {
  test("names the callee, the reason and the remedy, and links to the mark", () => {
    const source = `/**\n * Adds.\n * @mustUse the list is immutable;\n * keep the copy\n * @param n count\n */\ndeclare function add(n: number): number[];\n  add(1);`;
    const [finding] = findingsOf(source);
    expect(describeFinding(finding)).toBe(
      "The result of 'add' must be used: the list is immutable; keep the copy. Use it, or write `void` before it to drop it on purpose. [discarded-result]",
    );
    expect(source.slice(finding.start, finding.end)).toBe("add(1)");
    expect(finding.related.map(({ start, end }) => source.slice(start, end))).toEqual(["@mustUse"]);
  });

  test("gives the way to the marked type, and starts at the await that yields it", () => {
    const source = `/** @mustUse */ class Job {} declare function load(): Promise<Job[]>;\nload(); await load();`;
    expect(findingsOf(source).map(({ start, end, message }) => [source.slice(start, end), message])).toEqual([
      ["load()", "'load' gives a promise of an array holding a value of type 'Job', which must be used."],
      ["await load()", "'load' gives an array holding a value of type 'Job', which must be used."],
    ]);
  });

  test.each(["\n", "\r\n", "\r"])("joins the lines of a reason that end in %j", (end) => {
    expect(
      findingsOf(`/**${end} * @mustUse keep${end} * it${end} */ declare function f(): 1; f();`)[0].message,
    ).toMatch(/: keep it\.$/);
  });

  test("keeps a reason as text", () => {
    expect(describeFinding(findingsOf(`/** @mustUse \u001b[2Jgone */ declare function f(): 1; f();`)[0])).toContain(
      "\ufffd[2Jgone",
    );
  });
});

describe("fixes", () => {
  test.each([
    ["flag && count();", "flag && void count();"],
    ["count() as number;", "void (count() as number);"],
    [`"a" + count();`, `void ("a" + count());`],
    ["await count();", "void await count();"],
  ])("void for %s", (before, after) => {
    expect(fixed(COUNT + before, "void")).toBe(COUNT + after);
    check(COUNT + after);
  });

  test("await, where that is all that is missing", () => {
    const prelude = `/** @mustUse */ declare function close(): Promise<void>; /** @mustUse */ declare function read(): Promise<1>;`;
    expect(fixed(`${prelude} async function f() { close(); }`, "await")).toContain("{ await close(); }");
    expect(fixed(`${prelude} async function f() { read(); }`, "await")).toBeUndefined();
    expect(fixed(`${prelude} function f() { close(); }`, "await")).toBeUndefined();
  });

  test.each([
    [`let text = ""; text.trim().toLowerCase();`, "text = text.trim().toLowerCase();"],
    [`const box = { text: "" }; box.text.trim();`, "box.text = box.text.trim();"],
    [`const text: string = ""; text.trim();`, undefined],
    [`let text = ""; text.split("");`, undefined],
    [`declare const box: Readonly<{ text: string }>; box.text.trim();`, undefined],
    [`declare let text: "a" | "b"; text.trim();`, undefined],
  ])("assigning back in %s", (source, expected) => {
    expect(fixed(source, "assign")?.replace(/^.*?; (?=[^;]*;$)/, "")).toBe(expected);
  });
});

test("a dropped map drops the results of its callback", () =>
  check(`/** @mustUse */ declare function save(n: number): boolean; /** @mustUse */ declare function send(): Promise<void>;
    /** @mustUse */ declare function ask(): Promise<boolean>; declare const items: readonly number[];
    items.map(save); // ! discarded-result?
    items.map((n) => { log(n); return save(n); }); // ! discarded-result?
    Array.from(items, save); // ! discarded-result?
    items.map(send); // ! discarded-result?
    await Promise.all(items.map(() => ask())); // ! discarded-result?
    await Promise.all(items.map(send)); await Promise.all(items.map(async () => await send())); items.map(log); items.map(save).every(Boolean);`));

test("an inferred finding is never more severe than the option", () => {
  const source = `/** @mustUse */ declare function save(): boolean; [1].map(save); save();`;
  const severities = (options: object) =>
    findingsOf(source, { options })
      .map(({ severity }) => severity)
      .join();
  expect(
    [
      {},
      { inferred: "error" },
      { inferred: "off" },
      { inferred: "error", rules: { "discarded-result": "warning" } },
    ].map(severities),
  ).toEqual(["warning,error", "error,error", "error", "warning,warning"]);
});
