import type ts from "typescript";
import { boundNames } from "../syntax/declarations";
import { hasModifier, isPlainAssignment, unwrap } from "../syntax/expressions";
import { takenBy } from "../syntax/patterns";
import { valueReferencesIn } from "../syntax/scopes";
import { FALSY } from "../types/values";
import { keyOf, rangeOf } from "./claims";
import type { Flow } from "./graph";
import { among, ANYTHING, type Range } from "./ranges";
import type { Step, Write } from "./step";

function assignedRange(flow: Flow, value: ts.Expression): Range {
  const { ts } = flow;
  const inner = unwrap(ts, value);
  return ts.isTemplateExpression(inner) && inner.head.text ? among(FALSY, false) : rangeOf(flow, inner);
}

function assignments(flow: Flow, key: string, value: ts.Expression): Write[] {
  const { ts } = flow;
  const inner = unwrap(ts, value);
  const properties =
    ts.isObjectLiteralExpression(inner) && !inner.properties.some(ts.isSpreadAssignment) ? inner.properties : [];
  return [
    { key, value, source: value, range: assignedRange(flow, value) },
    ...properties.flatMap((it) =>
      ts.isPropertyAssignment(it) && ts.isIdentifier(it.name)
        ? assignments(flow, `${key}.${it.name.text} `, it.initializer)
        : [],
    ),
  ];
}

function partsOf(flow: Flow, targets: readonly ts.Node[], source: ts.Expression | undefined): Write[] {
  return targets.map((target) => ({ key: keyOf(flow, target), source, range: ANYTHING }));
}

function findWrites(flow: Flow, node: ts.Node): Write[] {
  const { ts } = flow;
  const set = flow.handleSetBy(node);
  if (set) return [{ key: keyOf(flow, set.handle.name), range: among([String(set.armed)], true) }];
  if (ts.isVariableDeclaration(node)) {
    const { name, initializer, parent: list } = node;
    const { parent: statement } = list;
    if (ts.isForOfStatement(statement) || ts.isForInStatement(statement))
      return partsOf(flow, boundNames(ts, name), statement.expression);
    if (!ts.isIdentifier(name)) return partsOf(flow, boundNames(ts, name), initializer);
    const key = keyOf(flow, name);
    if (flow.guards.byStatement.get(statement)?.handle) return [{ key, range: among(["true"], true) }];
    if (initializer) return assignments(flow, key, initializer);
    const isUnset = !!(list.flags & ts.NodeFlags.Let) && !hasModifier(ts, statement, ts.SyntaxKind.DeclareKeyword);
    return isUnset ? [{ key, range: among(["undefined"], true) }] : [];
  }
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node))
    return partsOf(flow, [node.operand], node.operand);
  if (!ts.isBinaryExpression(node)) return [];
  if (takenBy(ts, node.left)) return partsOf(flow, valueReferencesIn(ts, node.left), node.right);
  return isPlainAssignment(ts, node)
    ? assignments(flow, keyOf(flow, node.left), node.right)
    : partsOf(flow, [node.left], node.right);
}

export function writesAt(flow: Flow, step: Step): Write[] {
  return step.kind === "done" ? (step.writes ??= findWrites(flow, step.node)) : [];
}
