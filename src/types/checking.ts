import type ts from "typescript";
import { memoize } from "../syntax/memo";
import type { TypeScript } from "../syntax/typescript";

/** What a question about types is given. Only this folder touches `checker`, or looks inside a type, symbol or signature. */
export interface Checking {
  ts: TypeScript;
  program: ts.Program;
  checker: ts.TypeChecker;
  /** The answers so far, by question. They die with the program. */
  memory: Map<unknown, unknown>;
  /**
   * Only a checker in another process has this. It does some work in vain, to learn its questions and ask them together.
   * Each piece may be stopped by a throw and started again.
   */
  rehearse?: ((work: readonly (() => unknown)[]) => void) | undefined;
}

/** Creating the checker binds the files, which gives their nodes parents. It checks nothing yet. */
export function createChecking(ts: TypeScript, program: ts.Program): Checking {
  const checker: ts.TypeChecker & Pick<Checking, "rehearse"> = program.getTypeChecker();
  return { ts, program, checker, memory: new Map(), rehearse: checker.rehearse };
}

/** Remembers one fact for each program. */
export function oncePerProgram<Context extends Checking, Fact>(
  compute: (context: Context) => Fact,
): (context: Context) => Fact {
  return (context) => {
    const { memory } = context;
    let fact = memory.get(compute);
    if (fact === undefined && !memory.has(compute)) memory.set(compute, (fact = compute(context)));
    // What is filed under `compute` came from it.
    return fact as Fact;
  };
}

/** Remembers each answer for each program. A question that leads back to itself gets `undefined`. */
export function perProgram<Context extends Checking, Key, Value>(
  compute: (context: Context, key: Key) => Value | undefined,
): (context: Context, key: Key) => Value | undefined {
  const answersIn = oncePerProgram((context: Context) => memoize((key: Key) => compute(context, key)));
  return (context, key) => answersIn(context)(key);
}
