import fc from "fast-check";
import { expect, test } from "vitest";
import { compile } from "../support/compiler";
import { runs, TIMEOUT } from "../support/property";

type Step =
  | { is: "assign" | "probe" | "return" | "throw" }
  | { is: "block" | "maybe" | "loop" | "catch" | "scopeExit" | "scopeSuccess" | "scopeFailure"; body: Step[] };

const { steps } = fc.letrec<{ steps: Step[]; step: Step }>((tie) => ({
  steps: fc.array(tie("step"), { minLength: 1, maxLength: 4, depthIdentifier: "depth" }),
  step: fc.oneof(
    { maxDepth: 3, depthIdentifier: "depth" },
    fc.record({ is: fc.constantFrom("assign", "assign", "assign", "probe", "probe", "return", "throw") }),
    fc.record({ is: fc.constantFrom("block", "maybe", "loop", "catch"), body: tie("steps") }),
    fc.record({ is: fc.constantFrom("scopeExit", "scopeSuccess", "scopeFailure"), body: tie("steps") }),
  ),
}));

const VALUES = [0, 1, 2, 3, 4];

/**
 * With guards, or by hand. A probe has one line for each value, which is a type error if the variable may hold it.
 * By hand, a success guard follows the rest of its block, so nothing returns past one; other tests have that.
 * No guard has a loop, a test or a guard in it: in a `finally`, the compiler's own answer there depends on the order of its checks.
 */
function print(root: Step[], byHand: boolean) {
  let id = 0;
  const list = (all: Step[], mayReturn: boolean, isInGuard = false): string => {
    const [step, ...others] = all;
    if (!step) return "";
    const own = id++;
    const rest = (returns = mayReturn) => list(others, returns, isInGuard);
    if (step.is === "assign") return `v = ${own % VALUES.length}; ${rest()}`;
    if (step.is === "probe") return `${VALUES.map((it) => `\nnot<${it}>()(v); // ${own} ${it}\n`).join("")}${rest()}`;
    if (step.is === "return") return `${mayReturn ? "if (flag()) return;" : ""} ${rest()}`;
    if (step.is === "throw") return `${isInGuard ? "" : "if (flag()) throw 0;"} ${rest()}`;
    const guards = step.is.startsWith("scope");
    const body = `{ ${list("body" in step ? step.body : [], mayReturn && !guards, isInGuard || guards)} }`;
    if (step.is === "block" || (guards && isInGuard)) return `${body} ${rest()}`;
    if (step.is === "maybe") return `${isInGuard ? "" : "if (flag())"} ${body} ${rest()}`;
    if (step.is === "loop") return `${isInGuard ? "" : "while (flag())"} ${body} ${rest()}`;
    if (step.is === "catch") return `try ${body} catch { ${list([{ is: "probe" }], false)} } finally {} ${rest()}`;
    const after = rest(mayReturn && step.is !== "scopeSuccess");
    if (!byHand) return `\n/** @${step.is} */ ${body} ${after}`;
    if (step.is === "scopeExit") return `try { ${after} } finally ${body}`;
    return step.is === "scopeSuccess"
      ? `{ ${after} } ${body}`
      : `try { ${after} } catch (e) { ${body} throw e; } finally {}`;
  };
  return `declare function flag(): boolean;
    declare function not<No>(): <T extends number>(value: T, ...none: No extends T ? [never] : []) => void;
    export function run() { let v: ${VALUES.join(" | ")} = 0; ${list(root, true)} }`;
}

test(
  "the type errors are those of the try/catch/finally that one would write by hand",
  () => {
    const { numRuns, seed } = runs(300);
    const samples = fc.sample(fc.tuple(steps, steps), { numRuns, seed }).map((parts) => parts.flat());
    const files = samples.flatMap((it, index) => [
      [`guarded${index}.ts`, print(it, false)],
      [`hand${index}.ts`, print(it, true)],
    ]);
    const { program, errorsIn: typeErrorsIn } = compile(Object.fromEntries(files));
    const byName = new Map(program.getSourceFiles().map((file) => [file.fileName.split("/").at(-1), file]));
    const errorsIn = (name: string) =>
      typeErrorsIn(byName.get(name)!)
        .map(({ file, start, code }) => `${code} ${/\/\/ .*/.exec(file!.text.slice(start))?.[0]}`)
        .sort();
    let count = 0;
    for (const [index, sample] of samples.entries()) {
      const expected = errorsIn(`hand${index}.ts`);
      expect(errorsIn(`guarded${index}.ts`), print(sample, false).replace(/\nnot<[1-4].*\n/g, "")).toEqual(expected);
      count += expected.length;
    }
    expect(count).toBeGreaterThan(samples.length);
  },
  TIMEOUT,
);
