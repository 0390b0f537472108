import type ts from "typescript";
import type { ProgramContext } from "../context";
import { sourcesOf } from "../syntax/discards";
import { calleeOf, isInvocation, isShortCircuit, unwrap } from "../syntax/expressions";
import { builtInNameOf, returnsThis } from "../types/calls";
import { mayBePromise } from "../types/shapes";
import { continuesHeldChain } from "./exemptions";

function isPending(context: ProgramContext, node: ts.Expression): boolean {
  const { ts } = context;
  if (!isInvocation(ts, node) || !mayBePromise(context, node)) return false;
  const isSettled =
    ts.isCallExpression(node) &&
    ["resolve", "reject"].includes(builtInNameOf(context, node, /^PromiseConstructor$/) ?? "");
  if (isSettled) return node.arguments.some((argument) => startsPromise(context, argument));
  // `reply.send()` only hands back a thenable that a variable holds.
  return (
    !(returnsThis(context, node) && continuesHeldChain(context, node)) &&
    calleeOf(ts, node).kind !== ts.SyntaxKind.SuperKeyword
  );
}

/** Whether `value` may be a promise that it starts itself, and does not await. */
export function startsPromise(context: ProgramContext, value: ts.Expression): boolean {
  const { ts } = context;
  const inner = unwrap(ts, value);
  const isChoice =
    ts.isBinaryExpression(inner) &&
    isShortCircuit(ts, inner.operatorToken.kind) &&
    inner.operatorToken.kind !== ts.SyntaxKind.AmpersandAmpersandToken;
  if (isChoice && isPending(context, unwrap(ts, inner.left))) return true;
  return sourcesOf(ts, value).some(({ node, awaited, isPart }) => !awaited && !isPart && isPending(context, node));
}
