import type ts from "typescript";
import { boundNames, isVarList, namesInList } from "../../syntax/declarations";
import { isAsync } from "../../syntax/expressions";
import { jumpTargetOf } from "../../syntax/jumps";
import { findOwn } from "../../syntax/walk";
import { declareAhead, toAssignments, toAssignmentStatement, toAssignmentTarget } from "./declarations";
import type { Lowering } from "./lowering";

/** Gives a label a name of its own, and points its jumps there. Nothing if no jump names it. */
export function renameLabel(
  lowering: Lowering,
  statement: ts.LabeledStatement,
  base: string,
): ts.Identifier | undefined {
  const { ts } = lowering;
  const jumps = findOwn(ts, statement, ts.isBreakOrContinueStatement).filter(
    (jump) => jumpTargetOf(ts, jump) === statement,
  );
  if (jumps.length === 0) return undefined;
  const label = lowering.uniqueName(base);
  for (const jump of jumps)
    lowering.rewrite(jump, (node) =>
      ts.isBreakStatement(node)
        ? ts.factory.updateBreakStatement(node, label)
        : ts.factory.updateContinueStatement(node, label),
    );
  return label;
}

/** A label of the arrow may repeat one around the place where it is inlined. */
function renameLabels(lowering: Lowering, body: ts.Node): void {
  const { ts, guards } = lowering;
  for (const statement of findOwn(ts, body, ts.isLabeledStatement)) {
    if (guards.byStatement.has(statement)) continue;
    const label = renameLabel(lowering, statement, statement.label.text) ?? lowering.uniqueName(statement.label.text);
    lowering.rewrite(statement, (node) =>
      ts.factory.updateLabeledStatement(node, label, lowering.visitChildren(node).statement),
    );
  }
}

/** A `var` of the arrow would leak into the enclosing function, so it becomes a `let` at the top of the inlined code. */
function confineVars(lowering: Lowering, arrow: ts.ArrowFunction): ts.Statement[] {
  const { ts } = lowering;
  const lists = findOwn(ts, arrow.body, (node) => isVarList(ts, node));
  for (const list of lists) {
    if (ts.isVariableStatement(list.parent))
      lowering.rewrite(list.parent, (node) => toAssignmentStatement(ts, lowering.visitChildren(node)));
    else
      lowering.rewrite(list, (node) => {
        const visited = lowering.visitChildren(node);
        const assignments = toAssignments(ts, visited);
        if (assignments.length > 0) return assignments.reduce(ts.factory.createComma);
        return visited.declarations.slice(0, 1).map(({ name }) => toAssignmentTarget(ts, name));
      });
  }
  const names = new Map(lists.flatMap((list) => namesInList(ts, list)).map((name) => [name.text, name]));
  for (const name of arrow.parameters.flatMap((parameter) => boundNames(ts, parameter.name))) names.delete(name.text);
  return declareAhead(lowering, [...names.values()]);
}

function inlineBlock(
  lowering: Lowering,
  arrow: ts.ArrowFunction,
  body: ts.Block,
  deliver: (value: ts.Expression) => ts.Statement,
): ts.Statement[] {
  const { ts, build } = lowering;
  const returns = findOwn(ts, arrow.body, ts.isReturnStatement);
  const label = returns.length > 0 ? lowering.uniqueName("guard") : undefined;
  for (const statement of returns)
    lowering.rewrite(statement, (node) => {
      const value = node.expression ? [deliver(lowering.visitExpression(node.expression))] : [];
      return ts.setTextRange(build.single([...value, ts.factory.createBreakStatement(label)]), node);
    });
  renameLabels(lowering, arrow.body);
  const vars = confineVars(lowering, arrow);
  const code = build.single(lowering.visitStatement(body));
  return [...vars, label ? ts.factory.createLabeledStatement(label, code) : code];
}

/**
 * The statements that do what calling `arrow` with `argument` does. They need a block of their own.
 *
 *     (e) => { if (a) return; f(e); }    let e = argument; guard: { if (a) break guard; f(e); }
 *     async () => f()                    await f();
 */
export function inlineArrow(
  lowering: Lowering,
  arrow: ts.ArrowFunction,
  argument: ts.Expression,
  result?: ts.Identifier,
): ts.Statement[] {
  const { ts, build } = lowering;
  const { factory } = ts;
  const original = ts.getOriginalNode(arrow, ts.isArrowFunction);
  const parameters = arrow.parameters.map(({ name, type }) => {
    ts.setEmitFlags(name, ts.EmitFlags.NoComments);
    const value = type ? factory.createAsExpression(argument, type) : argument;
    return build.declare("let", build.variable(name, value));
  });
  const awaited = (value: ts.Expression): ts.Expression =>
    isAsync(ts, arrow) ? factory.createAwaitExpression(value) : value;
  const deliver = (value: ts.Expression, target = result): ts.Statement =>
    target ? build.assign(target, value) : build.evaluate(value);

  if (!ts.isBlock(arrow.body)) {
    const value = lowering.visitExpression(arrow.body);
    return [
      ...parameters,
      ts.setSourceMapRange(deliver(ts.isAwaitExpression(value) ? value : awaited(value)), arrow.body),
    ];
  }
  const returnsPromise =
    isAsync(ts, arrow) && findOwn(ts, original.body, ts.isReturnStatement).some(({ expression }) => expression);
  if (!returnsPromise) return [...parameters, ...inlineBlock(lowering, original, arrow.body, deliver)];
  // A returned promise is awaited after the body, out of reach of the body's own `catch` and `finally`.
  const pending = lowering.uniqueName("pending");
  return [
    ...parameters,
    build.declare("let", build.variable(pending, undefined, "unknown")),
    ...inlineBlock(lowering, original, arrow.body, (value) => deliver(value, pending)),
    deliver(awaited(pending)),
  ];
}
