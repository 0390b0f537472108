import type ts from "typescript";
import { perNode, type ProgramContext } from "../context";
import { flowAround } from "../flow/graph";
import { branchAround } from "../flow/regions";
import { runsLate } from "../guards/guard";
import { isAlwaysFinished } from "../obligations/checks/leaks";
import type { Obligation } from "../obligations/obligation";
import type { Effect } from "../obligations/tracking/effects";
import type { Fix } from "../reports/finding";
import { startsPromise } from "../results/promises";
import { closesPlainly, givesUp, onlyReleases } from "../specs/guesses";
import type { OwedValue } from "../specs/owed-values";
import { isUsing } from "../syntax/declarations";
import { isAsync, isInvocation, unwrapAwait } from "../syntax/expressions";
import { insertAt, type TextEdit, type TypeScript } from "../syntax/typescript";
import { contains, findOwn, indexAt, someBelow } from "../syntax/walk";
import { plainMethodOf } from "../types/members";
import { mayBeNullish } from "../types/shapes";
import { awaitFix } from "./fixes";
import { insertAfter, insertBefore, mayHaveComment } from "./insertions";
import type { RuleContext } from "./rule";

/** The method to call when the work is given up; nothing if the names do not tell. */
export function abortMethodOf({ value: { finishers } }: Obligation): string | undefined {
  return finishers.length === 1 ? finishers[0] : (finishers.find(givesUp) ?? finishers.find(closesPlainly));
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

/** The promises that `block` returns without waiting for them, in source order. */
const promisesReturnedIn = perNode((programContext: ProgramContext, block: ts.Block) =>
  findOwn(programContext.ts, block, programContext.ts.isReturnStatement).flatMap(({ expression: value }) =>
    value && startsPromise(programContext, value) ? [value] : [],
  ),
);

/** The statement that ends the obligation at `ending`, if nothing in it can throw or branch before that. */
function plainStatementOf({ ts }: RuleContext, ending: ts.Node): ts.Statement | undefined {
  const statement = ts.findAncestor(ending.parent, ts.isStatement);
  if (
    !statement ||
    !(ts.isExpressionStatement(statement) || ts.isReturnStatement(statement) || ts.isVariableStatement(statement))
  )
    return undefined;
  const mayInterrupt = (node: ts.Node): boolean =>
    ts.isConditionalExpression(node) ||
    (ts.isBinaryExpression(node) && node.operatorToken.kind !== ts.SyntaxKind.EqualsToken) ||
    ((isInvocation(ts, node) || ts.isAwaitExpression(node) || ts.isYieldExpression(node)) && !contains(node, ending));
  return someBelow(ts, statement, mayInterrupt) ? undefined : statement;
}

function editsWithFlag(context: RuleContext, flag: string, statements: ts.Statement[]): TextEdit[] {
  const { ts } = context;
  return [...new Set(statements)].flatMap((statement) => {
    const start = statement.getStart();
    if (ts.isBlock(statement.parent) || ts.isCaseOrDefaultClause(statement.parent) || ts.isSourceFile(statement.parent))
      return [insertBefore(context.file, statement, `${flag} = false;`)];
    return [insertAt(start, `{ ${flag} = false; `), insertAt(statement.end, " }")];
  });
}

/**
 * A guard that finishes the value on the paths that do not, so that it is finished exactly once.
 * A last, lone call moves into the guard. Any other ending clears a flag that the guard reads.
 */
export function guardFix(context: RuleContext, obligation: Obligation, mayBeCertain: boolean): Fix[] {
  const { ts, programContext, guards } = context;
  const { first, holders, endings, owner, value, start } = obligation;
  const method = abortMethodOf(obligation);
  const finisher = method === undefined ? undefined : plainMethodOf(programContext, value.type, method);
  const declaration = declarationOfWhole(ts, first, value);
  if (!declaration || holders.size > 1 || !finisher || !method) return [];
  const opening = declaration.parent.parent;
  const block = opening.parent;
  const isConstant = !!(declaration.parent.flags & ts.NodeFlags.Const);
  // In `lent ?? open()`, the variable may hold what is not ours to finish.
  const isOwn = !branchAround(ts, start, declaration);
  const isHeldAsPromise = value.isPromised && !someBelow(ts, declaration, ts.isAwaitExpression);
  if (
    !isConstant ||
    !isOwn ||
    isHeldAsPromise ||
    !ts.isVariableStatement(opening) ||
    !ts.isBlock(block) ||
    block.statements.at(-1) === opening ||
    (finisher.isAsync && !isAsync(ts, owner))
  )
    return [];

  const statements = endings.flatMap((ending) =>
    ts.isIdentifier(ending) ? (plainStatementOf(context, ending) ?? []) : [],
  );
  const promises = promisesReturnedIn(programContext, block) ?? [];
  const firstOutliving = indexAt(promises, opening.end);
  const isOutlived = firstOutliving < promises.length;
  const isInGuard = (node: ts.Node): boolean => !!ts.findAncestor(node, (it) => runsLate(guards, it));
  if (statements.length < endings.length || endings.some(isInGuard) || (isOutlived && !isAsync(ts, owner))) return [];

  const name = declaration.name.getText();
  const finish = `${finisher.isAsync ? "await " : ""}${name}${mayBeNullish(programContext, declaration.name) ? "?" : ""}.${method}();`;
  /** Whether `statement` is just the call that the guard makes. */
  const isSameCall = (statement: ts.Statement): boolean => {
    if (!ts.isExpressionStatement(statement)) return false;
    const call = unwrapAwait(ts, statement.expression);
    return (
      ts.isCallExpression(call) &&
      call.arguments.length === 0 &&
      [`${name}.${method}`, `${name}?.${method}`].includes(call.expression.getText()) &&
      finisher.isAsync === ts.isAwaitExpression(statement.expression)
    );
  };
  // The guard then does after a throw just what the code does on each other path.
  const certain =
    mayBeCertain &&
    value.finishers.length === 1 &&
    onlyReleases(method) &&
    !isOutlived &&
    statements.every(isSameCall) &&
    isAlwaysFinished(programContext, obligation);
  const toFix = (lines: string[], more: TextEdit[]): Fix[] => {
    const edits = [
      insertAfter(context.file, opening, lines),
      ...more,
      ...promises.slice(firstOutliving).flatMap((promise) => awaitFix(ts, promise).edits),
    ];
    return [{ id: "guard", title: `Call ${name}.${method}() in a guard`, edits, certain }];
  };

  const [only, another] = statements;
  if (!only) return toFix([`/** @scopeExit */ { ${finish} }`], []);
  // Clean-up that is set up later runs earlier, so the call could not move past it.
  const isLaterCleanUp = (it: ts.Statement): boolean =>
    it.pos >= opening.end && (guards.byStatement.has(it) || isUsing(ts, it));
  const isLoneLastCall =
    !another && only === block.statements.at(-1) && isSameCall(only) && !block.statements.some(isLaterCleanUp);
  if (isLoneLastCall && block.statements.at(-2) !== opening && !mayHaveComment(context.file, only))
    return toFix([`/** @scopeExit */ { ${finish} }`], [{ start: only.pos, end: only.end, text: "" }]);
  let flag = `${name}IsOpen`;
  while (flowAround(programContext, context.file).scopes.isTaken(flag)) flag += "_";
  return toFix(
    [`let ${flag} = true;`, `/** @scopeExit */ { if (${flag}) ${finish} }`],
    editsWithFlag(context, flag, statements),
  );
}
