import { expect, test } from "vitest";
import { build, createProgram, emitOf } from "../support/compiler";
import { execute, outputsOf, prints, transpile } from "../support/run";

test("hoisted functions, and the later names that they use", () =>
  prints(
    `const size = "outer";
    function run() {
      log(typeof show);
      /** @scopeExit */ { show(); }
      const size = 7;
      /** @scopeExit */ { log("inner"); }
      function helper(n: string): string; function helper(n: number): number; function helper(n: unknown) { return n; }
      function show() { log(helper(size), Model.name, handler.name); }
      const Model = class {}, handler = () => {};
    }
    run(); log(size);`,
    "function inner 7 Model handler outer",
  ));

test("earlier closures that name later destructured variables", () =>
  prints(
    `function run() {
      const peek = () => log(a, c, d.name, rest.z, first, others, late);
      /** @scopeExit */ peek();
      const { a, ["b"]: { c = 2 }, d = () => {}, ...rest } = { a: 1, b: {} as { c?: number }, z: 3 } as any, [, first, ...others] = [0, 4, 5];
      let late: unknown; late = 6;
    }
    run();`,
    "1 2 d 3 4 5 6",
  ));

test("classes, enums and using that earlier code names", () =>
  prints(
    `function run() {
      const peek = () => log(Shape.self === Shape, Shape.name, Fixed.B, Computed.A, Inlined.A, held.open);
      /** @scopeExit */ peek();
      abstract class Shape { static self = Shape; abstract area(): number; }
      enum Fixed { A, B = A + 1 }
      enum Computed { A = (log("computed"), 5) }
      const enum Inlined { A = 8 }
      using held = { open: true, [Symbol.dispose]() { this.open = false; } };
      peek();
    }
    run();`,
    "computed true Shape 1 5 8 true true Shape 1 5 8 false",
  ));

test.each([true, false])("a decorated class (experimentalDecorators: %s)", (experimentalDecorators) =>
  prints(
    `const replace = (target: any, _?: unknown): any => class extends target { static kind() { return "replaced"; } };
    function run() {
      const peek = () => log(Model.kind(), Model.own());
      /** @scopeExit */ peek();
      @replace class Model { static kind() { return "plain"; } static own() { return Model.kind(); } }
    }
    run();`,
    "replaced replaced",
    { compilerOptions: { experimentalDecorators } },
  ),
);

test("each turn of a loop has its own hoisted variable", () =>
  prints(
    `const getters: (() => number)[] = [];
    for (let i = 0; i < 2; i++) { getters.push(() => twice + i); /** @scopeExit */ {} const twice = i * 2; }
    for (const get of getters) log(get());`,
    "0 3",
  ));

test("var, merged enums, namespaces and types at the top of a module", () =>
  prints(
    `export let calls = 0;
    export { late };
    enum Level { Low }
    const peek = () => Space.value;
    /** @scopeExit */ { log(++calls, peek(), hoisted, Level.High, (exports as any).calls, (exports as any).late); }
    var hoisted: unknown = "var";
    enum Level { High = 1 }
    namespace Space { export const value = "space"; }
    const late = "late";
    declare const exports: unknown;
    export interface Shape { size: typeof late }
    export type { Shape as Form };`,
    "1 space var 1 1 late",
  ));

test("namespaces, enums and classes that earlier code reads while they are being set up", async () => {
  const source = `function twice() { return N.x * 2; } const next = (): number => E.A + 1, make = () => new C();
    enum Level { Low }
    function cli() {}
    /** @scopeExit */ { log(Level.Low, Level.High, cli.label); }
    namespace N { export const x = 21; export const y = twice(); }
    enum E { A = 1, B = next() }
    class C { static made = make(); }
    enum Level { High = Number("7") }
    namespace cli { export let label = "early"; }
    cli.label = "late";
    import label = cli.label;
    log(N.y, E.B, C.made instanceof C, label);`;
  await prints(source, "42 2 true late 0 7 late");
});

test("names that only the output spells: metadata, JSX factories and accessor keys", async () => {
  const source = `/** @jsx make */
    const Reflect = { metadata: (_: string, type: Function) => () => void log(type.name) }, inject = () => {};
    function run() {
      function early() { class Service { @inject dep!: Dep; } log(<a />, { get [key]() { return 1; } }.k); }
      /** @scopeExit */ early();
      class Dep {} function make(tag: string) { return tag; } const key = "k";
    }
    run();`;
  const compilerOptions = { experimentalDecorators: true, emitDecoratorMetadata: true, jsx: "react" };
  for (const code of outputsOf(source, { compilerOptions }, "main.tsx")) expect(await execute(code)).toBe("Dep a 1");
});

test("a function that is declared twice, and a guard that is a class", async () => {
  const source = `import { scopeExit } from "loose-ends/markers";
    function run() { scopeExit(() => class { static x = log(3); }); function a() { return 1; } function a() { return 2; } log(a()); } run();`;
  expect(await execute(transpile(source, {}, "main.js"))).toBe("2 3");
});

test("declarations are emitted as without the plugin", () => {
  const source = `import { scopeExit } from "loose-ends/markers";
    /** Docs. */ export function run() { scopeExit(() => log(1)); /** @scopeFailure */ { log(2); } return 1; }
    /** @scopeExit */ { log(3); }
    const port = 80;
    export type Port = typeof port;`;
  const setup = { compilerOptions: { declaration: true } };
  expect(build(source, setup)["main.d.ts"]).toBe(emitOf(createProgram(source, setup))["main.d.ts"]);
});

async function printsAsWithoutGuards(source: string, expected: string, fileName = "main.js") {
  const setup = { compilerOptions: { jsx: "react", jsxFactory: "make" } };
  expect(await execute(transpile(source.replaceAll("/** @scopeExit */ {}", ""), setup, fileName))).toBe(expected);
  for (const code of outputsOf(source, setup, fileName)) expect(await execute(code), code).toBe(expected);
}

test.each([
  ["log(late)", "const late = 1"],
  ["log({ late }.late)", "const [late] = [1]"],
  ["log(Object.keys({ __proto__ }).length)", "const __proto__ = {}"],
  ["log(typeof late && 1)", "const first = 0, late = 1"],
  ["log(new Late().one)", "class Late { one = 1 }"],
  ["log(<Late><Late /></Late> && 1)", "const Late = 0"],
  ["log(++late)", "let late = 0"],
  ["late = 1, log(late)", "let late"],
  ["({ late } = { late: 1 }), log(late)", "let late"],
  ["for (late of [1]) log(late)", "let late"],
  ["log(late.one)", "using late = { one: 1, [Symbol.dispose]() {} }"],
  ["log(eval('late'))", "const late = 1"],
])("`%s` throws until `%s` has run", (use, declaration) =>
  printsAsWithoutGuards(
    `const make = () => 1
    function run() {
      const early = () => { try { void 0
        ${use.startsWith("(") ? ";" : ""}${use} } catch (error) { log(error.name) } }
      /** @scopeExit */ {}
      early()
      ${declaration}
      early()
    }
    run()`,
    "ReferenceError 1",
    "main.jsx",
  ),
);

test("an assignment may wait for the declaration, and `let` with no value is undefined", () =>
  printsAsWithoutGuards(
    `export const done = (async () => {
      const early = (async () => { late = await 2; })(), peek = () => log(late);
      /** @scopeExit */ {}
      let late;
      peek(); await early; peek();
    })();`,
    "undefined 2",
  ));

test("a direct eval sees the variables that it would see without guards, and none of ours", () =>
  printsAsWithoutGuards(
    `const late = "outer";
    function run(code) {
      const peek = () => log(eval(code));
      /** @scopeExit */ {}
      const late = "inner";
      function later() {}
      peek(); log(eval("typeof failed"));
    }
    run("late + typeof later");`,
    "innerfunction undefined",
  ));

test("a guard in the test of failsWhen, with several returns", () =>
  prints(
    `import { failsWhen } from "loose-ends/markers";
    function run(again: boolean): number {
      failsWhen((result: number) => { const peek = () => limit; /** @scopeExit */ log("tested"); const limit = 1; return result > peek(); });
      /** @scopeFailure */ log("failed");
      if (again) return run(false) + 1;
      return 1;
    }
    log(run(true));`,
    "tested tested failed 2",
  ));

test("constants that share a statement stay constant, and each is in reach once it is set", () =>
  printsAsWithoutGuards(
    `const attempt = (work) => { try { log(work()); } catch (error) { log(error.name); } };
    function run() {
      const early = () => first, last = () => third.name;
      /** @scopeExit */ {}
      const first = 1, second = [attempt(early), attempt(last)], third = () => early();
      attempt(last); attempt(() => { second = 2; }); attempt(() => first++);
    }
    run();`,
    "1 ReferenceError third TypeError TypeError",
  ));

test("a `let` with several names keeps its comments", () => {
  const source = `function run() { const peek = () => a + b; /** @scopeExit */ {}
    // above
    let a = 1, b = 2; // beside
  }`;
  for (const code of outputsOf(source)) expect(code.match(/above|beside/g)).toEqual(["above", "beside"]);
});

test.each([
  "second = { get it() { return log(early()); } }.it",
  "[second] = reader",
  "Second = class { static it = log(early()); }",
])("a constant is in reach of `%s` in its own statement", (later) =>
  printsAsWithoutGuards(
    `const early = () => first, reader = (function* () { log(early()); })();
      /** @scopeExit */ {}
      const first = 1, ${later};`,
    "1",
  ),
);
