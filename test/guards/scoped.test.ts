import { expect, test } from "vitest";
import { check, findingsOf, fixed } from "../support/compiler";
import { prints, transpile } from "../support/run";

const IMPORT = `import { failsWhen, scoped, type Scoped } from "loose-ends/markers";\n`;
const TYPES = `${IMPORT}/** @mustConsume */ interface Batch { add(): void; load(): Promise<1>; scopeSuccess(): void; scopeFailure(error: Error): void }
declare function batch(): Batch; declare function slow(): { scopeExit?(): void; scopeSuccess(): Promise<void> } | undefined;
declare function later(): Promise<Batch>;\n`;

test("a commit that throws is rolled back, and a nullish value does nothing", () =>
  prints(
    `${IMPORT}const tx = (refuses: boolean): Scoped => ({
      scopeSuccess() { log("commit"); if (refuses) throw "refused"; },
      scopeFailure(error: unknown) { log("rollback:" + error); },
      scopeExit() { log("release"); },
    });
    function work(refuses: boolean) { const _none = scoped(undefined); const _tx = scoped(tx(refuses)); return 1; }
    work(false);
    try { work(true); } catch (error) { log("caught:" + error); }`,
    "commit release commit rollback:refused release caught:refused",
  ));

test("under failsWhen it is handed the result, and an earlier closure may name it", () =>
  prints(
    `${IMPORT}function run() {
      failsWhen((n: number) => n < 0);
      const peek = () => log(tx.name);
      /** @scopeExit */ peek();
      const tx = scoped({ name: "tx", scopeFailure(result: unknown) { log(this.name, result); } });
      return -1;
    }
    run();`,
    "tx -1 tx",
  ));

test("it allocates nothing", () => {
  const code = transpile(`${IMPORT}export function f(v) { const it = scoped(v); return work(it); }`, {
    compilerOptions: { module: "esnext" },
    options: { guardErrors: "replace" },
  });
  expect(code).not.toMatch(/=>|\[|new |= \{|scoped|function [^f]/);
});

test("it stands only as the whole initialiser of one constant", () =>
  check(`${TYPES}export function a() { return scoped(batch()); } // ! guard-misplaced
    export function b() { let it = scoped(batch()); it.add(); } // ! guard-misplaced
    export function c() { const { add } = scoped(batch()); add(); } // ! guard-misplaced
    export function d() { const it = scoped(batch()), n = 1; log(it, n); } // ! guard-misplaced
    export function e() { for (const it = scoped(batch()); ;) it.add(); } // ! guard-misplaced
    export function f() { log([null].map(scoped)); } // ! guard-misplaced
    export function g() { const it = (scoped(batch()) as Batch)!; }
    export function* h(): Generator<1, void, Batch> { const it = scoped(yield 1); it.add(); }
    export function i() { const it = scoped({ close() {} }); } // ! TS2353
    export const j = scoped(batch()); // ! guard-misplaced`));

test("it finishes an obligation, and drops no promise", () => {
  check(`${TYPES}export function a() { const it = batch(); it.add(); } // ! unconsumed
    export function b() { const first = batch(); const it = scoped(first); it.add(); }
    export async function c() { const it = await scoped(later()); it.add(); }
    export async function d() { const it = scoped(slow()); } // ! guard-unawaited
    export async function e() { const it = scoped(later()); } // ! guard-unawaited
    export async function f() { const it = await scoped(slow()); }
    export async function g() { const it = scoped(await later()); return it.load(); } // ! guard-outlived`);
  expect(findingsOf(`${TYPES}batch();`)[0].remedy).toContain("scoped(…)");
  expect(fixed(`${TYPES}export async function f() { const it = scoped(slow()); }`, "await")).toContain(
    "= await scoped(",
  );
});
