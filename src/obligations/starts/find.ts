// All the places of a file at which something comes to be owed.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { mayHold } from "../../prefilter/inventory";
import { mayHaveMarkedTypes, mayHaveObligations, mayStartObligation } from "../../prefilter/starts";
import { owedValueOf } from "../../specs/owed-values";
import type { Invocation } from "../../syntax/expressions";
import { nodesOf } from "../../syntax/nodes";
import { typeAt } from "../../types/shapes";
import { valuesGivenBy } from "./calls";
import { startInLoop, startInMap } from "./elements";
import { startInCallback, startInThen, startsOmittedBy, valueTakenBy } from "./parameters";
import type { Start } from "./start";

function startsAt(context: ProgramContext, node: Invocation): Start[] {
  const { ts } = context;
  const own = valuesGivenBy(context, node).flatMap((value) => [
    { node, value },
    startInThen(ts, node, value),
    startInMap(context, node, value),
  ]);
  return [...own, startInCallback(context, node)].filter((it) => !!it);
}

export function startsIn(context: ProgramContext, file: ts.SourceFile): Start[] {
  const { ts } = context;
  if (!mayHaveObligations(context)) return [];
  const { invocations, functions, variables } = nodesOf(ts, file);
  const starts = invocations
    .filter((call) => mayStartObligation(context, call))
    .flatMap((call) => startsAt(context, call));
  const known = new Set<ts.Node>(starts.map(({ node }) => node));
  for (const owner of mayHold(context, "consumes") ? functions : []) {
    for (const node of owner.parameters) {
      const value = known.has(node) ? undefined : valueTakenBy(context, node);
      if (value) starts.push({ node, value });
    }
    if (!known.has(owner)) starts.push(...startsOmittedBy(context, owner));
  }
  const elements = mayHaveMarkedTypes(context)
    ? [...variables, ...functions.flatMap((it) => it.parameters.slice(0, 1))]
    : [];
  return [...starts, ...elements.flatMap((it) => startInLoop(context, it) ?? [])];
}

/** The parameters of a marked type, which their functions have only borrowed. */
export function loansIn(context: ProgramContext, file: ts.SourceFile, starts: readonly Start[]): Start[] {
  const known = new Set<ts.Node>(starts.map(({ node }) => node));
  const functions = mayHaveMarkedTypes(context) ? nodesOf(context.ts, file).functions : [];
  return functions
    .flatMap(({ parameters }) => parameters.filter((it) => it.type && !known.has(it)))
    .flatMap((node) => {
      const value = owedValueOf(context, typeAt(context, node));
      return value && !value.isPromised ? { node, value } : [];
    });
}

/** The first questions about the calls that may start an obligation. */
export function piecesOfStarts(context: ProgramContext, file: ts.SourceFile): (() => unknown)[] {
  const { ts } = context;
  const calls = mayHaveObligations(context) ? nodesOf(ts, file).invocations : [];
  return calls
    .filter((call) => ts.isNewExpression(call) || mayStartObligation(context, call))
    .map((call) => () => mayStartObligation(context, call) && valuesGivenBy(context, call));
}
