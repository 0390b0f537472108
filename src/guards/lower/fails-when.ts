import type ts from "typescript";
import { isAsync, nameOf, unwrap } from "../../syntax/expressions";
import { jumpsOutOf } from "../../syntax/jumps";
import { lazy } from "../../syntax/memo";
import { scopesOf, valueReferencesIn } from "../../syntax/scopes";
import { contains, findOwn, ownerOf, someBelow } from "../../syntax/walk";
import type { FailsWhen, Guard } from "../guard";
import { moveComments } from "./comments";
import { inlineArrow } from "./inline";
import type { Lowering } from "./lowering";

/** The locals that hold a returned value, and whether it counts as a failure, while the function is being left. */
export interface Returning {
  failing: ts.Identifier;
  result: ts.Identifier;
}

function namesOf(lowering: Lowering): Returning {
  return { failing: lowering.name("failing"), result: lowering.name("result") };
}

/** The locals of the `failsWhen` that applies to `guard`. None applies inside another guard, which no `return` leaves. */
export function returningFor(lowering: Lowering, { statement }: Guard): Returning | undefined {
  const { ts, guards } = lowering;
  const owner = ownerOf(ts, statement);
  if (!guards.failsWhen.has(owner)) return undefined;
  const outerGuard = ts.findAncestor(statement.parent, (node) =>
    node === owner ? "quit" : guards.byStatement.has(node),
  );
  return outerGuard ? undefined : namesOf(lowering);
}

/** Whether every name in `test` means the same at each of `places`. */
function isInlinable({ ts, file }: Lowering, test: ts.ArrowFunction, places: ts.Node[]): boolean {
  const scopes = scopesOf(ts, file);
  return valueReferencesIn(ts, test).every((name) => {
    const binding = scopes.bindingOf(name);
    return (
      (binding && contains(test, binding.name)) || places.every((place) => scopes.bindingOf(name, place) === binding)
    );
  });
}

function mayBePromise({ ts }: Lowering, value: ts.Expression): boolean {
  const inner = unwrap(ts, value);
  if (ts.isObjectLiteralExpression(inner))
    return inner.properties.some((it) => [undefined, "then"].includes(nameOf(ts, it)));
  return !(ts.isAwaitExpression(inner) || ts.isArrayLiteralExpression(inner) || ts.isLiteralExpression(inner));
}

/**
 * A `return` that a `catch` or a jump out of `finally` cancels must not leave `failing` set:
 *
 *     catch { … }      catch { failing = false; { … } }
 *     finally { … }    finally { const saved = failing, …; failing = false; { … } failing = saved; … }
 */
function lowerTry(lowering: Lowering, statement: ts.TryStatement): void {
  const { ts, build, guards } = lowering;
  const { factory } = ts;
  const { failing, result } = namesOf(lowering);
  const clear = (): ts.Statement => build.assign(failing, factory.createFalse());
  const { finallyBlock } = statement;
  const mayCancel =
    !!finallyBlock &&
    (jumpsOutOf(ts, finallyBlock).length > 0 || someBelow(ts, finallyBlock, (node) => guards.byStatement.has(node)));
  lowering.rewrite(statement, (node) => {
    const { tryBlock, catchClause, finallyBlock: last } = lowering.visitChildren(node);
    const caught =
      catchClause &&
      factory.updateCatchClause(
        catchClause,
        catchClause.variableDeclaration,
        factory.updateBlock(
          catchClause.block,
          ts.setTextRange(
            factory.createNodeArray([clear(), ...catchClause.block.statements]),
            catchClause.block.statements,
          ),
        ),
      );
    if (!last || !mayCancel) return factory.updateTryStatement(node, tryBlock, caught, last);
    const [wasFailing, wasResult] = [lowering.uniqueName("wasFailing"), lowering.uniqueName("wasResult")];
    const save = build.declare("const", build.variable(wasFailing, failing), build.variable(wasResult, result));
    return factory.updateTryStatement(
      node,
      tryBlock,
      caught,
      build.block([save, clear(), last, build.assign(failing, wasFailing), build.assign(result, wasResult)]),
    );
  });
}

/**
 *     failsWhen((r) => !r.ok);    let failing = false, result;
 *     return f();                 { result = f(); { let r = result; failing = !r.ok; } return result; }
 */
export function lowerFailsWhen(lowering: Lowering, owner: ts.Node, { statement, test }: FailsWhen): void {
  const { ts, build } = lowering;
  const { factory } = ts;
  const { failing, result } = namesOf(lowering);
  const isLater = (node: ts.Node): boolean => node.pos >= statement.end;
  const returns = findOwn(ts, statement.parent, ts.isReturnStatement).filter(
    (node) => node.expression && isLater(node),
  );
  // Where a name of the test is shadowed at some `return`, only a closure keeps its meaning.
  const closure = isInlinable(lowering, test, returns) ? undefined : lowering.name("isFailure");
  const inlined = lazy(() => inlineArrow(lowering, test, result, failing));
  ts.setEmitFlags(test.body, ts.EmitFlags.NoComments);

  lowering.rewrite(statement, () => {
    const locals = build.declare(
      "let",
      build.variable(failing, factory.createFalse(), "unknown"),
      build.variable(result, undefined, "any"),
    );
    moveComments(lowering, statement, test.body, locals);
    return closure ? [locals, build.declare("const", build.variable(closure, lowering.visitExpression(test)))] : locals;
  });
  for (const [index, returned] of returns.entries())
    lowering.rewrite(returned, (node) => {
      const value = build.nameless(lowering.visitExpression(node.expression ?? factory.createVoidZero()));
      const runTest = closure
        ? build.assign(failing, factory.createCallExpression(closure, undefined, [result]))
        : build.block(inlined());
      if (index > 0) ts.setEmitFlags(runTest, ts.EmitFlags.NoNestedComments);
      const settled =
        isAsync(ts, owner) && mayBePromise(lowering, value) ? factory.createAwaitExpression(value) : value;
      return ts.setTextRange(
        build.block([build.assign(result, settled), runTest, factory.createReturnStatement(result)]),
        node,
      );
    });
  for (const attempt of findOwn(ts, statement.parent, ts.isTryStatement))
    if (returns.some((node) => contains(attempt, node))) lowerTry(lowering, attempt);
}
