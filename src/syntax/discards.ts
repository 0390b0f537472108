import type ts from "typescript";
import {
  calleeOf,
  isAssignmentOperator,
  isIncrement,
  isShortCircuit,
  isWrapper,
  lastNameOf,
  unwrapAwait,
  withWrappers,
} from "./expressions";
import type { TypeScript } from "./typescript";
import { findOwn, indexAt } from "./walk";

/** An expression that produces a value by itself, found by looking through the operators around it. */
export interface Source {
  node: ts.Expression;
  /** The `await` that its value goes through. */
  awaited?: ts.AwaitExpression;
  /** The whole expression that was looked through. */
  root: ts.Expression;
  /** Whether its value is only a part of the root's value, as in `a + f()`. */
  isPart: boolean;
}

/** The expressions that may give `node` its very value; nothing if it makes the value itself. */
function alternativesOf(ts: TypeScript, node: ts.Expression): ts.Expression[] | undefined {
  if (isWrapper(ts, node) || ts.isAwaitExpression(node)) return [node.expression];
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (!ts.isBinaryExpression(node)) return undefined;
  const { kind } = node.operatorToken;
  return isShortCircuit(ts, kind) || kind === ts.SyntaxKind.CommaToken ? [node.right] : undefined;
}

/** The operands of an expression that does nothing but compute its value from them. */
function partsOf(ts: TypeScript, node: ts.Expression): readonly ts.Expression[] | undefined {
  if (ts.isBinaryExpression(node))
    return isAssignmentOperator(ts, node.operatorToken.kind) ? [] : [node.left, node.right];
  if (ts.isPrefixUnaryExpression(node)) return isIncrement(ts, node) ? [] : [node.operand];
  if (ts.isTemplateExpression(node)) return node.templateSpans.map(({ expression }) => expression);
  if (ts.isArrayLiteralExpression(node)) return node.elements;
  if (ts.isObjectLiteralExpression(node))
    return node.properties.flatMap((it) => (ts.isPropertyAssignment(it) ? [it.initializer] : []));
  return undefined;
}

/** The values that are lost if the value of `root` is, in source order. */
export function sourcesOf(ts: TypeScript, root: ts.Expression): Source[] {
  const sources: Source[] = [];
  const pending: Source[] = [{ node: root, root, isPart: false }];
  for (let source = pending.pop(); source; source = pending.pop()) {
    const { node } = source;
    const alternatives = alternativesOf(ts, node);
    const inner = alternatives ?? partsOf(ts, node);
    if (!inner) sources.push(source);
    const awaited = ts.isAwaitExpression(node) ? node : alternatives && source.awaited;
    for (const next of inner?.toReversed() ?? [])
      pending.push({ node: next, awaited, root, isPart: source.isPart || !alternatives });
  }
  return sources;
}

/** The expressions whose value a function returns. */
export function returnedBy(ts: TypeScript, { body }: ts.FunctionLikeDeclaration): ts.Expression[] {
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  return findOwn(ts, body, ts.isReturnStatement).flatMap(({ expression }) => expression ?? []);
}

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

/** Whether a test runs `root`, a whole statement's expression or a callback, only to see it throw. */
export function expectsThrow(ts: TypeScript, root: ts.Node): boolean {
  const { parent } = root;
  if (!ts.isStatement(parent)) return isGivenToThrowTest(ts, ts.isArrowFunction(parent) ? parent : root);
  const block = parent.parent;
  if (!ts.isBlock(block)) return false;
  const next = block.statements[indexAt(block.statements, parent.end)];
  if (!next) return ts.isFunctionLike(block.parent) && isGivenToThrowTest(ts, block.parent);
  return ts.isTryStatement(block.parent) && block.parent.tryBlock === block && callsFail(ts, next);
}
