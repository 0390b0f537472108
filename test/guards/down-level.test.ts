import { expect, test } from "vitest";
import { execute, MARKERS, outputsOf } from "../support/run";

async function printsOnEs5(source: string, expected: string) {
  for (const code of outputsOf(source, { compilerOptions: { target: "es5" } }))
    expect(await execute(code), code).toBe(expected);
}

test("an async function lets the real error out", () =>
  printsOnEs5(
    `async function save() {
      /** @scopeExit */ log("close");
      /** @scopeFailure */ log("rollback");
      await Promise.reject("full");
    }
    export const done = save().catch(log);`,
    "rollback close full",
  ));

test("a generator lets the real error out", () =>
  printsOnEs5(
    `function* rows() { /** @scopeFailure */ log("rollback"); yield 1; throw "full"; }
    const it = rows();
    try { it.next(); it.next(); } catch (error) { log(error); }`,
    "rollback full",
  ));

test("a scoped value is rolled back", () =>
  printsOnEs5(
    `import { scoped } from "loose-ends/markers";
    async function save() {
      const tx = await scoped({ scopeFailure(error: unknown) { log("rollback", error); } });
      await Promise.reject("full");
    }
    export const done = save().catch(log);`,
    "rollback full full",
  ));

test("the parameter of failsWhen leaves another variable of its name alone", () =>
  printsOnEs5(
    `${MARKERS}
    const outcome = "outer";
    function save() {
      failsWhen((outcome: boolean) => !outcome);
      /** @scopeFailure */ log(outcome);
      return false;
    }
    save();`,
    "outer",
  ));

test("in a System module, a function after a guard still sees the module's names", async () => {
  const source = `/** @scopeExit */ log("close");
    const fixed = 1;
    let changing = 2;
    function show() { log(fixed, changing++); }
    show();`;
  for (const code of outputsOf(source, { compilerOptions: { module: "system" } }))
    expect(await execute(code), code).toBe("1 2 close");
});
