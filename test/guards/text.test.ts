import { decode } from "@jridgewell/sourcemap-codec";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { check } from "../support/compiler";
import { execute, expand } from "../support/run";

test("reads as a careful person would write it, and keeps every line of the user's", () => {
  const source = `export async function transfer(db: Db) {
\tconst tx   = await db.begin()
\t/** @scopeExit */ { tx.release() }
\tawait tx.run(\`a
  b\`, 0x10, 'é')  // as written
}
`;
  expect(expand(source, { options: { guardErrors: "replace" } })?.code).toBe(`export async function transfer(db: Db) {
\tconst tx   = await db.begin();
\ttry {
\tawait tx.run(\`a
  b\`, 0x10, 'é')  // as written
\t} finally { tx.release() }
}
`);
});

test("JSX text that looks like a comment comes out once", () => {
  const jsx = "<p>/* all */ // files\n{/* real */} <b>// more</b></p>";
  expect(
    expand(`function f() { /** @scopeExit */ log(${jsx}); return ${jsx}; }`, {}, "main.tsx")?.code.split(jsx),
  ).toHaveLength(3);
});

test("keeps the shebang, the line ends and a module's being one", () => {
  const { code } = expand(
    `#!/usr/bin/env node\r\nimport { scopeExit } from "loose-ends/markers"\r\nscopeExit(() => a())\r\nb()\r\n`,
    {},
    "main.js",
  )!;
  expect(code).toMatch(/^#!\/usr\/bin\/env node\r\nexport \{\};\r\n/);
  expect(code).not.toMatch(/[^\r]\n/);
});

test("code without semicolons keeps its statements apart", async () => {
  const source = `const early = () => {
      void moved; let a = log
      late()
    }
    /** @scopeExit */ log("exit")
    ;["a"].forEach((it) => log(it))
    let b = log
    function moved() {}
    ["b"].forEach((it) => log(it))
    let [late] = [() => log("late")]
    /** @scopeSuccess */ early()
    ;(() => log("c"))()`;
  expect(await execute(expand(source, {}, "main.js")!.code)).toBe("a b c late exit");
});

test("each word of the user's maps to where it was written", () => {
  const source = `function f() {\r\n  /** @scopeExit */ { alpha("😀"); }\r\n  /** @scopeSuccess */ beta(); gamma(delta);\r\n}`;
  const { code, map } = expand(source)!;
  const [from, to] = [source.split("\r\n"), code.split("\r\n")];
  const pairs = decode(map.mappings).flatMap((segments, line) =>
    segments.map(([column, , sourceLine, sourceColumn]) => [
      to[line].slice(column),
      from[sourceLine!].slice(sourceColumn),
    ]),
  );
  for (const word of ["alpha", "beta", "gamma", "delta"])
    expect(pairs.find(([output]) => output.startsWith(word))?.[1]).toMatch(new RegExp(`^${word}`));
  expect(pairs.find(([output]) => output.startsWith("finally"))?.[1]).toMatch(/^\{ alpha/);
});

test("no type is lost where earlier code names a later declaration", () => {
  const source = `export function run() {
      const peek = (box: Box<number>, plain: Plain, like: typeof list): void => {
        list.map((it) => it.toFixed() + count.toFixed() + kind.length + box.value.toFixed() + like.length + plain.n);
        const wrong: string = new Box(count).value; // ! TS2322
        const exact: "a" = kind;
      };
      /** @scopeExit */ log(peek);
      const list = [1];
      const kind = "a";
      let count = 0;
      class Box<T> { constructor(readonly value: T) {} }
      class Plain { n = 1; private constructor() {} }
      count = list; // ! TS2322
    }`;
  check(source);
  check(expand(source)!.code);
});

test("a class that earlier code names keeps its name under esbuild", async () => {
  const source = `function run() { const make = () => new Late(); /** @scopeExit */ {} class Late { static own = Late.name; } log(make().constructor.name, Late.own); } run();`;
  expect(await execute(transformSync(expand(source)!.code, { loader: "ts", format: "cjs" }).code)).toBe("Late Late");
});

test("parameter properties are set by hand when super() goes into a try", async () => {
  const source = (field: string) => `class Base {} class Store extends Base { ${field}
    constructor(private readonly path: string, public size = 1) { /** @scopeExit */ log("made"); super(); log(this.path, this.size); } }
    new Store("a");`;
  const { code } = expand(source("a = 1; b = this.a; c = () => this.path;"))!;
  expect(code).toMatch(/constructor\(\s*path: string,\s*size = 1\)/);
  expect(await execute(transformSync(code, { loader: "ts" }).code)).toBe("a 1 made");
  expect(() => expand(source("copy = this.path;"))).toThrow(/below `super\(\)`.*guard-misplaced/);
});

/** The text has the type errors that are marked in the source, and no others. */
function keepsTypes(body: string) {
  const source = `export function run() {\n${body}\n}`;
  check(source);
  check(expand(source)!.code);
}

test("local types follow the code that moves out of a try", () =>
  keepsTypes(`const peek = (list: List) => [list, read({ at: [1] }), new Merged().extra];
    /** @scopeExit */ log(peek);
    const sample = { size: 1 };
    type Item = typeof sample;
    type List = Item[];
    type Place = number[];
    interface Point { at: Place }
    function read(point: Point) { return point.at; }
    class Merged {}
    interface Merged { extra: number }`));

test("a later `let` that earlier code names keeps its type, however it is declared", () =>
  keepsTypes(`const peek = () => { loose = 1; return [own.n, unset, size, twice, first, rest, call]; };
    /** @scopeExit */ log(peek);
    class Own { n = 1; }
    let own: Own = new Own(), unset!: number, loose = null;
    let { size = 1, twice }: { size?: number; twice(n: number): number } = { twice: (n) => n * 2 };
    let [first, ...rest] = [1, "a"];
    let call = (n: number) => n;
    size = "big"; // ! TS2322
    first = rest[0]; // ! TS2322
    call("a"); // ! TS2345`));

test("an assertion that is declared later still narrows", () =>
  keepsTypes(`const size = (value: unknown) => { assertText(value); return value.length; };
    /** @scopeExit */ log(size);
    const assertText: (value: unknown) => asserts value is string = () => {};`));

test("a class that is exported from above the guard keeps its name under esbuild, and its type", async () => {
  const source = `export { Late, Late as Other, size };
    /** @scopeExit */ {}
    class Late { n = 1; }
    const size = 2;
    log(Late.name, size);`;
  const { code } = expand(source)!;
  const module = { exports: {} as Record<string, { name: string }> };
  new Function("module", "log", transformSync(code, { loader: "ts", format: "cjs" }).code)(module, () => {});
  expect([module.exports.Late.name, module.exports.Other.name, module.exports.size]).toEqual(["Late", "Late", 2]);
  check({
    "main.ts": code,
    "user.ts": `import { Late } from "./main"; const late: Late = new Late(); const text: string = late.n; // ! TS2322`,
  });
});

test("a later enum that is made of constants and other enums stays a type", () =>
  keepsTypes(`const base = 4, peek = (level: Level.High) => [level, Level.Low, Name.Own];
    /** @scopeExit */ log(peek);
    enum Step { One = 1 }
    enum Level { Low = base, High = Step.One + base }
    const enum Word { Own = "own" }
    const enum Name { Own = Word.Own }
    const low: Level.Low = Level.High; // ! TS2322`));

test("under failsWhen, a returned value is checked against the written type", () => {
  const source = `import { failsWhen } from "loose-ends/markers";
    type Result<T> = { ok: true; value: T; twice(n: number): number } | { ok: false } | null;
    export async function run<T>(value: T, step: number): Promise<Result<T>> {
      failsWhen((result: Result<T>) => !result?.ok);
      /** @scopeFailure */ log("failed");
      if (step === 0) return null;
      if (step === 1) return await run(value, 2);
      if (step === 2) return { ok: "no" }; // ! TS2322
      return { ok: true, value, twice: (n) => n * 2 };
    }`;
  check(source);
  // The marker stays at the end of the rewritten line.
  check(expand(source)!.code);
});

test("a later class may constrain its parameter by a later type", () =>
  keepsTypes(`const peek = (box: Box<"a">) => box.value;
    /** @scopeExit */ log(peek);
    type Key = string;
    class Box<T extends Key> { value?: T; }`));

test("a scoped value keeps the type that was asked for", () => {
  const source = `import { scoped } from "loose-ends/markers";
    interface Tx { scopeExit(): void; note?(text: string): void }
    export function run() { const tx = scoped<Tx>({ scopeExit() {} }); tx.note?.("a"); }`;
  check(source);
  check(expand(source)!.code);
});
