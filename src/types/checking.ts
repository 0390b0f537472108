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
}

/** Creating the checker binds the files, which gives their nodes parents. It checks nothing yet. */
export function createChecking(ts: TypeScript, program: ts.Program): Checking {
  return { ts, program, checker: program.getTypeChecker(), memory: new Map() };
}

/** Remembers one fact for each program. */
export function oncePerProgram<Context extends Checking, Fact>(
  compute: (context: Context) => Fact,
): (context: Context) => Fact {
  return (context) => {
    const { memory } = context;
    if (!memory.has(compute)) memory.set(compute, compute(context));
    // What is filed under `compute` came from it.
    return memory.get(compute) as Fact;
  };
}

/** Remembers each answer for each program. A question that leads back to itself gets `undefined`. */
export function perProgram<Context extends Checking, Key, Value>(
  compute: (context: Context, key: Key) => Value | undefined,
): (context: Context, key: Key) => Value | undefined {
  const answersIn = oncePerProgram((context: Context) => memoize((key: Key) => compute(context, key)));
  return (context, key) => answersIn(context)(key);
}
