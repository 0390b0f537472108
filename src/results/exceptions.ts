// The kinds of call in which a marked function is used for its effects.
import type ts from "typescript";
import type { ProgramContext } from "../context";
import type { Mark } from "../specs/mark";
import { ownVerdictOf } from "../specs/verdicts";
import {
  calleeOf,
  isAssignmentOperator,
  isIncrement,
  isInlineFunction,
  isInvocation,
  lastNameOf,
  unwrap,
  type Invocation,
} from "../syntax/expressions";
import { isOnlyTried } from "../syntax/intent";
import type { TypeScript } from "../syntax/typescript";
import { someBelow } from "../syntax/walk";
import { declarationCalledBy, isLib, parameterFor } from "../types/calls";
import { isCallable, isString, typeAt } from "../types/shapes";
import { mayBeOnSparedValue } from "./provenance";

function hasEffects(ts: TypeScript, callback: ts.Node, isPure: (call: Invocation) => boolean): boolean {
  return someBelow(ts, callback, (node) => {
    if (isInvocation(ts, node)) return !isPure(node);
    if (ts.isBinaryExpression(node)) return isAssignmentOperator(ts, node.operatorToken.kind);
    const changesControl =
      ts.isThrowStatement(node) ||
      ts.isAwaitExpression(node) ||
      ts.isYieldExpression(node) ||
      ts.isForOfStatement(node);
    return (
      changesControl ||
      isIncrement(ts, node) ||
      ts.isDeleteExpression(node) ||
      ts.isJsxOpeningLikeElement(node) ||
      ts.isSpreadElement(node)
    );
  });
}

function isGivenCallback(context: ProgramContext, call: ts.CallExpression): boolean {
  const last = call.arguments.at(-1);
  const parameter = last && parameterFor(context, call, last);
  return !!last && [last, parameter ?? last].some((it) => isCallable(typeAt(context, it)));
}

function isPureBuiltIn(context: ProgramContext, call: Invocation): boolean {
  const declaration = declarationCalledBy(context, call);
  const verdict = declaration && isLib(context, declaration) ? ownVerdictOf(context, declaration) : undefined;
  // The callback of this call is a part of the code that is being looked through already.
  return typeof verdict === "object" && !!verdict.isBuiltIn && !isExcepted(context, verdict, call, () => true);
}

export function isExcepted(
  context: ProgramContext,
  { entry }: Mark,
  call: Invocation,
  isPure = (inner: Invocation): boolean => isPureBuiltIn(context, inner),
): boolean {
  const { ts } = context;
  if (!entry) return false;
  if ((entry.validates && isOnlyTried(ts, call)) || mayBeOnSparedValue(ts, entry, call)) return true;
  const { unless } = entry;
  if (!unless) return false;
  // Through `.call` and `.apply` the arguments are not where the signature has them.
  if (!ts.isCallExpression(call) || ["call", "apply"].includes(lastNameOf(ts, calleeOf(ts, call)) ?? "")) return true;
  const [first, second] = call.arguments.map((argument) => unwrap(ts, argument));
  if (unless === "has-callback") return isGivenCallback(context, call);
  if (unless === "callback-has-effects") return !first || !isInlineFunction(ts, first) || hasEffects(ts, first, isPure);
  return !second || !isString(context, typeAt(context, second));
}

/** Whether some calls are excepted, so that nothing can be said of the function when it is passed on. */
export function hasExceptions({ entry }: Mark): boolean {
  return !!(entry?.unless ?? entry?.unlessFrom ?? entry?.unlessInside);
}
