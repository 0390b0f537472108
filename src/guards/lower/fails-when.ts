import type ts from "typescript";
import { isAsync, nameOf, unwrap } from "../../syntax/expressions";
import { jumpsOutOf } from "../../syntax/jumps";
import { scopesOf, valueReferencesIn } from "../../syntax/scopes";
import { contains, findOwn, ownerOf, someBelow } from "../../syntax/walk";
import type { FailsWhen, Guard } from "../guard";
import { code, moved, nameless, operand, type Code } from "./code";
import { inlineArrow } from "./inline";
import { dissolve, rewrite, typed, type Lowering } from "./lowering";

/** The locals that hold a returned value, and whether it counts as a failure, while the function is being left. */
export interface Returning {
  failing: string;
  result: string;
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

/** Whether `test` can be copied to each of `places`, where every name in it must mean the same. */
function isInlinable(lowering: Lowering, test: ts.ArrowFunction, places: ts.Node[]): boolean {
  const { ts, file, guards, hasBlockScopes } = lowering;
  // Its parameter would become a `var` of the function, and take the place of any other variable of that name.
  if (!hasBlockScopes) return false;
  // A block with guards can be lowered only once.
  if (places.length > 1 && someBelow(ts, test, (node) => guards.byStatement.has(node))) return false;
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

/** The type of what `owner` returns, which types each returned value. Only a written one can be named. */
function resultType({ ts }: Lowering, owner: ts.Node): Code {
  const isGenerator = "asteriskToken" in owner && !!owner.asteriskToken;
  const type = ts.isFunctionLike(owner) && !isGenerator ? owner.type : undefined;
  if (!type || ts.isTypePredicateNode(type)) return "any";
  return isAsync(ts, owner) ? code`Awaited<${moved(type)}>` : moved(type);
}

/**
 * A `return` that a `catch` or a jump out of `finally` cancels must not leave `failing` set:
 *
 *     catch { … }      catch { failing = false; { … } }
 *     finally { … }    finally { const saved = failing, …; failing = false; { … } failing = saved; … }
 */
function lowerTry(lowering: Lowering, { catchClause, finallyBlock }: ts.TryStatement): void {
  const { ts, guards } = lowering;
  const { failing, result } = namesOf(lowering);
  if (catchClause) rewrite(lowering, catchClause.block, (_, plain) => code`{ ${failing} = false; ${plain} }`);
  const mayCancel =
    !!finallyBlock &&
    (jumpsOutOf(ts, finallyBlock).length > 0 || someBelow(ts, finallyBlock, (node) => guards.byStatement.has(node)));
  if (!mayCancel) return;
  const [wasFailing, wasResult] = [lowering.uniqueName("wasFailing"), lowering.uniqueName("wasResult")];
  const save = `const ${wasFailing} = ${failing}, ${wasResult} = ${result};`;
  const restore = `${failing} = ${wasFailing}; ${result} = ${wasResult};`;
  rewrite(lowering, finallyBlock, (_, plain) => code`{ ${save} ${failing} = false; ${plain} ${restore} }`);
}

/**
 *     failsWhen((r) => !r.ok);    let failing = false, result;
 *     return f();                 { result = f(); { let r = result; failing = !r.ok; } return result; }
 */
export function lowerFailsWhen(lowering: Lowering, owner: ts.Node, { statement, test }: FailsWhen): void {
  const { ts } = lowering;
  const { failing, result } = namesOf(lowering);
  const returns = findOwn(ts, statement.parent, ts.isReturnStatement).filter(
    (node) => node.expression && node.pos >= statement.end,
  );
  // Where a name of the test is shadowed at some `return`, only a closure keeps its meaning.
  const closure = isInlinable(lowering, test, returns) ? undefined : lowering.name("isFailure");
  const argument = code`${result}${typed(lowering, " as any")}`;
  const runTest = closure
    ? code`${failing} = ${closure}(${argument});`
    : code`{ ${inlineArrow(lowering, test, argument, failing)} }`;
  const locals = code`let ${failing}${typed(lowering, ": unknown")} = false, ${result}${typed(lowering, code`!: ${resultType(lowering, owner)}`)};`;
  dissolve(lowering, statement, {
    body: closure ? test : test.body,
    code: closure ? code`${locals} const ${closure} = ${moved(test)};` : locals,
  });

  for (const returned of returns)
    rewrite(lowering, returned, ({ expression }, plain) => {
      if (!expression) return plain;
      const isAwaited = isAsync(ts, owner) && mayBePromise(lowering, expression);
      const value = isAwaited ? code`await ${operand(ts, expression)}` : nameless(ts, expression);
      return code`{ ${result} = ${value}; ${runTest} return ${result}; }`;
    });
  for (const attempt of findOwn(ts, statement.parent, ts.isTryStatement))
    if (returns.some((node) => contains(attempt, node))) lowerTry(lowering, attempt);
}
