// Code whose shape shows that a call is not made for its result.
import type ts from "typescript";
import { calleeOf, isAccess, isInvocation, lastNameOf, unwrap, unwrapAwait, withWrappers } from "./expressions";
import type { TypeScript } from "./typescript";
import { indexAt, someBelow } from "./walk";

function isGivenToThrowTest(ts: TypeScript, callback: ts.Node): boolean {
  const call = withWrappers(ts, callback).parent;
  if (!ts.isCallExpression(call)) return false;
  const callee = calleeOf(ts, call);
  const name = lastNameOf(ts, callee) ?? "";
  return name === "expect" || /throw|reject/i.test(name) || (name === "soft" && callee.getText().startsWith("expect"));
}

function callsFail(ts: TypeScript, statement: ts.Statement | undefined): boolean {
  const isSimple =
    statement &&
    (ts.isExpressionStatement(statement) || ts.isReturnStatement(statement) || ts.isThrowStatement(statement));
  const call = isSimple && statement.expression && unwrapAwait(ts, statement.expression);
  return (
    !!call && ts.isCallExpression(call) && ["fail", "unreachable"].includes(lastNameOf(ts, calleeOf(ts, call)) ?? "")
  );
}

/** Whether a test runs the code at `node` only to see it throw. A callback inside such code counts as a part of it. */
function expectsThrow(ts: TypeScript, node: ts.Node): boolean {
  for (let inner = node; !ts.isSourceFile(inner); inner = inner.parent) {
    if (
      ts.isExpression(inner) &&
      (inner === node || ts.isFunctionLike(inner)) &&
      !isInvocation(ts, inner) &&
      isGivenToThrowTest(ts, inner)
    )
      return true;
    if (!ts.isStatement(inner)) continue;
    const block = inner.parent;
    if (!ts.isBlock(block)) return false;
    const next = block.statements[indexAt(block.statements, inner.end)];
    if (next) return ts.isTryStatement(block.parent) && block.parent.tryBlock === block && callsFail(ts, next);
    if (!ts.isFunctionLike(block.parent)) return false;
  }
  return false;
}

const MOCK_CHECKS = ["verify", "received", "didNotReceive"];

/** `verify(mock).send()` only checks that the mock was called. */
function checksMock(ts: TypeScript, node: ts.Expression): boolean {
  let link = isInvocation(ts, node) ? calleeOf(ts, node) : node;
  while (isAccess(ts, link)) link = unwrap(ts, link.expression);
  return link !== node && ts.isCallExpression(link) && MOCK_CHECKS.includes(lastNameOf(ts, calleeOf(ts, link)) ?? "");
}

/** Whether a test runs `node`, which stands in `root`, only to see it throw or to check a mock. */
export function isOnlyForTest(ts: TypeScript, node: ts.Expression, root: ts.Node = node): boolean {
  return checksMock(ts, node) || expectsThrow(ts, root);
}

/** Whether `node` is all the work of a `try` that has a `catch`: the rest only notes that it did not throw. */
export function isOnlyTried(ts: TypeScript, node: ts.Node): boolean {
  const statement = ts.findAncestor(node, ts.isStatement);
  const block = statement?.parent;
  if (!block || !ts.isBlock(block) || !ts.isTryStatement(block.parent)) return false;
  const { tryBlock, catchClause } = block.parent;
  const works = (other: ts.Node): boolean => other !== statement && someBelow(ts, other, (it) => isInvocation(ts, it));
  return tryBlock === block && !!catchClause && !block.statements.some(works);
}
