import { test } from "vitest";
import { check, IS_NATIVE } from "../support/compiler";

const PRELUDE = `interface Conn { close(): void } declare function open(): Conn; declare function work(): void; declare const flag: boolean;`;

test("no false error where the guard stands", () =>
  check(`${PRELUDE}
    export function seesLater() {
      let conn: Conn | undefined = undefined, state: "open" | "done" = "open";
      scopeExit: { conn?.close(); if (state === "done") work(); }
      conn = open(); state = "done";
    }
    export class Holder {
      conn?: Conn; ready: boolean;
      constructor() { /** @scopeExit */ { this.ready = true; } work(); }
      use() { this.conn = open(); /** @scopeExit */ { this.conn = undefined; } this.conn.close(); }
    }
    export function throws(): number { /** @scopeFailure */ { throw new Error(); } work(); return 1; }
    export function hoists() { const get = () => later; /** @scopeExit */ work(); const later = 1; return get() + later; }`));

test("real errors where it runs", () =>
  check(`${PRELUDE}
    export function cleared() {
      let conn: Conn | undefined = open();
      /** @scopeExit */ { conn.close(); } // ! TS18048
      conn = undefined;
    }
    export function unassigned() {
      let n: number;
      /** @scopeExit */ { n = 1; }
      return n + 1; // ! TS2454
    }
    export function stillChecked() {
      /** @scopeExit */ work();
      unused: { work(); } // ! TS7028
      return;
      work(); // ! TS7027
    }`));

test("a success guard sees only the ways to succeed", () =>
  check(`${PRELUDE}
    export function assigned() {
      let conn: Conn | undefined;
      /** @scopeSuccess */ { conn.close(); }
      conn = open();
      if (flag) return;
      work();
    }
    export function skipped() {
      for (;;) {
        let conn: Conn | undefined;
        /** @scopeSuccess */ { conn.close(); } // ! TS18048
        if (flag) break;
        conn = open();
      }
    }`));

test("a failure guard changes nothing for the code after its block", () =>
  check(`${PRELUDE}
    export function after() {
      let conn: Conn | undefined = open();
      { /** @scopeFailure */ { conn = undefined; } work(); }
      conn.close();
    }`));

test("switches, loops and assertions elsewhere in the file narrow as before", () =>
  check(`${PRELUDE}
    declare function assert(value: unknown): asserts value;
    export function narrow(value: "a" | "b", text: string | undefined): number {
      /** @scopeExit */ work();
      assert(text);
      const list = []; list.push(1);
      while (flag) text = text.trim();
      switch (value) { case "a": return list[0]; case "b": return text.length; }
    }`));

test("a guard does not make the end of an exhaustive switch reachable", () =>
  check(`${PRELUDE}
    export function one(kind: "a" | "b"): number {
      /** @scopeSuccess */ work();
      switch (kind) { case "a": return 1; case "b": return 2; }
    }
    export function several(kind: "a" | "b"): number {
      /** @scopeExit */ work();
      scopeSuccess: { if (flag) work(); }
      /** @scopeFailure */ { if (flag) work(); }
      /** @scopeSuccess */ work();
      switch (kind) { case "a": return 1; case "b": throw new Error(); }
    }
    export function forks(kind: "a" | "b"): number {
      /** @scopeExit */ { if (flag) work(); }
      switch (kind) { case "a": return 1; case "b": return 2; }
    }
    export function neverReturns(fail: () => never): number {
      /** @scopeSuccess */ work();
      if (flag) return 1;
      fail();
    }
    export function partial(kind: "a" | "b"): number { // ! TS2366
      /** @scopeSuccess */ work();
      switch (kind) { case "a": return 1; }
    }`));

test("a module without imports that awaits at its top level", () =>
  check(`/** @scopeExit */ log(1);\nawait (async () => log(2))();`));

test("a linked package that ships its source", () =>
  check({
    "node_modules/linked/index.ts": `export function f() { let done = false; /** @scopeExit */ log(done === true); done = true; }`,
    "main.ts": `import { f } from "linked"; f();`,
  }));

test("a guard may name an enum that its block declares later", () =>
  check(`export function run() { /** @scopeExit */ { log(Phase.Done); } log(Phase.Busy); ${IS_NATIVE ? "" : "// ! TS2450"}
    enum Phase { Busy, Done } }`));

test("under failsWhen, a failure guard does not run when its block ends", () =>
  check(`${PRELUDE} import { failsWhen } from "loose-ends/markers";
    export function start(): number {
      failsWhen((n: number) => n < 0);
      let conn: Conn | undefined = open();
      /** @scopeSuccess */ conn.close();
      { /** @scopeFailure */ { conn = undefined; } if (flag) return -1; }
      conn.close();
      return 1;
    }`));

// On 7 the compiler checks a try/finally, and so has the faults that it has with one written by hand.
test.skipIf(IS_NATIVE)("a loop in a guard sees every way in, though an earlier guard was checked first", () =>
  check(`${PRELUDE}
    export function run() {
      let state: "idle" | "busy" | "done" = "idle";
      /** @scopeSuccess */ { const seen: "done" = state; }
      /** @scopeExit */ { while (flag) if (state === "busy") work(); }
      state = "busy"; work(); state = "done";
    }
    export function forks() {
      let conn: Conn | undefined = open();
      /** @scopeExit */ conn.close(); // ! TS18048
      /** @scopeFailure */ work();
      /** @scopeExit */ { if (flag) throw 0; if (flag) throw 1; }
      conn = undefined; conn = open();
    }`),
);
