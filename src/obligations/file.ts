import type ts from "typescript";
import type { Marks } from "../context";
import { flowAround } from "../flow/graph";
import { mayHold } from "../prefilter/inventory";
import { mayHaveDuties, mayHaveMarkedTypes, mayStartDuty } from "../prefilter/starts";
import { dutyOfType, type Duty } from "../specs/owed-values";
import type { Invocation } from "../syntax/expressions";
import { lazy, memoize } from "../syntax/memo";
import { nodesOf } from "../syntax/nodes";
import { typeAt } from "../types/shapes";
import { findLeak, type Leak } from "./checks/leaks";
import { isOwed } from "./checks/owed";
import type { Throws } from "./checks/throws";
import { traceObligation, type Obligation } from "./obligation";
import { dutyOfCall, markedDutyOf } from "./starts/calls";
import { dutiesOfCallbacks, dutyOfParameter } from "./starts/parameters";
import type { Following } from "./tracking/effects";

interface Start {
  node: Invocation | ts.ParameterDeclaration;
  following: Following;
}

/** The duties of one file, and their leaks, shared by the rules that need them. */
export interface Paths {
  starts(): Start[];
  /** Every value that is followed through its function, owed or not, and each parameter of a marked type. */
  followed(): Obligation[];
  obligations(): Obligation[];
  /** A path that loses the value by what is written. */
  writtenLeakOf(obligation: Obligation): Leak | undefined;
  /** A path that loses it after a throw that is not written. */
  thrownLeakOf(obligation: Obligation, throws: "all" | "waits"): Leak | undefined;
}

function startsIn(marks: Marks, file: ts.SourceFile): Start[] {
  const { ts } = marks;
  const starts: Start[] = [];
  const add = (node: Start["node"], duty: Duty | undefined): void => {
    if (duty) starts.push({ node, following: { marks, flow: flowAround(marks, file), duty } });
  };
  if (!mayHaveDuties(marks)) return starts;
  const { invocations, functions } = nodesOf(ts, file);
  for (const call of invocations) {
    if (!mayStartDuty(marks, call)) continue;
    const duty = dutyOfCall(marks, call);
    add(call, duty);
    for (const given of dutiesOfCallbacks(marks, call, duty)) add(given.parameter, given.duty);
  }
  for (const { parameters } of mayHold(marks, "consumes") ? functions : [])
    for (const parameter of parameters)
      if (!starts.some(({ node }) => node === parameter)) add(parameter, dutyOfParameter(marks, parameter));
  return starts;
}

/** The first questions about the calls that may start a duty. */
export function piecesOfStarts(marks: Marks, file: ts.SourceFile): (() => unknown)[] {
  const { ts } = marks;
  const calls = mayHaveDuties(marks) ? nodesOf(ts, file).invocations : [];
  return calls
    .filter((call) => ts.isNewExpression(call) || mayStartDuty(marks, call))
    .map((call) => () => mayStartDuty(marks, call) && markedDutyOf(marks, call));
}

function lentIn(marks: Marks, file: ts.SourceFile, starts: Start[]): Obligation[] {
  const { functions } = nodesOf(marks.ts, file);
  const parameters = mayHaveMarkedTypes(marks)
    ? functions.flatMap((it) => it.parameters.filter(({ type }) => type))
    : [];
  return parameters.flatMap((parameter) => {
    const duty = starts.some(({ node }) => node === parameter)
      ? undefined
      : dutyOfType(marks, typeAt(marks, parameter));
    return (
      (duty && !duty.isPromised && traceObligation({ marks, flow: flowAround(marks, file), duty }, parameter)) || []
    );
  });
}

function usualThrowsOf({ duty }: Obligation): Throws {
  return duty.isLenient ? "work" : "all";
}

export function createPaths(marks: Marks, file: ts.SourceFile): Paths {
  const starts = lazy(() => startsIn(marks, file));
  const traced = lazy(() => starts().flatMap(({ node, following }) => traceObligation(following, node) ?? []));
  const followingOf = ({ duty }: Obligation): Following => ({ marks, flow: flowAround(marks, file), duty });
  return {
    starts,
    followed: lazy(() => [...traced(), ...lentIn(marks, file, starts())]),
    obligations: lazy(() => traced().filter((it) => isOwed(followingOf(it), it))),
    writtenLeakOf: memoize((it: Obligation) => findLeak(marks, it, { unwinding: false, throws: usualThrowsOf(it) })),
    thrownLeakOf: (it, throws) => findLeak(marks, it, { unwinding: true, throws }),
  };
}
