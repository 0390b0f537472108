import type ts from "typescript";
import { recall, takeSlot, type Answers, type Memory } from "../syntax/memo";
import type { TypeScript } from "../syntax/typescript";

/** Which quick tests pay: `types` where the compiler has checked a file before we see it, and else `names`. */
export type Shortcuts = "types" | "names" | "none";

/** What a question about types is given. Only this folder touches `checker`, or looks inside a type, symbol or signature. */
export interface Checking {
  ts: TypeScript;
  program: ts.Program;
  checker: ts.TypeChecker;
  shortcuts: Shortcuts;
  /** The answers so far. They die with the program. */
  memory: Memory;
  /**
   * Only a checker in another process has this. It does some work in vain, to learn its questions and ask them together.
   * Each piece may be stopped by a throw and started again.
   */
  rehearse?: ((work: readonly (() => unknown)[]) => void) | undefined;
}

/** Creating the checker binds the files, which gives their nodes parents. It checks nothing yet. */
export function checkerOf(program: ts.Program): Pick<Checking, "checker" | "rehearse"> {
  const checker: ts.TypeChecker & Pick<Checking, "rehearse"> = program.getTypeChecker();
  return { checker, rehearse: checker.rehearse };
}

/** Remembers one fact for each program. */
export function oncePerProgram<Context extends Checking, Fact extends object | boolean>(
  compute: (context: Context) => Fact,
): (context: Context) => Fact {
  const slot = takeSlot();
  return (context) => (context.memory[slot] ??= compute(context)) as Fact; // Only this fills the slot.
}

/** Remembers each answer for each program. A question that leads back to itself gets `undefined`. */
export function perProgram<Context extends Checking, Key, Value>(
  compute: (context: Context, key: Key) => Value | undefined,
): (context: Context, key: Key) => Value | undefined {
  const answersIn = oncePerProgram((): Answers<Key, Value> => new Map());
  return (context, key) => recall(answersIn(context), compute, context, key);
}
