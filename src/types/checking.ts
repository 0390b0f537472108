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
  /** Says which nodes will be asked about, so that a checker in another process can be asked once for all. */
  prefetch(list: () => Coming): void;
}

interface Coming {
  /** Calls whose signature and result will be asked for. */
  calls?: readonly ts.Node[];
  /** Names whose symbol will. */
  names?: readonly ts.Node[];
  /** Names whose symbol, and the signatures that it holds, will. */
  functions?: readonly ts.Node[];
}

/** A checker that gains from knowing what is coming. */
interface RemoteChecker {
  prefetch?: Checking["prefetch"];
}

/** Creating the checker binds the files, which gives their nodes parents. It checks nothing yet. */
export function createChecking(ts: TypeScript, program: ts.Program): Checking {
  const checker: ts.TypeChecker & RemoteChecker = program.getTypeChecker();
  return { ts, program, checker, memory: new Map(), prefetch: checker.prefetch ?? (() => undefined) };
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
