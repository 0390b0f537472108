// The kinds of call in which a marked function is used for its effects.
import type ts from "typescript";
import type { ProgramContext } from "../context";
import type { UseSpecifier } from "../options/specifier";
import type { Mark } from "../specs/mark";
import { ownVerdictOf } from "../specs/verdicts";
import {
  calleeOf,
  isAssignmentOperator,
  isIncrement,
  isInlineFunction,
  isInvocation,
  lastNameOf,
  nameOf,
  receiverOf,
  unwrap,
  type Invocation,
} from "../syntax/expressions";
import { isOnlyTried } from "../syntax/intent";
import type { TypeScript } from "../syntax/typescript";
import { someBelow } from "../syntax/walk";
import { declarationCalledBy, isLib, parameterFor } from "../types/calls";
import {
  declarationsOfType,
  isCallable,
  isString,
  membersOfIntersection,
  membersOfUnion,
  typeAt,
} from "../types/shapes";
import { supertypesOf } from "../types/symbols";
import { endsHandled } from "./handled";
import { mayBeOnSparedValue } from "./provenance";
import { mayBeSetUpOtherwise } from "./set-up";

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

function isOrExtends(
  context: ProgramContext,
  type: ts.Type,
  names: readonly string[],
  seen = new Set<ts.Type>(),
): boolean {
  if (seen.has(type)) return false;
  seen.add(type);
  return (
    [...membersOfUnion(type), ...membersOfIntersection(type)].some((it) => isOrExtends(context, it, names, seen)) ||
    declarationsOfType(context, type).some(
      (declaration) =>
        names.includes(nameOf(context.ts, declaration) ?? "") ||
        supertypesOf(context, declaration).some((it) => isOrExtends(context, it, names, seen)),
    )
  );
}

function isOnSparedType(context: ProgramContext, { unlessOn }: UseSpecifier, call: Invocation): boolean {
  const receiver = unlessOn && receiverOf(context.ts, call);
  return !!receiver && isOrExtends(context, typeAt(context, receiver), unlessOn);
}

export function isExcepted(
  context: ProgramContext,
  { entry }: Mark,
  call: Invocation,
  isPure = (inner: Invocation): boolean => isPureBuiltIn(context, inner),
): boolean {
  const { ts } = context;
  if (!entry) return false;
  const { unless } = entry;
  if ((entry.validates || unless === "only-tried") && isOnlyTried(ts, call)) return true;
  if (mayBeOnSparedValue(context, entry, call) || isOnSparedType(context, entry, call)) return true;
  if (mayBeSetUpOtherwise(context, entry, call) || endsHandled(context, entry, call)) return true;
  if (!unless || unless === "only-tried") return false;
  // Through `.call` and `.apply` the arguments are not where the signature has them.
  if (!ts.isCallExpression(call) || ["call", "apply"].includes(lastNameOf(ts, calleeOf(ts, call)) ?? "")) return true;
  const [first, second] = call.arguments.map((argument) => unwrap(ts, argument));
  if (unless === "has-callback") return isGivenCallback(context, call);
  if (unless === "callback-has-effects") return !first || !isInlineFunction(ts, first) || hasEffects(ts, first, isPure);
  return !second || !isString(context, typeAt(context, second));
}

/** Whether some calls are excepted, so that nothing can be said of the function when it is passed on. */
export function hasExceptions({ entry }: Mark): boolean {
  return !!((entry?.unless !== "only-tried" && entry?.unless) || entry?.unlessFrom || entry?.unlessInside);
}
