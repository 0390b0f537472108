import type ts from "typescript";
import { isAssignmentOperator, isIncrement, isShortCircuit, isWrapper } from "./expressions";
import type { TypeScript } from "./typescript";
import { runsApart, walk } from "./walk";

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
  if (ts.isCallExpression(root) || ts.isIdentifier(root)) return [{ node: root, root, isPart: false }];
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
  const values: ts.Expression[] = [];
  walk(ts, body, (node) => {
    if (ts.isReturnStatement(node) && node.expression) values.push(node.expression);
    // Only statements hold a `return`, so the bulk of the body is passed over.
    return !(
      ts.isExpressionStatement(node) ||
      ts.isVariableStatement(node) ||
      ts.isExpression(node) ||
      runsApart(ts, node)
    );
  });
  return values;
}
