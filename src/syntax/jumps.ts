import type ts from "typescript";
import type { TypeScript } from "./typescript";
import { contains, findOwn, runsApart } from "./walk";

export type Jump = ts.ReturnStatement | ts.BreakOrContinueStatement | ts.YieldExpression;

/** The loop, `switch` or label that a `break` or `continue` names. */
export function jumpTargetOf(ts: TypeScript, jump: ts.BreakOrContinueStatement): ts.Node | undefined {
  return ts.findAncestor(jump, (node) => {
    if (runsApart(ts, node)) return "quit";
    if (jump.label) return ts.isLabeledStatement(node) && node.label.text === jump.label.text;
    return ts.isIterationStatement(node, false) || (ts.isBreakStatement(jump) && ts.isSwitchStatement(node));
  });
}

/** The ways out of `root` other than its end and a throw. A `yield` is one, because the caller may close the generator. */
export function jumpsOutOf(ts: TypeScript, root: ts.Node): Jump[] {
  return findOwn(ts, root, (node): node is Jump => {
    if (!ts.isBreakOrContinueStatement(node)) return ts.isReturnStatement(node) || ts.isYieldExpression(node);
    const target = jumpTargetOf(ts, node);
    return !!target && !contains(root, target);
  });
}

/** Whether `node` is a statement after which its block does not go on. */
export function isJump(ts: TypeScript, node: ts.Node | undefined): boolean {
  return !!node && (ts.isReturnStatement(node) || ts.isThrowStatement(node) || ts.isBreakOrContinueStatement(node));
}
