import fc from "fast-check";
import { expect, test } from "vitest";
import { applyEdits, findingsOf } from "../support/compiler";
import { runs, TIMEOUT } from "../support/property";
import { execute, transpile } from "../support/run";

const PRELUDE = `let events: string[] = [], faults = 0;
  function step(name: string) { events.push(name); const fails = faults & 1; faults >>= 1; if (fails) throw new Error(name); return name; }
  async function wait(name: string) { await 0; return step(name); }
  class Plain { close() { events.push("undo"); } }
  /** @mustConsume commit rollback */ class Tx { commit() { events.push("undo"); } rollback() { events.push("undo"); } }
  function other(name: string) { return { [Symbol.dispose]() { events.push(name); } }; }\n`;

/** How each kind opens, ends, and gives up. */
const KINDS = [
  ["const it = new Plain();", "it.close();", "it.close();"],
  ["const it = new Tx();", "it.commit();", "it.rollback();"],
];
const STATEMENTS = [
  `step("N");`,
  `await wait("N");`,
  `const vN = step("N"); // N`,
  `if (TEST) return "N";`,
  `if (TEST) throw new Error("N");`,
  `if (TEST) return wait("N");`,
  `if (TEST) {\n GIVE_UP\n return "N";\n }`,
  `if (TEST) {\n GIVE_UP\n return step("N");\n }`,
  `try {\n await wait("N");\n } catch (error) {\n GIVE_UP\n throw error;\n }`,
  `try {\n if (TEST) {\n GIVE_UP\n return "N";\n }\n } finally {\n step("N");\n }`,
  `using uN = other("N");`,
];
const TAILS = ["", `return "end";`, `step("after");`, `return step("after");`, `return answer.length;`];

test.each([
  ["finally", {}],
  ["guard", { transform: "loose-ends" }],
])(
  "after the %s fix, a run that cleaned up is as it was, and any other cleans up once",
  async (id, options) => {
    const shape = fc.tuple(
      fc.constantFrom(...KINDS),
      fc.array(fc.constantFrom(...STATEMENTS), { minLength: 1, maxLength: 4 }),
      fc.constantFrom(...TAILS),
      fc.constantFrom("\n  ", "\n\t"),
    );
    const functions = fc.sample(shape, runs(120)).map(([[open, end, giveUp], statements, tail, lineBreak], index) => {
      const body = statements.map((it, at) =>
        it.replaceAll("GIVE_UP", giveUp).replaceAll("TEST", `input[${at}]`).replaceAll("N", String(at)),
      );
      return `async function f${index}(input: boolean[]) {${["", open, `const answer = await "text";`, ...body, end, tail].join(lineBreak)}\n}`;
    });
    const driver = `export const done = (async () => { for (const run of [${functions.map((_, index) => `f${index}`).join()}]) for (let bits = 0; bits < 256; bits++) {
      events = []; faults = bits >> 4;
      const outcome = await run([0, 1, 2, 3].map((bit) => !!(bits & (1 << bit)))).catch((error) => "threw" + error.message);
      await wait("idle").catch(() => 0); log([outcome, ...events.filter((it) => it !== "idle")].join());
    } })();`;
    const source = [PRELUDE, ...functions, driver].join("\n");
    const findings = findingsOf(source, { options });
    const fixes = findings.flatMap((it) => it.fixes.filter((fix) => fix.id === id));
    const edits = fixes.flatMap((fix) => fix.edits).sort((one, other) => one.start - other.start);
    const mended = applyEdits(source, edits);
    const [before, after] = [await execute(transpile(source)), await execute(transpile(mended))].map((it) =>
      it.split(" "),
    );
    const wrong = functions.flatMap((code, index) => {
      const [start, end] = [source.indexOf(code), source.indexOf(code) + code.length];
      const isFixed = edits.some((edit) => start <= edit.start && edit.start < end);
      const differs = (run: string, at: number) => {
        const now = after[index * 256 + at];
        return run.includes("undo")
          ? now !== run
          : now.split("undo").length !== 2 || now.split(",")[0] !== run.split(",")[0];
      };
      return isFixed && before.slice(index * 256, (index + 1) * 256).some(differs) ? [code] : [];
    });
    expect(before).toHaveLength(functions.length * 256);
    expect(fixes.length).toBeGreaterThan(functions.length / 3);
    expect(wrong).toEqual([]);
    expect(findingsOf(mended, { options })).toHaveLength(findings.length - fixes.length);
  },
  TIMEOUT,
);
