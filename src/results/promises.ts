import type ts from "typescript";
import type { Marks } from "../context";
import { sourcesOf } from "../syntax/discards";
import { calleeOf, isInvocation, isShortCircuit, unwrap } from "../syntax/expressions";
import { builtInNameOf, returnsThis } from "../types/calls";
import { mayBePromise } from "../types/shapes";
import { continuesHeldChain } from "./exemptions";

function isPending(marks: Marks, node: ts.Expression): boolean {
  const { ts } = marks;
  if (!isInvocation(ts, node) || !mayBePromise(marks, node)) return false;
  const isSettled =
    ts.isCallExpression(node) &&
    ["resolve", "reject"].includes(builtInNameOf(marks, node, /^PromiseConstructor$/) ?? "");
  if (isSettled) return node.arguments.some((argument) => startsPromise(marks, argument));
  // `reply.send()` only hands back a thenable that a variable holds.
  return (
    !(returnsThis(marks, node) && continuesHeldChain(marks, node)) &&
    calleeOf(ts, node).kind !== ts.SyntaxKind.SuperKeyword
  );
}

/** Whether `value` may be a promise that it starts itself, and does not await. */
export function startsPromise(marks: Marks, value: ts.Expression): boolean {
  const { ts } = marks;
  const inner = unwrap(ts, value);
  const isChoice =
    ts.isBinaryExpression(inner) &&
    isShortCircuit(ts, inner.operatorToken.kind) &&
    inner.operatorToken.kind !== ts.SyntaxKind.AmpersandAmpersandToken;
  if (isChoice && isPending(marks, unwrap(ts, inner.left))) return true;
  return sourcesOf(ts, value).some(({ node, awaited, isPart }) => !awaited && !isPart && isPending(marks, node));
}
