import type ts from "typescript";
import { boundNames, isVarList, namesInList } from "../../syntax/declarations";
import { isAsync } from "../../syntax/expressions";
import { jumpTargetOf } from "../../syntax/jumps";
import { findOwn } from "../../syntax/walk";
import { code, evaluate, join, mention, moved, nameless, operand, source, type Code } from "./code";
import { annotationFor, assignmentsOf } from "./declarations";
import { rewrite, typed, type Lowering } from "./lowering";

/** Gives a label a name of its own, and points its jumps there. Nothing if no jump names it. */
export function renameLabel(lowering: Lowering, statement: ts.LabeledStatement, base: string): string | undefined {
  const { ts } = lowering;
  const names = findOwn(ts, statement, ts.isBreakOrContinueStatement).flatMap((jump) =>
    jump.label && jumpTargetOf(ts, jump) === statement ? [jump] : [],
  );
  if (names.length === 0) return undefined;
  const label = lowering.uniqueName(base);
  for (const jump of names)
    rewrite(lowering, jump, () => `${ts.isBreakStatement(jump) ? "break" : "continue"} ${label};`);
  return label;
}

/** A label of the arrow may repeat one around the place where it is inlined. */
function renameLabels(lowering: Lowering, body: ts.Node): void {
  const { ts, guards } = lowering;
  for (const statement of findOwn(ts, body, ts.isLabeledStatement)) {
    if (guards.byStatement.has(statement)) continue;
    const label = renameLabel(lowering, statement, statement.label.text) ?? lowering.uniqueName(statement.label.text);
    rewrite(lowering, statement, (node) => code`${label}: ${source(node.statement)}`);
  }
}

/** A `var` of the arrow would leak into the enclosing function, so it becomes a `let` at the top of the inlined code. */
function confineVars(lowering: Lowering, arrow: ts.ArrowFunction): Code {
  const { ts } = lowering;
  const lists = findOwn(ts, arrow.body, (node) => isVarList(ts, node));
  for (const list of lists) {
    const { parent } = list;
    if (ts.isVariableStatement(parent))
      rewrite(lowering, parent, (node) => code`${join(assignmentsOf(ts, node.declarationList), ", ")};`);
    else
      rewrite(lowering, list, (node) => {
        const assignments = assignmentsOf(ts, node);
        const targets = node.declarations.slice(0, 1).map(({ name }): Code => ({ is: "target", node: name }));
        return assignments.length > 0 ? join(assignments, ", ") : targets;
      });
  }
  const names = new Map(lists.flatMap((list) => namesInList(ts, list)).map((name) => [name.text, name]));
  for (const name of arrow.parameters.flatMap((parameter) => boundNames(ts, parameter.name))) names.delete(name.text);
  const declared = [...names.values()].map((name) => code`${mention(name)}${annotationFor(lowering, name)}`);
  return declared.length > 0 ? code`let ${join(declared, ", ")};` : "";
}

function inlineBlock(
  lowering: Lowering,
  arrow: ts.ArrowFunction,
  body: ts.Block,
  deliver: (value: ts.Expression) => Code,
): Code {
  const { ts } = lowering;
  const returns = findOwn(ts, arrow.body, ts.isReturnStatement);
  const label = returns.length > 0 ? lowering.uniqueName("guard") : "";
  for (const statement of returns)
    rewrite(lowering, statement, ({ expression }) =>
      expression ? code`{ ${deliver(expression)} break ${label}; }` : `break ${label};`,
    );
  renameLabels(lowering, arrow.body);
  return join([confineVars(lowering, arrow), label && `${label}:`, moved(body)]);
}

/**
 * The statements that do what calling `arrow` with `argument` does. They need a block of their own.
 *
 *     (e) => { if (a) return; f(e); }    let e = argument; guard: { if (a) break guard; f(e); }
 *     async () => f()                    await f();
 */
export function inlineArrow(lowering: Lowering, arrow: ts.ArrowFunction, argument: Code, result?: string): Code {
  const { ts } = lowering;
  const { body } = arrow;
  const original = ts.getOriginalNode(arrow, ts.isArrowFunction);
  const parameters = arrow.parameters.map(({ name, type }) =>
    type && lowering.hasTypes
      ? code`let ${moved(name)} = (${argument}) as ${moved(type)};`
      : code`let ${moved(name)} = ${argument};`,
  );
  const deliver = (value: ts.Expression, target = result, hole = source(value)): Code =>
    target ? code`${target} = ${nameless(ts, value, hole)};` : evaluate(ts, value, hole);

  if (!ts.isBlock(body)) {
    const isAwaited = isAsync(ts, arrow) && !ts.isAwaitExpression(body);
    return join([
      ...parameters,
      isAwaited ? code`await ${operand(ts, body, moved(body))};` : deliver(body, result, moved(body)),
    ]);
  }
  const returnsPromise =
    isAsync(ts, arrow) && findOwn(ts, original.body, ts.isReturnStatement).some(({ expression }) => expression);
  if (!returnsPromise) return join([...parameters, inlineBlock(lowering, original, body, deliver)]);
  // A returned promise is awaited after the body, out of reach of the body's own `catch` and `finally`.
  const pending = lowering.uniqueName("pending");
  return join([
    ...parameters,
    code`let ${pending}${typed(lowering, ": unknown")};`,
    inlineBlock(lowering, original, body, (value) => deliver(value, pending)),
    `await ${pending};`,
  ]);
}
