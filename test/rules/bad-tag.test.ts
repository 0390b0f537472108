import { expect, test } from "vitest";
import { check, fixed } from "../support/compiler";

test("near misses, wrong styles and tags that can do nothing", () =>
  check(`
    /** @mustUsed */ export function a() { return 1; } // ! bad-tag
    /* @mustUse */ export function b() { return 1; } // ! bad-tag
    /** @mustUse */ export function c() {} // ! bad-tag
    /** @mustUse */ export const d = (): never => { throw 0; }; // ! bad-tag
    /** @mustUse */ export const e = 1; // ! bad-tag
    /** @mustUse */ export namespace F { export const x = 1; } // ! bad-tag
    /** @mustUseAll */ export function g() { return 1; } // ! bad-tag
    /** @mustUse @mayDiscard */ export function h() { return 1; } // ! bad-tag
    export function i(): 1;
    /** @mustUse */ export function i() { return 1; } // ! bad-tag
    /** @mustConsume clsoe */ export class J { close() {} } // ! bad-tag
    /** @mustConsume */ export class K {} // ! bad-tag
    /** @consumes txn */ export function l(tx: J) { tx.close(); } // ! bad-tag
    /** @writeOnly nothing */ export function m(list: 1[]) { list.push(1); } // ! bad-tag
    export function n() {
      /** @scopeFail */ { log(1); } // ! bad-tag
      /** @scope(exit) */ { log(1); } // ! bad-tag
      scopeExti: { log(1); } // ! bad-tag TS7028
      log(1); /** @scopeExit */ // ! bad-tag
      log(/** @scopeExit */ 1); // ! bad-tag
      /** @scopeExit @scopeFailure */ log(1); // ! bad-tag
      /** @scopeExit */ // ! bad-tag
    }`));

test("a guard that does not call its function draws a warning", () => {
  const findings = check(`
    import { scopeExit } from "loose-ends/markers";
    declare const conn: { close(): void; stop?: () => void; height: number; done: Promise<void> }, close: () => void;
    export async function uncalled() {
      /** @scopeExit */ () => close(); // ! bad-tag
      /** @scopeFailure */ async () => { close(); }; // ! bad-tag
      /** @scopeSuccess */ (function () { close(); }); // ! bad-tag
      /** @scopeExit */ { log(1); close; } // ! bad-tag
      /** @scopeExit */ conn.stop && conn.stop; // ! bad-tag
      /** @scopeExit */ await conn.close; // ! bad-tag
      /** @scopeExit */ conn.close.bind(conn); // ! discarded-result
      scopeExit(() => conn.close); // ! bad-tag
      scopeExit(() => () => close()); // ! bad-tag
      log(2);
    }
    export async function called() {
      /** @scopeExit */ (() => close())();
      /** @scopeExit */ conn.stop && conn.stop();
      /** @scopeExit */ conn.stop = () => close();
      /** @scopeExit */ conn.height;
      /** @scopeExit */ await conn.done;
      scopeExit(() => conn.close());
      log(2);
    }`);
  expect(new Set(findings.filter(({ rule }) => rule === "bad-tag").map(({ severity }) => severity))).toEqual(
    new Set(["warning"]),
  );
});

test("a guard tag that does not count where it stands draws a warning", () => {
  const findings = check(`
    export function meant() {
      /*! @scopeExit */ log(1); // ! bad-tag
      /*! @scopeFailure undo it */ { log(1); } // ! bad-tag
      /* close the file @scopeExit */ log(1); // ! bad-tag
      /* Close the file (@scopeExit). */ log(1); // ! bad-tag
      /* Close the file.
       * @scopeExit */ log(1); // ! bad-tag
      log(1); /* close the file @scopeExit */ // ! bad-tag
    }
    export function mentioned() {
      /** @scopeExit */ log(0); // close the file @scopeExit
      // /** @scopeExit */ log(0);
      // // @scopeExit
      // A @scopeExit would run too late here.
      // TODO: use @scopeExit
      // Too early for \`@scopeExit\`
      log(1);
      // Closes the file @scopeExit
      /** @scopeExit */ log(2);
      // Opened here, closed @scopeExit
      const file = 1;
      log(file);
    }`);
  expect(new Set(findings.map(({ severity }) => severity))).toEqual(new Set(["warning"]));
});

test("other tools' tags, and mentions, are left alone", () =>
  check(`
    /** @scope request @use it @see other @consumer queue @readonly @scoped @scope(edit) */ export function a() {}
    /** @consumes application/json */ export function b(body: string) { log(body); }
    /** @consumes json */ export function c(request: string) { log(request); }
    export interface D { /** @writeOnly */ password: string; /** @writeOnly true */ pin: string }
    /** Write to me@mustUse.example, or see \`@mustUse\` and {@link @mustUse}.
     * \`\`\`
     * @mustUse
     * \`\`\`
     */
    export function e() {}
    // Not a tag: @mustUse
    // /** @mustUse */
    export function f() { log("/** @mustUsed */"); }`));

test("a mistake in a dependency is not the user's", () =>
  check({
    "node_modules/dep/index.d.ts": `/** @mustUsed */ export function a(): number; /** @mustUse */ export function b(): void;`,
    "main.ts": `import { a, b } from "dep"; a(); b();`,
  }));

test("fixes", () => {
  expect(fixed(`/** @mustUsed why */ function f() { return 1; }`, "spelling")).toBe(
    `/** @mustUse why */ function f() { return 1; }`,
  );
  expect(fixed(`// @mustUse why\nfunction f() { return 1; }`, "spelling")).toBe(
    `/** @mustUse why */\nfunction f() { return 1; }`,
  );
});
