import { describe, expect, test } from "vitest";
import { execute, MARKERS, prints, transpile } from "../support/run";

describe("order and outcome", () => {
  test("last armed runs first, and only the right kinds", () =>
    prints(
      `${MARKERS}
      function run(fails: boolean) {
        /** @scopeExit */ { log("exit"); }
        /** @scopeSuccess */ { log("ok"); }
        /** @scopeFailure */ { log("bad"); }
        if (fails) fail(undefined);
        /** @scopeExit */ log("late");
        return 1;
      }
      run(false); attempt(() => run(true));`,
      "late ok exit bad exit caught:undefined",
    ));

  test("the return value is computed before, and variables are read late", () =>
    prints(`function run() { let n = 1; /** @scopeExit */ { log(n); n = 9; } n++; return n; } log(run());`, "2 2"));

  test("one order with using", () =>
    prints(
      `const held = (name: string) => ({ [Symbol.dispose]: () => log(name) });
      function run() {
        using a = held("a");
        /** @scopeSuccess */ { log("one"); }
        using b = held("b");
        /** @scopeExit */ { log("two"); }
        using c = held("c");
      }
      run();`,
      "c two b one a",
    ));

  test("each turn of a loop, with break and continue as success", () =>
    prints(
      `outer: for (const i of [1, 2, 3]) { /** @scopeSuccess */ log("o" + i);
        while (true) { /** @scopeSuccess */ log("i" + i); if (i === 1) continue outer; break outer; } }`,
      "i1 o1 i2 o2",
    ));

  test("a generator closed early succeeds, and one thrown into fails", () =>
    prints(
      `${MARKERS}
      function* steps() { /** @scopeSuccess */ log("ok"); /** @scopeFailure */ log("bad"); yield 1; }
      for (const _ of steps()) break;
      const it = steps(); it.next(); attempt(() => it.throw("x"));`,
      "ok bad caught:x",
    ));

  test("a rejected await fails, and async guards are awaited in turn", () =>
    prints(
      `${MARKERS}
      const later = async (value: string) => { await 0; await 0; log(value); };
      async function run() {
        /** @scopeExit */ { log("last"); }
        scopeFailure(async (error) => later("saw:" + error));
        scopeExit(async () => { try { return later("first"); } finally { log("sync"); } });
        await Promise.reject("no");
      }
      export const done = run().catch(log);`,
      "sync first saw:no last no",
    ));
});

describe("places", () => {
  test("accessors, arrows, static blocks, namespaces and braced cases", () =>
    prints(
      `class A {
        static { /** @scopeExit */ log("static"); log(1); }
        get x() { /** @scopeExit */ log("get"); return 2; }
        set x(n) { /** @scopeExit */ log("set"); log(n); }
        f = () => { /** @scopeExit */ log("arrow"); this.x = this.x; };
      }
      new A().f();
      namespace N { export let n = 3; /** @scopeExit */ { n++; log("ns"); } log(n); }
      switch (N.n) { case 4: { /** @scopeExit */ log("case"); log(4); break; } }`,
      "1 static get 2 set arrow 3 ns 4 case",
    ));

  test.each(["scopeExit", "scopeSuccess"])("%s before super(), with parameter properties and fields", (name) =>
    prints(
      `class Base { greet() { return "hi"; } }
      class Child extends Base {
        field = "f";
        constructor(public id: number) { /** @${name} */ { log("guard", arguments.length); } super(); log(this.id, this.field, super.greet()); }
      }
      new Child(4);`,
      "4 f hi guard 1",
    ),
  );

  test("a guard inside a guard", () =>
    prints(
      `${MARKERS}
      function run() { scopeExit(() => { scopeSuccess(() => log("inner")); log("outer"); return; }); fail("x"); }
      attempt(run);`,
      "outer inner caught:x",
    ));

  test.each(["main.tsx", "main.cts", "main.js"])("in %s", async (name) => {
    const code = transpile(`function run() { /** @scopeExit */ log(2); log(1); } run();`, {}, name);
    expect(await execute(code)).toBe("1 2");
  });

  test("the call form through require, in JavaScript", async () => {
    const source = `const { scopeExit: defer } = require("loose-ends/markers");\ndefer(() => log(2)); log(1);`;
    expect(await execute(transpile(source, {}, "main.cjs"))).toBe("1 2");
  });
});

describe("spellings", () => {
  test("tags in every comment style, and labels", () =>
    prints(
      `{ scopeExit: for (const n of [1, 2, 3]) { if (n === 1) continue scopeExit; log("l" + n); break scopeExit; }
        /* @scope-exit */ log("block");
        // @ScopeExit why
        log("line");
        /** Says hello. @scope_exit */ log("doc");
        /** Not \`@scopeExit\`, nor {@link @scopeExit}. */ log("now");
        log("// @scopeExit", /\\/* @scopeExit */.source.length, \`\${1} /** @scopeExit */\`.length); }`,
      "now // @scopeExit 16 19 doc line block l2",
    ));

  test("renamed and namespace imports, but no local of the same name", () =>
    prints(
      `import * as markers from "loose-ends/markers";
      import { scopeExit, scopeExit as defer, type MustUse } from "loose-ends/markers";
      function run(): MustUse<number> { markers.scopeExit(() => log("ns")); defer(() => log("renamed")); scopeExit(() => log("plain"));
        { const scopeExit = (f: () => void) => f(); scopeExit(() => log("local")); } return 1; }
      void run();`,
      "local plain renamed ns",
    ));

  test("an inlined arrow keeps its own var, labels, this and return", () =>
    prints(
      `${MARKERS}
      function run(this: string) {
        var n = "outer";
        again: for (const _ of [0]) {
          scopeExit(() => { again: for (var i = 0, n = 5; ; i++) { if (i) break again; } var { length } = this; for (var k in [0]) log(k, n, length); return log("r"); });
          if (n) continue again;
        }
        log(n);
      }
      run.call("abc");`,
      "0 5 3 r outer",
    ));

  test("dismiss and rearm, also from a closure written earlier", () =>
    prints(
      `${MARKERS}
      function run() {
        const keep = () => second.dismiss();
        const first = scopeExit(() => log("first"));
        const second = scopeExit(() => log("second"));
        first.dismiss(); first.rearm(); log(keep());
      }
      run();`,
      "undefined first",
    ));
});

describe("errors in guards", () => {
  const SHOW = `${MARKERS}
    const show = (e: any): string => e?.name === "SuppressedError" ? "(" + show(e.error) + "<" + show(e.suppressed) + ")" : String(e);
    const report = (work: () => void) => { try { work(); } catch (error) { log(show(error)); } };`;
  const CHAIN = `${SHOW} report(() => { scopeFailure(() => fail("c")); scopeExit(() => fail("b")); scopeSuccess(() => fail("a")); void 0; });`;

  test("none is lost", () => prints(CHAIN, "(c<(b<a))"));
  test("the last wins when asked", () => prints(CHAIN, "c", { options: { guardErrors: "replace" } }));

  test("the same error, or one with it as its cause, goes out as it is", () =>
    prints(
      `${SHOW}
      report(() => { scopeFailure((e) => fail(e)); fail(NaN); });
      report(() => { scopeFailure((cause) => fail(new Error("wrap", { cause }))); fail("a"); });
      report(() => { scopeExit(() => fail(new Error("no cause"))); fail(undefined); });
      report(() => { scopeExit(() => fail(null)); fail(0); });`,
      "NaN Error: wrap (Error: no cause<undefined) (null<0)",
    ));

  test("the runtime's class is used where there is one", async () => {
    const source = `class Own { constructor(readonly error: unknown, readonly suppressed: unknown) {} }
      const globalThis = { Object, Error, SuppressedError: Own };
      try { /** @scopeExit */ throw 2; throw 1; } catch (e: any) { log(e instanceof Own, e.error, e.suppressed); }`;
    expect(await execute(transpile(source))).toBe("true 2 1");
  });

  test("no generated name depends on the user's", () =>
    prints(
      `${SHOW}
      function run(Object: 1, Error: 2, failed: 3, thrown: 4, error: 5, guardError: 6, undefined: 7, __suppressError: 8) {
        scopeExit(() => fail("" + Object + Error + failed + thrown + error + guardError + undefined + __suppressError));
        fail("a");
      }
      report(() => run(1, 2, 3, 4, 5, 6, 7, 8));`,
      "(12345678<a)",
    ));
});

describe("failsWhen", () => {
  const GUARDS = `failsWhen((n: number) => { log("test"); return n < 0; }); scopeSuccess(() => log("ok")); scopeFailure((e) => log("bad:" + e));`;

  test("a returned failure reaches the guards of every block, and is tested once", () =>
    prints(
      `${MARKERS} function run(n: number) { ${GUARDS} { /** @scopeFailure */ log("inner"); if (n) return n; } fail("x"); return 0; }
      log(run(-1)); log(run(1)); attempt(() => run(0));`,
      "test inner bad:-1 -1 test ok 1 bad:x caught:x",
    ));

  test("a return that is cancelled does not count", () =>
    prints(
      `${MARKERS}
      function caught() { ${GUARDS} try { scopeExit(() => fail("x")); return -1; } catch { log("catch"); } }
      function jumped() { ${GUARDS} do { try { return -1; } finally { break; } } while (true); }
      function pending() { ${GUARDS} try { return -1; } finally { scopeSuccess(() => log("own")); try { fail(0); } catch {} } }
      caught(); jumped(); pending();`,
      "test catch ok test ok test own bad:-1",
    ));

  test("an async function tests the awaited value", () =>
    prints(
      `${MARKERS} async function run(p: Promise<number>) { ${GUARDS} return p; } export const done = run(Promise.resolve(-2)).then(log);`,
      "test bad:-2 -2",
    ));

  test("a name in the test means what it meant there, and a returned function stays nameless", () =>
    prints(
      `${MARKERS} const limit = 0;
      function run() { failsWhen((f: () => number) => f() > limit); scopeFailure(() => log("bad")); { const limit = 9; return () => limit; } }
      log("[" + run().name + "]");`,
      "bad []",
    ));
});
