import type ts from "typescript";
import { guardsArmedAt } from "../guards/armed";
import type { Report } from "../reports/finding";
import { continuesHeldChain } from "../results/exemptions";
import { sourcesOf } from "../syntax/discards";
import { calleeOf, isAsync, isGenerator, isInvocation, isShortCircuit, unwrap } from "../syntax/expressions";
import { nodesOf } from "../syntax/nodes";
import { placeOf, spanOf } from "../syntax/typescript";
import { findOwn } from "../syntax/walk";
import { builtInNameOf, returnsThis } from "../types/calls";
import { mayBePromise } from "../types/shapes";
import { awaitFix } from "./fixes";
import { defineRule, type Context } from "./rule";

function isPending(context: Context, node: ts.Expression): boolean {
  const { ts, marks } = context;
  if (!isInvocation(ts, node) || !mayBePromise(marks, node)) return false;
  const isSettled =
    ts.isCallExpression(node) &&
    ["resolve", "reject"].includes(builtInNameOf(marks, node, /^PromiseConstructor$/) ?? "");
  if (isSettled) return node.arguments.some((argument) => startsPromise(context, argument));
  // `reply.send()` only hands back a thenable that a variable holds.
  return (
    !(returnsThis(marks, node) && continuesHeldChain(marks, node)) &&
    calleeOf(ts, node).kind !== ts.SyntaxKind.SuperKeyword
  );
}

/** Whether `value` may be a promise that it starts itself, and does not await. */
export function startsPromise(context: Context, value: ts.Expression): boolean {
  const { ts } = context;
  const inner = unwrap(ts, value);
  const isChoice =
    ts.isBinaryExpression(inner) &&
    isShortCircuit(ts, inner.operatorToken.kind) &&
    inner.operatorToken.kind !== ts.SyntaxKind.AmpersandAmpersandToken;
  if (isChoice && isPending(context, unwrap(ts, inner.left))) return true;
  return sourcesOf(ts, value).some(({ node, awaited, isPart }) => !awaited && !isPart && isPending(context, node));
}

function check(context: Context): Report[] {
  const { ts, file, guards } = context;
  if (guards.byBlock.size === 0) return [];
  const guardArrows = new Set<ts.Node | undefined>(guards.written.map(({ arrow }) => arrow));
  return nodesOf(ts, file).functions.flatMap((owner) => {
    // An async generator awaits what it returns, and a plain one returns no promise of its own.
    if (!owner.body || isGenerator(owner)) return [];
    return findOwn(ts, owner.body, ts.isReturnStatement).flatMap((statement) => {
      const value = statement.expression;
      const [guard] = guardsArmedAt(ts, guards, statement);
      if (
        !value ||
        !guard ||
        (guardArrows.has(owner) && guard.statement.pos < owner.pos) ||
        !startsPromise(context, value)
      )
        return [];
      return {
        ...spanOf(statement),
        message: `This promise is returned without 'await', so the ${guard.name} guard does not wait for it to settle, and cannot see it fail.`,
        remedy: isAsync(ts, owner) ? "Write `return await …`." : "Make the function async and write `return await …`.",
        related: [{ ...placeOf(guard.statement), message: "The guard is here." }],
        fixes: isAsync(ts, owner) ? [awaitFix(ts, value)] : [],
      };
    });
  });
}

export const guardOutlived = defineRule({
  name: "guard-outlived",
  code: 91204,
  severity: "error",
  summary: "A guard runs before the returned promise settles.",
  check,
});
