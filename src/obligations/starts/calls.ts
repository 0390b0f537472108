// The obligations that start when a call returns.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { flowAround } from "../../flow/graph";
import { valuesPutIn } from "../../flow/reads";
import { MAY_DISCARD } from "../../specs/mark";
import { mayGiveOwedValue } from "../../specs/owed-types";
import { asInferred, owedValueOf, valueMarkedBy, verdictOnCallee, type OwedValue } from "../../specs/owed-values";
import { verdictOfFunction } from "../../specs/verdicts";
import { bodyCalledBy } from "../../summaries/bodies";
import { summary } from "../../summaries/engine";
import { returnedBy } from "../../syntax/discards";
import { calleeOf, isAccess, isGenerator, isInvocation, unwrapAwait, type Invocation } from "../../syntax/expressions";
import { declarationCalledBy } from "../../types/calls";
import { typeAt } from "../../types/shapes";
import { disposableMadeBy } from "./disposables";
import { originOfResult } from "./origins";
import { valueOpenedBy } from "./owners";

/** `marked`, which the type of its result has, unless the body of the function shows that it only lends that. */
function unlessLent(context: ProgramContext, call: Invocation, marked: OwedValue): OwedValue[] {
  const body = context.ts.isNewExpression(call) ? undefined : bodyCalledBy(context, call);
  if (typeof body !== "object") return body ? [] : [marked];
  const { is, isGuess } = originOfResult(body.context, body.owner, valuesGivenBy);
  return is === "shared" ? [] : [isGuess ? { ...asInferred(marked), isGuess } : marked];
}

/** The new values that a function of the project gives, if it gives nothing else in their place. */
function passedOnBy(context: ProgramContext, call: Invocation): OwedValue[] {
  const { ts } = context;
  const body = ts.isCallExpression(call) && mayGiveOwedValue(context, call) ? bodyCalledBy(context, call) : undefined;
  if (typeof body !== "object" || body.isWrapped || isGenerator(body.owner)) return [];
  if (ts.findAncestor(call, (it) => it === body.owner)) return [];
  const result = typeAt(context, call);
  return originOfResult(body.context, body.owner, valuesGivenBy).owed.flatMap((inner) => {
    const value = owedValueOf(context, result, inner, inner.path);
    const { type, finishers, isOwner, hasKeptParent } = inner;
    const ofPart = inner.path.length > 0 && { type, finishers, isOwner, isWide: false };
    return value ? asInferred({ ...value, ...ofPart, hasKeptParent, isPassedOn: true }) : [];
  });
}

/** What must be finished once `call` returns. */
export function valuesGivenBy(context: ProgramContext, call: Invocation): OwedValue[] {
  // What `super()` gives is the object itself, which is owed where that is made.
  if (calleeOf(context.ts, call).kind === context.ts.SyntaxKind.SuperKeyword) return [];
  const verdict = verdictOnCallee(context, call);
  const marked = valueMarkedBy(context, call, verdict);
  if (verdict) return marked ? [marked] : [];
  const typed = marked ?? disposableMadeBy(context, call);
  const owned = !typed && context.ts.isNewExpression(call) ? valueOpenedBy(context, call, valuesGivenBy) : undefined;
  const values = typed ? unlessLent(context, call, typed) : owned ? [owned] : passedOnBy(context, call);
  const declaration = values.length > 0 ? declarationCalledBy(context, call) : undefined;
  return declaration && verdictOfFunction(context, declaration) === MAY_DISCARD ? [] : values;
}

/** How sure it is that nothing else holds the object that `value` gives; nothing if something may. */
export function madeAt(context: ProgramContext, value: ts.Expression): "surely" | "likely" | undefined {
  const { ts } = context;
  const call = unwrapAwait(ts, value);
  if (!isInvocation(ts, call)) return undefined;
  if (ts.isNewExpression(call) || valuesGivenBy(context, call).length > 0) return "surely";
  const body = bodyCalledBy(context, call);
  return typeof body === "object" && !body.isWrapped && returnsOnlyNew(body.context, body.owner) ? "likely" : undefined;
}

/** Whether a function returns only what `new` has just made, and nothing else has been given. */
const returnsOnlyNew = summary<ts.FunctionLikeDeclaration, boolean>({
  summarize(context, owner) {
    const { ts } = context;
    const flow = flowAround(context, owner);
    const isNew = (value: ts.Expression): boolean => {
      const variable = flow.localAt(unwrapAwait(ts, value));
      if (!variable) return !!madeAt(context, value);
      const values = ts.isVariableDeclaration(variable.name.parent) ? valuesPutIn(flow, variable) : [];
      const staysHere = (it: ts.Node): boolean =>
        flow.ownerOf(it) === owner && (isAccess(ts, it.parent) || ts.isReturnStatement(it.parent));
      return (
        values.length > 0 &&
        values.every((it) => madeAt(context, it)) &&
        flow.scopes.referencesTo(variable).every(staysHere)
      );
    };
    const returned = returnedBy(ts, owner);
    return returned.length > 0 && returned.every(isNew);
  },
  assumed: false,
  merge: () => false,
});
