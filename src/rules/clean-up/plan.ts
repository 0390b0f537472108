// Which statements the clean-up must cover, so that it runs just where it did, and exactly once everywhere else.
import type ts from "typescript";
import { blockScopedNames, isUsing, kindOfVariable } from "../../syntax/declarations";
import { isAccess, isInvocation } from "../../syntax/expressions";
import { jumpTargetOf } from "../../syntax/jumps";
import { splitReference } from "../../syntax/places";
import { isWritten, scopesOf } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { contains, indexAt, ownerOf, someBelow } from "../../syntax/walk";
import { removalOf } from "../insertions";
import type { RuleContext } from "../rule";
import { codeOf, type Opening } from "./undo";

export interface Plan {
  /** The statements of the opening's block that the clean-up covers. */
  covered: readonly ts.Statement[];
  /** The function's own clean-ups. They are taken out where they `move`; else each stays, and says that it has run. */
  endings: readonly ts.Statement[];
  moves: boolean;
}

/** Whether `name` is a constant for what an `await` in the covered statements gave: data, which no clean-up changes. */
function isAnswer(ts: TypeScript, name: ts.Node, { statement }: Opening): boolean {
  const variable = ts.isIdentifier(name) ? scopesOf(ts, name.getSourceFile()).bindingOf(name) : undefined;
  const isLater = !!variable && variable.name.pos >= statement.end && kindOfVariable(ts, variable.name) === "const";
  const value = isLater ? ts.findAncestor(variable.name, ts.isVariableDeclaration)?.initializer : undefined;
  return !!value && ts.isAwaitExpression(value);
}

/** Whether a clean-up may as well come after `statement` as before it: it only leaves, with a value that is already there. */
function onlyLeaves(ts: TypeScript, statement: ts.Statement, opening: Opening): boolean {
  const { block } = opening;
  if (ts.isBreakOrContinueStatement(statement)) return !contains(block, jumpTargetOf(ts, statement) ?? block);
  if (!ts.isReturnStatement(statement) && !ts.isThrowStatement(statement)) return false;
  const scopes = scopesOf(ts, statement.getSourceFile());
  const mayChange = (node: ts.Node): boolean => {
    if (isAccess(ts, node)) return !isAnswer(ts, splitReference(ts, node).first, opening);
    if (isInvocation(ts, node) || ts.isAwaitExpression(node) || ts.isYieldExpression(node)) return true;
    const variable = ts.isIdentifier(node) ? scopes.bindingOf(node) : undefined;
    return (
      !!variable &&
      scopes.referencesTo(variable).some((it) => isWritten(ts, it) && ownerOf(ts, it) !== ownerOf(ts, node))
    );
  };
  return !someBelow(
    ts,
    statement,
    (node) => mayChange(node) || ts.isSpreadElement(node) || ts.isSpreadAssignment(node),
  );
}

/** Whether the block is left directly after `ending`, with nothing on the way that could run or catch. */
function isLastBeforeLeaving({ ts, guards }: RuleContext, ending: ts.Statement, opening: Opening): boolean {
  const hasCleanUp = (it: ts.Node): boolean =>
    ts.isBlock(it) && it.statements.some((one) => guards.byStatement.has(one) || isUsing(ts, one));
  const isInTheWay = (it: ts.Node): boolean => ts.isTryStatement(it) || hasCleanUp(it);
  const siblings = ts.isBlock(ending.parent) ? ending.parent.statements : undefined;
  const next = siblings?.[siblings.indexOf(ending) + 1];
  return (
    !!next &&
    onlyLeaves(ts, next, opening) &&
    !ts.findAncestor(ending.parent, (it) => (it === opening.block ? "quit" : isInTheWay(it)))
  );
}

/** Whether all that `statements` declare is named only among them, so that they can stand in a block of their own. */
export function canBeEnclosed(ts: TypeScript, statements: readonly ts.Statement[]): boolean {
  const [first, last] = [statements[0], statements.at(-1)];
  if (!first || !last) return false;
  const range = { pos: first.pos, end: last.end };
  const isType = (it: ts.Node): it is ts.InterfaceDeclaration | ts.TypeAliasDeclaration =>
    ts.isInterfaceDeclaration(it) || ts.isTypeAliasDeclaration(it);
  const scopes = scopesOf(ts, first.getSourceFile());
  const variables = statements.flatMap((it) => blockScopedNames(ts, it)).flatMap((it) => scopes.bindingOf(it) ?? []);
  return (
    !statements.some(isType) &&
    variables.every((it) => scopes.referencesTo(it).every((mention) => contains(range, mention)))
  );
}

export function planOf(
  context: RuleContext,
  opening: Opening,
  endings: readonly ts.Statement[],
  undo: string,
  isGuard: boolean,
): Plan {
  const { ts, guards, file } = context;
  const rest = opening.block.statements.slice(indexAt(opening.block.statements, opening.statement.end));
  const stays: Plan = { covered: rest, endings, moves: endings.length === 0 };
  const last = endings.at(-1);
  const at = last ? rest.indexOf(last) : -1;
  // Clean-up that is set up later runs earlier, so this one could not move past it.
  const hasLater = rest.some((it) => guards.byStatement.has(it) || isUsing(ts, it));
  const canMove = (it: ts.Statement): boolean =>
    codeOf(ts, it) === undo && !!removalOf(file, it) && (it === last || isLastBeforeLeaving(context, it, opening));
  if (at < 1 || hasLater || !endings.every(canMove)) return stays;
  const [upTo, after] = [rest.slice(0, at + 1), rest.slice(at + 1)];
  if (after.length === 0 || (!isGuard && canBeEnclosed(ts, upTo))) return { covered: upTo, endings, moves: true };
  return after.length === 1 && after.every((it) => onlyLeaves(ts, it, opening)) ? { ...stays, moves: true } : stays;
}
