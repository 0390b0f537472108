import type ts from "typescript";
import type { Range } from "./ranges";

/** What is known of `subject` on one side of a branch. */
export interface Test {
  subject: ts.Expression;
  /** `armed` is asked of a guard's handle, and `iterated` of what a loop takes its next element from. */
  is: "truthy" | "nullish" | "armed" | "iterated" | { equalTo: ts.Expression };
  holds: boolean;
}

/** What a step says about one expression. */
export interface Claim {
  /** The same for expressions that have the same value as long as nothing is written. */
  key: string;
  subject: ts.Node;
  range: Range;
}

/** A value that is put in a variable or a property. */
export interface Write {
  key: string;
  /** What is assigned whole. Nothing for a part of a pattern, an increment, or a variable that starts empty. */
  value?: ts.Expression | undefined;
  /** What the value is computed from. */
  source?: ts.Expression | undefined;
  range: Range;
}

/** A node of a function's flow graph. Code in a `finally` or a guard has one for each way into it. */
export interface Step {
  /**
   * - `enter`: control reaches `node`, and nothing has happened yet.
   * - `done`: `node` has been evaluated.
   * - `assume`: one side of a branch.
   * - `jump`: a written `return`, `throw`, `break` or `continue`.
   * - `throws`: the call, `await` or `yield` at `node` does not come back.
   * - `fault`: the same for a read or an operator, which seldom throws.
   * - `turn`: the loop at `node` goes round again.
   * - `catch`: a `catch` clause takes over.
   * - `verdict`: `failsWhen` decides on a returned value.
   * - `exit`: the function is left.
   */
  kind: "enter" | "done" | "assume" | "jump" | "throws" | "fault" | "turn" | "catch" | "verdict" | "exit";
  node: ts.Node;
  test?: Test;
  /** Whether control is here only because something threw that is not written as a `throw`. */
  unwinding: boolean;
  /** Built on first use, so that no depth of source code deepens the call stack. */
  next(): Step[];
  /** Kept by `claimOf` and `writesAt`. */
  claim?: Claim;
  writes?: Write[];
}

/**
 * A way to leave a statement early. `failure` is a `return` that `failsWhen` counts as one, `unwind` a throw
 * that is not written as one, and `close` the caller closing a generator at a `yield`.
 */
export type Leaving =
  { by: "return" | "failure" | "throw" | "unwind" | "close" } | { by: "break" | "continue"; target: ts.Node };

/** What lies around the code that is being turned into steps. */
export interface Frame {
  leave(leaving: Leaving): Step;
  unwinding: boolean;
  /** Whether a `return` here is subject to `failsWhen`. */
  testsReturns: boolean;
  /** Whether any code of the function runs after a throw from here. */
  catches: boolean;
}

export function createStep(
  kind: Step["kind"],
  node: ts.Node,
  { unwinding }: Pick<Frame, "unwinding">,
  expand: () => Step[],
  test?: Test,
): Step {
  let next: Step[] | undefined;
  return { kind, node, test, unwinding, next: () => (next ??= expand()) };
}

export function assume(test: Test, frame: Frame, next: Step, node: ts.Node = test.subject): Step {
  return createStep("assume", node, frame, () => [next], test);
}

/** The step for `node` not coming back. */
export function throwsAt(node: ts.Node, frame: Frame): Step {
  return createStep("throws", node, frame, () => [frame.leave({ by: "unwind" })]);
}
