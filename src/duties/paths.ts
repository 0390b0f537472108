import type ts from "typescript";
import { flowAround, type Flow } from "../flow/graph";
import type { Marks } from "../marks/marks";
import { mayHold } from "../shortcuts/inventory";
import { lazy, memoize } from "../syntax/memo";
import { nodesOf } from "../syntax/nodes";
import { findLeak, type Leak } from "./leaks";
import { traceObligation, type Obligation } from "./obligation";
import { dutyOfCall, dutyOfParameter } from "./starts";

/** The duties of one file, and their leaks, shared by the rules that need them. */
export interface Paths extends Flow {
  obligations(): Obligation[];
  /** A path that loses the value by what is written. */
  writtenLeakOf(obligation: Obligation): Leak | undefined;
}

export function createPaths(marks: Marks, file: ts.SourceFile): Paths {
  const { ts } = marks;
  const flow = flowAround(marks, file);
  const obligations = lazy(() => {
    const { invocations, functions } = nodesOf(ts, file);
    const parameters = mayHold(marks, "consumes") ? functions.flatMap((it) => it.parameters) : [];
    return [...invocations, ...parameters].flatMap((start) => {
      const duty = ts.isParameter(start) ? dutyOfParameter(marks, start) : dutyOfCall(marks, start);
      return (duty && traceObligation({ marks, flow, duty }, start)) ?? [];
    });
  });
  return {
    ...flow,
    obligations,
    writtenLeakOf: memoize((obligation: Obligation) => findLeak(flow, obligation, false)),
  };
}
