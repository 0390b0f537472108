// Whether a call can throw, or a promise can reject.
import type ts from "typescript";
import type { ProgramContext } from "../context";
import { cleansUp, pauses } from "../specs/guesses";
import { argumentsOf, calleeOf, isInlineFunction, isInvocation, lastNameOf, receiverOf } from "../syntax/expressions";
import type { TypeScript } from "../syntax/typescript";
import { someBelow } from "../syntax/walk";
import { bodyCalledBy, type Body } from "./bodies";

function isAwaitOrThrow(ts: TypeScript, node: ts.Node): boolean {
  return ts.isAwaitExpression(node) || ts.isThrowStatement(node) || (ts.isForOfStatement(node) && !!node.awaitModifier);
}

/** Whether a function's whole body is a `try` whose `catch` lets nothing out. */
function catchesAll({ context: { ts }, owner: { body } }: Body): boolean {
  const [only, another] = body && ts.isBlock(body) ? body.statements : [];
  const handler = only && !another && ts.isTryStatement(only) ? only.catchClause : undefined;
  return !!handler && !someBelow(ts, handler, (node) => isAwaitOrThrow(ts, node));
}

export function mayReject(context: ProgramContext, promise: ts.Expression): boolean {
  const { ts } = context;
  if (!isInvocation(ts, promise)) return !ts.isLiteralExpression(promise) && promise.kind !== ts.SyntaxKind.NullKeyword;
  const [name, receiver, [first]] = [
    lastNameOf(ts, calleeOf(ts, promise)),
    receiverOf(ts, promise),
    argumentsOf(ts, promise),
  ];
  if (ts.isNewExpression(promise)) return !(first && isInlineFunction(ts, first) && first.parameters.length < 2);
  const fails = (it: ts.Node): boolean => ts.isThrowStatement(it) || (ts.isIdentifier(it) && it.text === "reject");
  if (name === "catch") return !!first && someBelow(ts, first, fails);
  if (receiver && lastNameOf(ts, receiver) === "Promise") return name !== "resolve" && name !== "allSettled";
  if (pauses(name) && !(name === "wait" && receiver)) return false;
  const body = bodyCalledBy(context, promise);
  return !cleansUp(name) && !(typeof body === "object" && catchesAll(body));
}
