import type ts from "typescript";
import type { ProgramContext } from "../context";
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
export interface FileObligations {
  starts(): Start[];
  /** Every value that is followed through its function, owed or not, and each parameter of a marked type. */
  followed(): Obligation[];
  obligations(): Obligation[];
  /** A path that loses the value by what is written. */
  writtenLeakOf(obligation: Obligation): Leak | undefined;
  /** A path that loses it after a throw that is not written. */
  thrownLeakOf(obligation: Obligation, throws: "all" | "waits"): Leak | undefined;
}

function startsIn(context: ProgramContext, file: ts.SourceFile): Start[] {
  const { ts } = context;
  const starts: Start[] = [];
  const add = (node: Start["node"], duty: Duty | undefined): void => {
    if (duty) starts.push({ node, following: { context, flow: flowAround(context, file), duty } });
  };
  if (!mayHaveDuties(context)) return starts;
  const { invocations, functions } = nodesOf(ts, file);
  for (const call of invocations) {
    if (!mayStartDuty(context, call)) continue;
    const duty = dutyOfCall(context, call);
    add(call, duty);
    for (const given of dutiesOfCallbacks(context, call, duty)) add(given.parameter, given.duty);
  }
  for (const { parameters } of mayHold(context, "consumes") ? functions : [])
    for (const parameter of parameters)
      if (!starts.some(({ node }) => node === parameter)) add(parameter, dutyOfParameter(context, parameter));
  return starts;
}

/** The first questions about the calls that may start a duty. */
export function piecesOfStarts(context: ProgramContext, file: ts.SourceFile): (() => unknown)[] {
  const { ts } = context;
  const calls = mayHaveDuties(context) ? nodesOf(ts, file).invocations : [];
  return calls
    .filter((call) => ts.isNewExpression(call) || mayStartDuty(context, call))
    .map((call) => () => mayStartDuty(context, call) && markedDutyOf(context, call));
}

function lentIn(context: ProgramContext, file: ts.SourceFile, starts: Start[]): Obligation[] {
  const { functions } = nodesOf(context.ts, file);
  const parameters = mayHaveMarkedTypes(context)
    ? functions.flatMap((it) => it.parameters.filter(({ type }) => type))
    : [];
  return parameters.flatMap((parameter) => {
    const duty = starts.some(({ node }) => node === parameter)
      ? undefined
      : dutyOfType(context, typeAt(context, parameter));
    return (
      (duty && !duty.isPromised && traceObligation({ context, flow: flowAround(context, file), duty }, parameter)) || []
    );
  });
}

function usualThrowsOf({ duty }: Obligation): Throws {
  return duty.isLenient ? "work" : "all";
}

export function obligationsIn(context: ProgramContext, file: ts.SourceFile): FileObligations {
  const starts = lazy(() => startsIn(context, file));
  const traced = lazy(() => starts().flatMap(({ node, following }) => traceObligation(following, node) ?? []));
  const followingOf = ({ duty }: Obligation): Following => ({ context, flow: flowAround(context, file), duty });
  return {
    starts,
    followed: lazy(() => [...traced(), ...lentIn(context, file, starts())]),
    obligations: lazy(() => traced().filter((it) => isOwed(followingOf(it), it))),
    writtenLeakOf: memoize((it: Obligation) => findLeak(context, it, { unwinding: false, throws: usualThrowsOf(it) })),
    thrownLeakOf: (it, throws) => findLeak(context, it, { unwinding: true, throws }),
  };
}
