import { expect, test } from "vitest";
import { check, fixed } from "../support/compiler";

const PRELUDE = `import { failsWhen, scopeExit, scopeFailure } from "loose-ends/markers";
  declare function work(...values: unknown[]): void; declare function query(): Promise<number>; declare const flag: boolean;`;

test("guard-misplaced: places", () =>
  check(`${PRELUDE}
    export function places(n: number) {
      if (n) /** @scopeExit */ { work(); } // ! guard-misplaced
      while (n) scopeExit(() => work()); // ! guard-misplaced
      if (n) scopeExit: work(); // ! guard-misplaced
      switch (n) {
        case 1: /** @scopeExit */ { return; } // ! guard-misplaced
      }
      /** @scopeExit */ const declared = 1; // ! guard-misplaced
      try /** @scopeExit */ { work(declared); } finally {} // ! guard-misplaced
    }
    export class Members {
      /** @scopeExit */ close() {} // ! guard-misplaced
    }
    namespace Space {
      /** @scopeExit */ work(); // ! guard-misplaced
      export const value = 1;
    }
    /** @scopeExit */ work(); // ! guard-misplaced
    export default Space;`));

test("guard-misplaced: the top of a script", () =>
  check(`/** @scopeExit */ log(1); // ! guard-misplaced\n{ /** @scopeExit */ log(2); log(3); }`, {
    compilerOptions: { moduleDetection: "legacy" },
  }));

test("guard-misplaced: names declared later", () =>
  check(`${PRELUDE}
    export function names() {
      scopeExit(() => {
        work(later, later); // ! guard-misplaced
        work(() => Later); // ! guard-misplaced
        work(hoisted, variable, atTop, {} as typeof later, (later: number) => later, { later: 1 }.later);
      });
      { scopeExit(() => work(later)); work(); } // ! guard-misplaced
      const later = 1; class Later {} function hoisted() {} var variable: unknown;
    }
    const atTop = 1;`));

test("guard-misplaced: call forms that cannot be inlined", () =>
  check(`${PRELUDE}
    export function calls() {
      scopeExit(work); // ! guard-misplaced
      scopeExit(function () {}); // ! guard-misplaced
      scopeExit(async () => work()); // ! guard-misplaced
      work(scopeExit); // ! guard-misplaced
      flag && scopeExit(() => work()); // ! guard-misplaced
      const { dismiss } = scopeExit(() => work()); // ! guard-misplaced
      const undo = scopeFailure(() => work()); // ! guard-misplaced
      work(undo, dismiss);
      failsWhen(() => true); // ! guard-misplaced
    }
    export function twice() {
      failsWhen(() => true);
      failsWhen(() => true); // ! guard-misplaced
      if (flag) { failsWhen(() => true); } // ! guard-misplaced
    }`));

test("guard-misplaced: an async guard at the top of a CommonJS module", () => {
  const source = `${PRELUDE}\nscopeExit(async () => { await query(); }); // ! guard-misplaced\nwork();`;
  check(source, { compilerOptions: { module: "commonjs", moduleResolution: undefined } });
  check(source.replace("// ! guard-misplaced", ""));
});

test("guard-jump, which no comment silences", () =>
  check(`${PRELUDE}
    export function* jumps() {
      outer: for (;;) {
        /** @scopeExit */ {
          for (;;) { if (flag) break; }
          work(() => { return 1; });
          if (flag) continue; // ! guard-jump
          // @ts-ignore
          if (flag) break outer; // ! guard-jump
          if (flag) return; // ! guard-jump
          yield 1; // ! guard-jump
        }
        work();
      }
    }
    export class Child extends Object {
      constructor() {
        /** @scopeExit */ { super(); } // ! guard-jump
        work();
      }
    }`));

test("guard-at-end", () =>
  check(`${PRELUDE}
    export function ends() {
      if (flag) { scopeExit(() => work()); } // ! guard-at-end
      /** @scopeExit */ work();
      /** @scopeExit */ { work(); }; // ! guard-at-end
    }`));

test("guard-outlived", () =>
  check(`${PRELUDE}
    export async function outlived(held: Promise<number>, box: { held: Promise<number> }) {
      if (flag) return query();
      /** @scopeExit */ work();
      if (flag) return query(); // ! guard-outlived
      if (flag) return flag ? 1 : query().then(Number); // ! guard-outlived
      if (flag) return new Promise<number>(work); // ! guard-outlived
      if (flag) return held;
      if (flag) return box.held;
      if (flag) return Promise.resolve(1);
      work(() => { return query(); });
      return await query();
    }
    export async function dismissed() {
      const undo = scopeFailure(() => work());
      if (flag) undo.dismiss();
      if (flag) return query(); // ! guard-outlived
      undo.dismiss();
      return query();
    }
    export async function* awaitsAnyway() { /** @scopeExit */ work(); return query(); }
    export async function guardReturns() { /** @scopeExit */ work(); scopeExit(async () => { return query(); }); work(); }`));

test("guard-unawaited", () =>
  check(`${PRELUDE}
    /** @mustUse */ declare function close(): Promise<void>;
    export async function dropped() {
      scopeFailure(() => query()); // ! guard-unawaited
      scopeFailure(() => { return close(); }); // ! guard-unawaited
      /** @scopeExit */ { flag && close(); } // ! guard-unawaited
      /** @scopeExit */ { void query(); await query(); work(() => { query(); }); }
      scopeFailure(async () => close());
      work();
    }`));

test("guard-skipped", () =>
  check(
    `${PRELUDE} import { exit as leave } from "node:process";
    export function leaves() {
      if (flag) process.exit(2);
      /** @scopeExit */ { if (flag) process.exit(3); }
      if (flag) process.exit(1); // ! guard-skipped
      if (flag) leave(1); // ! guard-skipped
      work(() => process.exit(1), (process: { exit(): void }) => process.exit());
    }`,
    { compilerOptions: { types: ["node"] } },
  ));

test("the await fixes", () => {
  expect(fixed(`${PRELUDE} async function f() { scopeExit(() => query()); work(); }`, "await")).toContain(
    "scopeExit(async () => await query());",
  );
  expect(
    fixed(`${PRELUDE} async function f() { scopeExit(() => work()); return flag ? query() : 1; }`, "await"),
  ).toContain("return await (flag ? query() : 1);");
});

test("a computed key or a decorator runs in the function around it", () =>
  check(`export function* run(): Generator<1, void, string> {
    /** @scopeExit */ log({ [yield 1]() {} }); // ! guard-jump
    /** @scopeExit */ log({ *own() { yield 1; } });
    log(1);
  }`));

test("a label above a line that starts with a semicolon guards nothing", () =>
  check(`export function run() {
    scopeExit: // ! guard-misplaced
    ;[1].forEach((it) => log(it))
  }`));
