import fc from "fast-check";
import { expect, test } from "vitest";
import { findingsOf } from "../support/compiler";
import { runs, TIMEOUT } from "../support/property";
import { execute, transpile } from "../support/run";

const PRELUDE = `const open = new Set<unknown>();
  /** @mustConsume close */ class It { constructor() { open.add(this); } use() {} self(): It { return this; } close() { open.delete(this); } }
  class Wrapper { constructor(readonly inner: It) {} use() { this.inner.use(); } close() { this.inner.close(); } }
  class Owner { private it = new It(); use() { this.it.use(); } dispose() { this.it.close(); } }
  class Box { constructor(public it: It) {} }
  function pair() { return { it: new It(), size: 1 }; } function tuple(): [number, It] { return [1, new It()]; }
  function wrap(it: It) { return { it }; } function same<T>(it: T) { return it; }
  function borrow(it: It) { it.use(); } function finish(it: It) { it.close(); }
  function borrowIn(given: { it: It }) { given.it.use(); } function finishIn({ it }: { it: It }) { it.close(); }
  function borrowAll(all: It[]) { for (const it of all) it.use(); } function finishAll(all: It[]) { all.forEach(finish); }`.replaceAll(
  "\n",
  " ",
);

/** How a value comes to be held, what only uses it there, and what finishes it. */
type Holder = [opening: string, uses: string[], finishes: string[]];

function at(opening: string, place: string, uses: string[] = [], finishes: string[] = []): Holder {
  return [
    opening,
    [`${place}.use();`, `borrow(${place});`, `borrowIn({ it: ${place} });`, `borrowAll([${place}]);`, ...uses],
    [
      ...[`${place}.close();`, `finish(${place});`, `finishIn({ it: ${place} });`, `finishAll([${place}]);`],
      ...[`{ const alias = ${place}; alias.close(); }`, `same(${place}).close();`, `${place}.self().close();`],
      ...[`new Wrapper(${place}).close();`, ...finishes],
    ],
  ];
}

const IN_OBJECT = [
  ["borrowIn(held);"],
  ["finishIn(held);", "{ const { it } = held; it.close(); }", "finishIn({ ...held });"],
];
const IN_ARRAY = [
  ["borrowAll(held);", "held.forEach(borrow);", "for (const one of held) one.use();"],
  [
    ...["finishAll(held);", "for (const one of held) one.close();", "held.forEach((one) => one.close());"],
    ...["for (let at = 0; at < held.length; at++) held[at].close();", "[...held].reverse().map(finish);"],
    "{ const copy = held.slice(); while (copy.length > 0) copy.pop()!.close(); }",
  ],
];
const IN_MAP = [
  ["held.forEach(borrow);", 'held.has("key");'],
  [
    "for (const one of held.values()) one.close();",
    "for (const [, one] of held) one.close();",
    "held.forEach(finish);",
  ],
];
const HOLDERS: Holder[] = [
  at("const held = { it: new It() };", "held.it", ...IN_OBJECT),
  at("const made = new It(), held = { it: made };", "made", ...IN_OBJECT),
  at("const held = pair();", "held.it", ...IN_OBJECT),
  at("const held = wrap(new It());", "held.it", ...IN_OBJECT),
  at("const held = new Box(new It());", "held.it", ...IN_OBJECT),
  at("const held = { deep: { it: new It() } };", "held.deep.it", ["borrowIn(held.deep);"], ["finishIn(held.deep);"]),
  at("const held: { it?: It } = {}; held.it = new It();", "held.it", [], ["held.it?.close();"]),
  at("const held: { it?: It } = {}, twin = held; held.it = new It();", "held.it", [], ["twin.it?.close();"]),
  at("const { it: held } = pair();", "held"),
  at("const held = tuple();", "held[1]", [], ["{ const [, it] = held; it.close(); }"]),
  at("const held = [new It()];", "held[0]", ...IN_ARRAY),
  at("const held: It[] = []; held.push(new It());", "held[0]", ...IN_ARRAY),
  at("const made = new It(), held: It[] = []; held.push(made);", "made", ...IN_ARRAY),
  ["const held = [1, 2].map(() => new It());", IN_ARRAY[0], IN_ARRAY[1]],
  ["const held: It[] = []; for (const _ of [1, 2]) held.push(new It());", IN_ARRAY[0], IN_ARRAY[1]],
  at('const held = new Map<string, It>(); held.set("key", new It());', 'held.get("key")!', ...IN_MAP),
  at("const held = new Wrapper(new It());", "held.inner", ["held.use();"], ["held.close();"]),
  at("const made = new It(), held = new Wrapper(made);", "made", ["held.use();"], ["held.close();"]),
  at("const made = new It(), held = { it: made, end() { this.it.close(); } };", "held.it", [], ["held.end();"]),
  at("const made = new It(), held = { end: () => made.close() };", "made", [], ["held.end();"]),
  at(
    "const held = pair(), outer = { held };",
    "held.it",
    [],
    ["finishIn(outer.held);", "Object.values(outer).forEach(finishIn);"],
  ),
  at("let held = pair(); const old = held; held = { ...held, size: 2 };", "held.it", [], ["finishIn(old);"]),
  at(
    "const held = [pair()];",
    "held[0].it",
    [],
    ["held.forEach(finishIn);", "finishAll(held.map(({ it }) => it));", "for (const { it } of held) it.close();"],
  ),
  at(
    'const held: Record<string, It> = {}; held["k" + 1] = new It();',
    "held.k1",
    [],
    ["finishAll(Object.values(held));", "for (const key in held) held[key].close();"],
  ),
  at(
    "const held = new Set<It>(); held.add(new It());",
    "[...held][0]",
    [],
    ["held.forEach(finish);", "finishAll(Array.from(held));"],
  ),
  at("const held = [new It()]; held.length > 1 && held.pop();", "held.at(-1)!", ...IN_ARRAY),
  [
    "const held = [new It(), new It()];",
    IN_ARRAY[0],
    [...IN_ARRAY[1], "held[0].close();", "{ held[1].close(); held[0].close(); }"],
  ],
  ["const held = new Owner();", ["held.use();"], ["held.dispose();", "same(held).dispose();"]],
];

/** Each `#` is a condition of its own. */
function bodyFor([opening, uses, finishes]: Holder): fc.Arbitrary<string> {
  const [use, finish] = [fc.constantFrom(...uses), fc.constantFrom(...finishes)];
  const shapes = [
    ...["USE", "USE", "if (#) { USE }", "if (#) return;", "if (#) throw 0;", "if (#) { END return; }"],
    ...["if (#) { END } else { USE }", "try { USE if (#) return; } finally { END }"],
  ];
  const step = (...among: string[]) =>
    fc
      .tuple(fc.constantFrom(...among), use, finish)
      .map(([shape, one, other]) => shape.replace("USE", one).replace("END", other));
  return fc
    .tuple(fc.array(step(...shapes), { maxLength: 3 }), step("END", "END", "END", "if (#) { END }", "USE"))
    .map(([steps, last]) => [opening, ...steps, last].join(" "));
}

const MAX_MISSED_SHARE = 0.35;

test(
  "a value in an object, a field, a collection or a wrapper is reported only if it leaks, and mostly then",
  async () => {
    const functions = fc.sample(fc.constantFrom(...HOLDERS).chain(bodyFor), runs(500)).map((body, index) => {
      let count = 0;
      return `function f${index}(...input: boolean[]) { ${body.replaceAll("#", () => `input[${count++}]`)} }`;
    });
    const source = [PRELUDE, ...functions].join("\n");
    const trial = `for (const run of [${functions.map((_, index) => `f${index}`).join()}])
      log(Array.from({ length: 16 }).some((_, bits) => {
        open.clear();
        try { run(...[1, 2, 4, 8].map((bit) => !!(bits & bit))); } catch (error) { if (error !== 0) throw error; }
        return open.size > 0;
      }));`;
    const leaks = (await execute(transpile(`${source}\n${trial}`))).split(" ").map((it) => it === "true");
    const findings = findingsOf(`${source}\nexport {};`);
    expect(findings.filter(({ rule }) => rule === "internal-error")).toEqual([]);
    const reported = new Set(
      findings
        .filter(({ rule }) => rule === "unconsumed")
        .map(({ start }) => source.slice(0, start).split("\n").length - 2),
    );
    expect(functions.filter((_, index) => reported.has(index) && !leaks[index])).toEqual([]);
    const leaking = functions.filter((_, index) => leaks[index]);
    const missed = functions.filter((_, index) => leaks[index] && !reported.has(index));
    console.log(`${functions.length} functions, ${leaking.length} leak, ${missed.length} of those missed`);
    expect(missed.length / leaking.length).toBeLessThan(MAX_MISSED_SHARE);
  },
  TIMEOUT,
);
