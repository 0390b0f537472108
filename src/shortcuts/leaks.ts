// Most values are finished by a statement of their own, in a `finally` or on each branch. That shows without a graph.
import type ts from "typescript";
import { isAccess, isGenerator, isInvocation, unwrapAwait } from "../syntax/expressions";
import { jumpsOutOf } from "../syntax/jumps";
import { fileMayHoldGuards } from "../syntax/nodes";
import { isWritten, scopesOf, type Binding } from "../syntax/scopes";
import type { TypeScript } from "../syntax/typescript";
import { findOwn, ownerOf } from "../syntax/walk";
import { shortcut } from "./shortcut";

/** A value that is open from `start` on. */
export interface Opened {
  start: ts.Node;
  holders: readonly Binding[];
  /** The mentions that end the duty. */
  endings: readonly ts.Node[];
  /** Whether a call or an `await` counts as one that may throw. Nothing where no throw at all loses the value. */
  mayThrow: ((node: ts.Node) => boolean) | undefined;
}

/** The ways in which code may be left while the value is still open, as bits. */
type Ways = number;
const [NONE, AT_END, BY_THROW, BY_JUMP] = [0, 1, 2, 4];

/** Whether the first thing that `value` evaluates ends the duty. */
function endsAtOnce(ts: TypeScript, { endings }: Opened, value: ts.Expression | undefined): boolean {
  let first = value && unwrapAwait(ts, value);
  while (first && (ts.isCallExpression(first) || isAccess(ts, first))) first = first.expression;
  return !!first && endings.includes(first);
}

function throwsIn(ts: TypeScript, { mayThrow }: Opened, code: ts.Node): Ways {
  const canThrow = (node: ts.Node): node is ts.Node => isInvocation(ts, node) || ts.isAwaitExpression(node);
  return mayThrow && findOwn(ts, code, canThrow).some(mayThrow) ? BY_THROW : NONE;
}

function waysOutOfAll(ts: TypeScript, opened: Opened, statements: readonly ts.Statement[], before = AT_END): Ways {
  let ways = before;
  for (const statement of statements) if (ways & AT_END) ways = (ways & ~AT_END) | waysOutOf(ts, opened, statement);
  return ways;
}

/** `tried` gives the ways out of the first block. It is not asked where the `finally` settles them all. */
function waysOutOfTry(ts: TypeScript, opened: Opened, statement: ts.TryStatement, tried: () => Ways): Ways {
  const { catchClause, finallyBlock } = statement;
  const last = finallyBlock ? waysOutOf(ts, opened, finallyBlock) : AT_END;
  if (last === NONE) return NONE;
  let ways = tried();
  if (catchClause && ways & BY_THROW) ways = (ways & ~BY_THROW) | waysOutOf(ts, opened, catchClause.block);
  return ways === NONE ? NONE : (last & ~AT_END) | (last & AT_END ? ways : NONE);
}

function waysOutOf(ts: TypeScript, opened: Opened, statement: ts.Statement | undefined): Ways {
  const thrown = opened.mayThrow ? BY_THROW : NONE;
  if (!statement) return AT_END;
  if (ts.isBlock(statement)) return waysOutOfAll(ts, opened, statement.statements);
  if (ts.isThrowStatement(statement)) return thrown;
  if (ts.isVariableStatement(statement)) return AT_END | throwsIn(ts, opened, statement);
  if (ts.isExpressionStatement(statement) || ts.isReturnStatement(statement)) {
    if (endsAtOnce(ts, opened, statement.expression)) return NONE;
    return (ts.isReturnStatement(statement) ? BY_JUMP : AT_END) | throwsIn(ts, opened, statement);
  }
  if (ts.isTryStatement(statement))
    return waysOutOfTry(ts, opened, statement, () => waysOutOf(ts, opened, statement.tryBlock));
  if (!ts.isIfStatement(statement)) return AT_END | thrown | (jumpsOutOf(ts, statement).length > 0 ? BY_JUMP : NONE);
  // A chain of `else if` may be longer than the call stack allows.
  let ways = NONE;
  let branch: ts.Statement | undefined = statement;
  for (; branch && ts.isIfStatement(branch); branch = branch.elseStatement)
    ways |= throwsIn(ts, opened, branch.expression) | waysOutOf(ts, opened, branch.thenStatement);
  return ways | waysOutOf(ts, opened, branch);
}

/** The statement that does nothing but open the value, and perhaps give it to its variable. */
function statementOpening(ts: TypeScript, start: ts.Node, holder: Binding): ts.Statement | undefined {
  let { parent } = start;
  if (ts.isAwaitExpression(parent)) parent = parent.parent;
  if (ts.isExpressionStatement(parent)) return parent;
  const list = parent === holder.name.parent ? parent.parent : undefined;
  const isAlone = list && ts.isVariableDeclarationList(list) && list.declarations.length === 1;
  return isAlone && ts.isVariableStatement(list.parent) ? list.parent : undefined;
}

/** False where the shape of the statements after its start shows that every way on ends the duty. */
export const mayStayOpen = shortcut(({ ts }, opened: Opened) => {
  const { start, holders } = opened;
  const [holder, another] = holders;
  const file = start.getSourceFile();
  if (holder?.declarations.length !== 1 || another || fileMayHoldGuards(ts, file)) return true;
  const isOverwritten = scopesOf(ts, file)
    .referencesTo(holder)
    .some((it) => isWritten(ts, it));
  let inner: ts.Node | undefined = statementOpening(ts, start, holder);
  if (!inner || isOverwritten || isGenerator(ownerOf(ts, start))) return true;
  for (let ways = AT_END; ways !== NONE; inner = inner.parent) {
    const parent: ts.Node = inner.parent;
    const before = ways;
    if (inner === holder.scope) return true;
    if (ts.isBlock(parent)) {
      const rest = parent.statements.filter(({ pos }) => pos >= start.end);
      ways = waysOutOfAll(ts, opened, rest, before);
    } else if (ts.isTryStatement(parent) && parent.tryBlock === inner)
      ways = waysOutOfTry(ts, opened, parent, () => before);
    else if (!ts.isIfStatement(parent)) return true;
  }
  return false;
});
