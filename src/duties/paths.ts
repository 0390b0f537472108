import type ts from "typescript";
import { createReasoner } from "../flow/facts";
import { createFlow, type Flow } from "../flow/graph";
import type { FileGuards } from "../guards/guard";
import { mayHaveDuties, mayHold } from "../shortcuts/inventory";
import type { Marks } from "../marks/marks";
import { lazy, memoize } from "../syntax/memo";
import { nodesOf } from "../syntax/nodes";
import { neverReturns } from "../types/calls";
import { createDoubts } from "./doubts";
import { dutyOfCall, dutyOfParameter } from "./duty";
import { findLeak, type Leak } from "./leaks";
import { traceObligation, type Obligation } from "./obligation";

/** The flow analysis of one file, shared by the rules that need it. */
export interface Paths extends Flow {
  obligations(): Obligation[];
  /** A path that loses the value by what is written. */
  writtenLeakOf(obligation: Obligation): Leak | undefined;
  /** A path that loses it because a call, `await` or `yield` throws. */
  unwindingLeakOf(obligation: Obligation): Leak | undefined;
}

export function createPaths(marks: Marks, file: ts.SourceFile, guards: FileGuards): Paths {
  const { ts } = marks;
  const flow = createFlow(ts, file, guards, (call) => neverReturns(marks, call));
  const reasoner = lazy(() => createReasoner(flow, marks));
  const obligations = lazy(() => {
    if (!mayHaveDuties(marks)) return [];
    const { invocations, functions } = nodesOf(ts, file);
    const parameters = mayHold(marks, "consumes") ? functions.flatMap((it) => it.parameters) : [];
    return [...invocations, ...parameters].flatMap((start) => {
      const duty = ts.isParameter(start) ? dutyOfParameter(marks, start) : dutyOfCall(marks, start);
      return (duty && traceObligation(flow, marks, duty, start)) ?? [];
    });
  });
  const leakOf = (obligation: Obligation, unwinding: boolean): Leak | undefined =>
    findLeak({ flow, reasoner: reasoner(), obligation, isInDoubt: createDoubts(flow, marks, obligation), unwinding });
  return {
    ...flow,
    obligations,
    writtenLeakOf: memoize((obligation: Obligation) => leakOf(obligation, false)),
    unwindingLeakOf: (obligation) => leakOf(obligation, true),
  };
}
