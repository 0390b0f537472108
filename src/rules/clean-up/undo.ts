// The statement that cleans up when the work is given up, and where the function's own clean-ups stand.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { branchAround } from "../../flow/regions";
import type { Obligation } from "../../obligations/obligation";
import type { Effect } from "../../obligations/tracking/effects";
import { closesPlainly, givesUp } from "../../specs/guesses";
import type { OwedValue } from "../../specs/owed-values";
import { isCalled } from "../../specs/protocols";
import { calleeOf, isInvocation, lastNameOf, receiverOf, unwrapAwait, withAwait } from "../../syntax/expressions";
import { scopesOf, valueReferencesIn } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { contains, runsApart, someBelow } from "../../syntax/walk";
import { plainMethodOf } from "../../types/members";
import { mayBeNullish } from "../../types/shapes";

/** The method to call when the work is given up; nothing if the names do not tell. */
export function abortMethodOf({ value: { finishers } }: Obligation): string | undefined {
  if (finishers.length === 1) return finishers[0];
  // Destroying is a last resort, for a value that has no plainer way to let go.
  return (
    finishers.find((name) => givesUp(name) && name !== "destroy") ??
    finishers.find(closesPlainly) ??
    finishers.find(givesUp)
  );
}

/** The declaration of the one name that is given the value itself, or its owner. */
export function declarationOfWhole(
  ts: TypeScript,
  first: Effect,
  value: OwedValue,
): ts.VariableDeclaration | undefined {
  const isWhole = first.is === "moved" && first.to.path.length === (value.isOwner ? value.path.length : 0);
  const declaration = isWhole && ts.isVariableDeclaration(first.write) ? first.write : undefined;
  return declaration?.initializer && ts.isIdentifier(declaration.name) ? declaration : undefined;
}

/** The statement after which something is owed, and the expression that names it from there on. */
export interface Opening {
  statement: ts.Statement;
  block: ts.Block;
  holder: ts.Node | undefined;
}

export function openingOf(
  ts: TypeScript,
  { start, first, value, holders, overwrites }: Obligation,
): Opening | undefined {
  const declaration = declarationOfWhole(ts, first, value);
  const statement = declaration ? declaration.parent.parent : withAwait(ts, start).parent;
  if (holders.size > 1 || overwrites.length > 0 || !ts.isBlock(statement.parent)) return undefined;
  const block = statement.parent;
  if (!declaration) {
    const holder = value.isOnReceiver && isInvocation(ts, start) ? receiverOf(ts, start) : undefined;
    return ts.isExpressionStatement(statement) && (holder ?? value.isState) ? { statement, block, holder } : undefined;
  }
  // In `lent ?? open()`, the variable may hold what is not ours to finish.
  const isOwn =
    !branchAround(ts, start, declaration) && declaration.parent.kind === ts.SyntaxKind.VariableDeclarationList;
  const isHeldAsPromise = value.isPromised && !someBelow(ts, declaration, ts.isAwaitExpression);
  return isOwn && !isHeldAsPromise && ts.isVariableStatement(statement)
    ? { statement, block, holder: declaration.name }
    : undefined;
}

/** The statement that ends the obligation at `ending`, if nothing in it can throw or branch before that. */
export function statementOf(ts: TypeScript, ending: ts.Node): ts.Statement | undefined {
  const statement = runsApart(ts, ending) ? undefined : ts.findAncestor(ending.parent, ts.isStatement);
  if (
    !statement ||
    !(ts.isExpressionStatement(statement) || ts.isReturnStatement(statement) || ts.isVariableStatement(statement))
  )
    return undefined;
  const mayInterrupt = (node: ts.Node): boolean =>
    ts.isConditionalExpression(node) ||
    (ts.isBinaryExpression(node) && node.operatorToken.kind !== ts.SyntaxKind.EqualsToken) ||
    ((isInvocation(ts, node) || ts.isAwaitExpression(node) || ts.isYieldExpression(node)) &&
      !contains(node, ending) &&
      !contains(ending, node));
  return someBelow(ts, statement, mayInterrupt) ? undefined : statement;
}

/** The code of an expression statement, with no semicolon. */
export function codeOf(ts: TypeScript, statement: ts.Statement): string | undefined {
  return ts.isExpressionStatement(statement) ? statement.expression.getText() : undefined;
}

/** Whether all that `statement` names is there, and means the same, directly after `opening`. */
function canStandAfter(ts: TypeScript, statement: ts.Statement, opening: Opening): boolean {
  const scopes = scopesOf(ts, statement.getSourceFile());
  return valueReferencesIn(ts, statement).every((name) => {
    const variable = scopes.bindingOf(name);
    const isLater = !!variable && contains(opening.block, variable.name) && variable.name.pos >= opening.statement.end;
    return !isLater && variable === scopes.bindingOf(name, opening.statement);
  });
}

/** The code that gives the work up: one of the function's own clean-ups, or else a call of the method that is named so. */
export function undoOf(
  context: ProgramContext,
  obligation: Obligation,
  opening: Opening,
  endings: readonly ts.Statement[],
): string | undefined {
  const { ts } = context;
  const { value } = obligation;
  const method = abortMethodOf(obligation);
  const isUndo = (statement: ts.Statement): boolean => {
    const expression = ts.isExpressionStatement(statement) ? unwrapAwait(ts, statement.expression) : undefined;
    if (!expression || !canStandAfter(ts, statement, opening)) return false;
    if (!ts.isCallExpression(expression)) return !!value.isState && ts.isBinaryExpression(expression);
    const [name, [first]] = [lastNameOf(ts, calleeOf(ts, expression)), expression.arguments];
    if (value.isState) return obligation.uses.get(expression)?.effect.is === "released";
    if (first && ts.isStringLiteralLike(first)) return givesUp(first.text);
    const isByFunction = isCalled(value.protocol) || value.protocol.functions.includes(name ?? "");
    return isByFunction
      ? obligation.uses.get(
          ts.isIdentifier(expression.expression) && !first ? expression.expression : (first ?? expression),
        )?.effect.is === "released"
      : name === method && !first;
  };
  const own = endings.find(isUndo);
  if (own) return codeOf(ts, own);
  const commit = endings.map((it) => codeOf(ts, it) ?? "").find((code) => /\((["'`])COMMIT\1\)$/i.test(code));
  if (commit) return commit.replace(/COMMIT(?=["'`]\)$)/i, "ROLLBACK");
  const finisher = method === undefined ? undefined : plainMethodOf(context, value.type, method);
  if (!finisher || !opening.holder) return undefined;
  return `${finisher.isAsync ? "await " : ""}${opening.holder.getText()}${mayBeNullish(context, opening.holder) ? "?" : ""}.${method ?? ""}()`;
}
