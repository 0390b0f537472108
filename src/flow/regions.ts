// Which code a condition decides about, by syntax alone.
import type ts from "typescript";
import { isShortCircuit } from "../syntax/expressions";
import type { TypeScript } from "../syntax/typescript";
import { contains, runsApart } from "../syntax/walk";
import type { Test } from "./step";

export function conditionOfLoop(ts: TypeScript, loop: ts.Node): ts.Expression | undefined {
  if (ts.isWhileStatement(loop) || ts.isDoStatement(loop)) return loop.expression;
  return ts.isForStatement(loop) ? loop.condition : undefined;
}

export function isChoice(ts: TypeScript, node: ts.Node): boolean {
  if (!ts.isBinaryExpression(node)) return ts.isConditionalExpression(node) || ts.isOptionalChain(node);
  const { kind } = node.operatorToken;
  return (
    isShortCircuit(ts, kind) ||
    (kind >= ts.SyntaxKind.BarBarEqualsToken && kind <= ts.SyntaxKind.QuestionQuestionEqualsToken)
  );
}

/** The statement or expression in which the outcome of `test` makes a difference. */
export function regionOf(ts: TypeScript, { subject, is }: Test): ts.Node {
  if (is === "armed") return subject.parent;
  let [region, node]: [ts.Node, ts.Node] = [subject, subject];
  while (ts.isExpression(node.parent) && !runsApart(ts, node.parent)) {
    node = node.parent;
    if (isChoice(ts, node)) region = node;
  }
  const { parent } = node;
  if (ts.isCaseClause(parent)) return parent.parent.parent;
  return ts.isIfStatement(parent) || ts.isSwitchStatement(parent) || ts.isIterationStatement(parent, false)
    ? parent
    : region;
}

/** Whether control can pass the parent of `node` and not all of `node`. */
function isOptionalPart(ts: TypeScript, node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isIfStatement(parent)) return node !== parent.expression;
  if (ts.isConditionalExpression(parent)) return node !== parent.condition;
  if (ts.isBinaryExpression(parent)) return parent.right === node && isChoice(ts, parent);
  if (ts.isIterationStatement(parent, false))
    return node === parent.statement || (ts.isForStatement(parent) && node === parent.incrementor);
  return ts.isCaseOrDefaultClause(node) || ts.isCatchClause(node);
}

/** The innermost branch around `node` that `later` is not in: a way to `later` may pass `node` by. */
export function branchAround(ts: TypeScript, node: ts.Node, later: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node, (it) => (contains(it, later) ? "quit" : isOptionalPart(ts, it)));
}

/** Whether every way to `later` passes `node`. */
export function alwaysPrecedes(ts: TypeScript, node: ts.Node, later: ts.Node): boolean {
  const isSkipped = ts.findAncestor(node, (it) =>
    contains(it, later) ? "quit" : isOptionalPart(ts, it) || ts.isTryStatement(it.parent) || runsApart(ts, it),
  );
  return node.pos <= later.pos && !isSkipped;
}

/** Whether `node` stands in a block that ends in a jump, which `later` is not in. */
export function leavesBefore(ts: TypeScript, node: ts.Node, later: ts.Node): boolean {
  const leaves = (it: ts.Node | undefined): boolean => !!it && (ts.isReturnStatement(it) || ts.isThrowStatement(it));
  let doesLeave = false;
  for (let outer = node; !contains(outer, later); outer = outer.parent) {
    // A throw from there may come back through the `catch`.
    if (ts.isTryStatement(outer.parent) && outer.parent.tryBlock === outer && outer.parent.catchClause)
      doesLeave = false;
    else if (ts.isTryStatement(outer.parent) && contains(outer.parent, later)) return false;
    else doesLeave ||= leaves(ts.isBlock(outer) ? outer.statements.at(-1) : outer);
  }
  return doesLeave;
}
