import { expect, test } from "vitest";
import { build, createProgram, emitOf } from "../support/compiler";
import { execute, expand, transpile } from "../support/run";

const ESM = { compilerOptions: { module: "esnext" } };
const REPLACE = { ...ESM, options: { guardErrors: "replace" } };

test("reads as a careful person would write it", () => {
  const source = `export async function transfer(db) {
  const tx = await db.begin();
  /** @scopeSuccess */ { await tx.commit(); }
  /** @scopeFailure */ { await tx.rollback(); }
  await tx.run(debit);
}`;
  expect(transpile(source, REPLACE)).toBe(`export async function transfer(db) {
    const tx = await db.begin();
    try {
        await tx.run(debit);
    }
    catch (error) {
        await tx.rollback();
        throw error;
    }
    await tx.commit();
}
`);
});

test("an exit guard is a bare finally when errors replace each other", () => {
  expect(
    transpile(`export function f() {\n/** @scopeExit */ { close(); }\nreturn work();\n}`, REPLACE).replace(/\s+/g, " "),
  ).toBe("export function f() { try { return work(); } finally { close(); } } ");
});

test("the call form leaves no closure and no import", () => {
  const source = `import { scopeExit, scopeFailure, failsWhen, type MustUse } from "loose-ends/markers";
    export function f() { failsWhen((r: any) => !r.ok); scopeExit(() => a()); const undo = scopeFailure((e) => b(e)); undo.dismiss(); return c(); }`;
  expect(transpile(source, { compilerOptions: { module: "esnext", verbatimModuleSyntax: true } })).not.toMatch(
    /=>|import|scope[A-Z]|failsWhen/,
  );
});

test("every comment is kept once, and no tag", () => {
  const source = `// c1

/*! c21 */
import { scopeExit } from "loose-ends/markers"; // c22
export function f() {
  // c2

  /** c3 @scopeExit */ { /* c4 */ hoisted(); } // c5
  b(); /* c6 */ /** @scopeFailure */ c(); /* c7 */ /** @scopeSuccess */ d(); // c8
  // c9
  scopeExit(/* c10 */ () => /* c11 */ e() /* c12 */); // c13
  scopeExit: /* c14 */ { g(); } // c15
  if (x) { /* c16 */ /** @scopeExit */ h(); i(); // c17
    // c18
  }
  // c19
  function hoisted() { return late; }
  const late = /* c23 */ hoisted;
  // c20
}`;
  for (const code of [transpile(source, ESM), expand(source)!.code]) {
    expect(code.match(/\bc\d+\b/g)?.sort()).toEqual(source.match(/\bc\d+\b/g)?.sort());
    expect(code).not.toMatch(/@scope|scopeExit:/);
  }
});

test("a directive stays first", () => {
  expect(transpile(`export function f() { "use server"; /** @scopeExit */ a(); b(); }`, ESM)).toMatch(
    /\{\s+"use server";/,
  );
});

test("an import after a top-level guard stays at the top level", () => {
  expect(transpile(`/** @scopeExit */ a();\nimport { b, type T } from "b";\nawait b();`, REPLACE)).toMatch(
    /^import \{ b \} from "b";\ntry/,
  );
});

test("a file with no guard gives the same JavaScript", () => {
  const source = `import { scopeExit, type MustUse } from "loose-ends/markers";
    // Mentions scopeExit: and @scopeExit.
    /** @mustUse */ export function f(): MustUse<number> { return 1; }
    f();`;
  expect(build(source)).toEqual(emitOf(createProgram(source)));
});

test("a refused guard throws instead of running", async () => {
  await expect(execute(transpile(`if (1) /** @scopeExit */ log(1);`))).rejects.toThrow(
    /main\.ts:1: .*\[guard-misplaced\]/,
  );
  await expect(execute(transpile(`function f() {\n/** @scopeExit */ { return; } log(1); } f();`))).rejects.toThrow(
    /main\.ts:2: .*\[guard-jump\]/,
  );
});
