// The calls whose result is fine to drop although a mark reaches it.
import type ts from "typescript";
import type { ProgramContext } from "../context";
import { MAY_DISCARD } from "../specs/mark";
import { verdictOfFunction } from "../specs/verdicts";
import { isInvocation, isReference, receiverOf, unwrapAwait, type Invocation } from "../syntax/expressions";
import { builtInNameOf, declarationCalledBy, handsBackArgument, yieldsThis } from "../types/calls";
import type { Checking } from "../types/checking";

export const ARRAY_MUTATORS = new Set([
  "push",
  "pop",
  "shift",
  "unshift",
  "splice",
  "sort",
  "reverse",
  "fill",
  "copyWithin",
]);

function mutatesArray(checking: Checking, call: Invocation): boolean {
  return ARRAY_MUTATORS.has(builtInNameOf(checking, call, /Array$/) ?? "");
}

/** Whether `call` only hands back an object that a variable or property holds. */
export function continuesHeldChain(checking: Checking, call: Invocation): boolean {
  const { ts } = checking;
  let link: ts.Expression | undefined = call;
  while (link && isInvocation(ts, link)) {
    if (!yieldsThis(checking, link) && !["catch", "finally"].includes(builtInNameOf(checking, link, /^Promise$/) ?? ""))
      return false;
    link = receiverOf(ts, link);
    link &&= unwrapAwait(ts, link);
  }
  // A property of anything is held by its object, an assignment by its target, and a choice may well be between variables.
  return (
    !!link &&
    (isReference(ts, link) ||
      ts.isPropertyAccessExpression(link) ||
      ts.isElementAccessExpression(link) ||
      ts.isBinaryExpression(link) ||
      ts.isConditionalExpression(link))
  );
}

/** Whether `call` gives nothing new, or is opted out, so that a mark on its type does not count. */
export function isSparedFromTypeMarks(context: ProgramContext, call: Invocation): boolean {
  const declaration = declarationCalledBy(context, call);
  return (
    (!!declaration && verdictOfFunction(context, declaration) === MAY_DISCARD) ||
    continuesHeldChain(context, call) ||
    handsBackArgument(context, call) ||
    mutatesArray(context, call)
  );
}
