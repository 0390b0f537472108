import { expect, test } from "vitest";
import { check, findingsOf } from "./support/compiler";
import { execute, transpile } from "./support/run";

const PRELUDE = `/** @mustUse */ declare function count(): number; declare const n: number;
  /** @mustConsume close */ declare class Conn { close(): void; next(): this } /** @mustUse */ declare class Chain { next(): this }`;
const repeat = (times: number, text: (index: number) => string, separator = "\n") =>
  Array.from({ length: times }, (_, index) => text(index)).join(separator);
const rulesIn = (source: string) => findingsOf(PRELUDE + source).map(({ rule }) => rule);

test("a 5,000-term expression", async () => {
  const sum = repeat(5000, (index) => (index % 50 ? "1" : "n"), " + ");
  check(`${PRELUDE} export function f() { const conn = new Conn(); /** @scopeExit */ log(${sum});
    count() + ${sum}; // ! discarded-result
    if (${sum}) conn.close(); else conn.close(); }`);
  expect(await execute(transpile(`const n = 1; { /** @scopeExit */ log(${sum}); log(${sum}); }`))).toBe("5000 5000");
});

test("a long chain of conditions", () => {
  const chain = repeat(600, (index) => `if (n === ${index}) conn.close();`, " else ");
  expect(rulesIn(`function f() { const conn = new Conn(); ${chain} }`)).toEqual(["unconsumed"]);
  expect(
    rulesIn(`function f() { const conn = new Conn(); ${chain} else { /** @scopeExit */ conn.close(); log(); } }`),
  ).toEqual([]);
  expect(
    rulesIn(
      `function f() { const conn = new Conn(); if (${repeat(800, (index) => `n > ${index}`, " && ")}) return; conn.close(); }`,
    ),
  ).toEqual(["unconsumed"]);
});

test("a long call chain", () => {
  const calls = ".next()".repeat(300);
  expect(rulesIn(`new Chain()${calls}; new Conn()${calls}.close(); new Conn()${calls};`)).toEqual([
    "discarded-result",
    "unconsumed",
  ]);
});

test("a union of thousands of members", () => {
  expect(
    rulesIn(`declare function pick(): ${repeat(4000, (index) => `{ kind: ${index} }`, " | ")} | Chain; pick();`),
  ).toEqual(["discarded-result"]);
});

test("500 ifs in a row", () => {
  const ifs = repeat(500, (index) => `if (flags[${index}]) log();`);
  expect(
    rulesIn(`function f(flags: boolean[]) { const conn = new Conn(); ${ifs} if (flags[0]) conn.close(); }`),
  ).toEqual(["unconsumed"]);
});

test("deeply nested finally blocks end in silence", () => {
  const nested = `${"try { if (n) return; log(); } finally { ".repeat(40)}conn.close();${" }".repeat(40)}`;
  expect(rulesIn(`function f() { const conn = new Conn(); ${nested} }`)).toEqual([]);
});

test("any prefix of a program is analysed and lowered without a failure", () => {
  const source = `import { scopeExit, failsWhen } from "loose-ends/markers"; ${PRELUDE}
    export async function f(/** @mustUse */ g: () => 1) { failsWhen((r) => !r); const conn = new Conn(), [a] = [count()], u = scopeExit(async () => { var x; return conn.close(); });
    scopeSuccess: for (const x of [a]) { switch (x) { case 1: break scopeSuccess; } } /** @scopeFailure */ try { u.dismiss(); g(); } finally { class A {} } return { a }; }`;
  for (let end = source.indexOf("export async"); end < source.length; end += 3) {
    const broken = source.slice(0, end);
    expect(
      findingsOf(broken).filter(({ rule }) => rule === "internal-error"),
      broken,
    ).toEqual([]);
    expect(transpile(broken, { mayNotParse: true })).toContain("use strict");
  }
});
