// The one fix for a clean-up that can be skipped: a guard where the project compiles those, and a plain `finally` elsewhere.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { runsLate } from "../../guards/guard";
import { isAlwaysFinished } from "../../obligations/checks/leaks";
import type { Obligation } from "../../obligations/obligation";
import type { Fix } from "../../reports/finding";
import { startsPromise } from "../../results/promises";
import { onlyReleases } from "../../specs/guesses";
import { isComponentFile } from "../../specs/lifetimes";
import { isUsing } from "../../syntax/declarations";
import { isAsync, lastNameOf } from "../../syntax/expressions";
import { scopesOf } from "../../syntax/scopes";
import { insertAt, type TextEdit, type TypeScript } from "../../syntax/typescript";
import { contains, findOwn, within } from "../../syntax/walk";
import { perProgram } from "../../types/checking";
import { awaitFix } from "../fixes";
import { insertAfter, insertBefore, removalOf } from "../insertions";
import type { RuleContext } from "../rule";
import { enclose } from "./enclose";
import { canBeEnclosed, planOf, type Plan } from "./plan";
import { codeOf, openingOf, statementOf, undoOf, type Opening } from "./undo";

/** The promises that `block` returns without waiting for them, in source order. */
const promisesReturnedIn = perProgram((context: ProgramContext, block: ts.Block) =>
  findOwn(context.ts, block, context.ts.isReturnStatement).flatMap(({ expression: value }) =>
    value && startsPromise(context, value) ? [value] : [],
  ),
);

function compilesGuards({ programContext, file, guards }: RuleContext): boolean {
  return guards.byStatement.size > 0 || (programContext.options.isTransforming && !isComponentFile(file));
}

function editsOfEndings({ ts, file }: RuleContext, { endings, moves }: Plan, note: string): TextEdit[] {
  return endings.flatMap((statement) => {
    if (moves) return removalOf(file, statement) ?? [];
    const { parent } = statement;
    if (ts.isBlock(parent) || ts.isCaseOrDefaultClause(parent)) return insertBefore(file, statement, note);
    return [insertAt(statement.getStart(), `{ ${note.replace(/;?$/, ";")} `), insertAt(statement.end, " }")];
  });
}

function nameOfFlag({ ts, file }: RuleContext, { holder }: Opening): string {
  const name = holder && ts.isExpression(holder) ? lastNameOf(ts, holder)?.replace("#", "") : undefined;
  let flag = name === undefined ? "needsUndo" : `${name}IsOpen`;
  while (scopesOf(ts, file).isTaken(flag)) flag += "_";
  return flag;
}

/** Whether waiting for `promise` would put off another clean-up, or let a `catch` see its failure. */
function meetsOtherCleanUp(ts: TypeScript, promise: ts.Node, { block }: Opening): boolean {
  const isInTheWay = (it: ts.Node): boolean =>
    ts.isTryStatement(it) || (ts.isBlock(it) && it.statements.some((one) => isUsing(ts, one)));
  return !!ts.findAncestor(promise, (it) => (it === block.parent ? "quit" : isInTheWay(it)));
}

/** Whether the fix does after a throw just what the code does on each other path. */
function onlyAddsRelease(context: RuleContext, obligation: Obligation, plan: Plan, undo: string): boolean {
  const { finishers, isOnReceiver } = obligation.value;
  return (
    !isOnReceiver &&
    finishers.length === 1 &&
    onlyReleases(finishers[0]) &&
    undo.endsWith(`.${finishers[0] ?? ""}()`) &&
    plan.endings.every((it) => codeOf(context.ts, it) === undo) &&
    isAlwaysFinished(context.programContext, obligation)
  );
}

/** A state is undone for good by a statement of the opening's own block, so what may undo it again later needs no change. */
function endingsWhileOwed(
  ts: TypeScript,
  { endings, uses, value }: Obligation,
  { block, statement }: Opening,
): readonly ts.Node[] {
  const undoesForGood = (it: ts.Node): boolean =>
    it.pos >= statement.end &&
    it.parent.parent === block &&
    uses.get(it)?.effect.is === "released" &&
    ts.isExpressionStatement(it.parent);
  const index = value.isState ? endings.findIndex(undoesForGood) : -1;
  return index < 0 ? endings : endings.slice(0, index + 1);
}

/** It leaves each path that cleaned up as it was, and makes every other clean up exactly once. */
export function cleanUpFix(context: RuleContext, obligation: Obligation, mayBeCertain: boolean): Fix[] {
  const { ts, file, programContext, guards } = context;
  const opening = openingOf(ts, obligation);
  if (!opening || opening.block.statements.at(-1) === opening.statement) return [];
  const reached = endingsWhileOwed(ts, obligation, opening);
  const statements = reached.flatMap((it) => statementOf(ts, it) ?? []);
  const isPlain = (it: ts.Node): boolean =>
    contains(opening.block, it) &&
    it.pos >= opening.statement.end &&
    !ts.findAncestor(it, (outer) => runsLate(guards, outer));
  if (statements.length < reached.length || !statements.every(isPlain)) return [];
  const endings = [...new Set(statements)];
  const undo = undoOf(programContext, obligation, opening, endings);
  if (undo === undefined) return [];
  const isGuard = compilesGuards(context);
  const plan = planOf(context, opening, endings, undo, isGuard);
  const last = plan.covered.at(-1) ?? opening.statement;
  // The clean-up must not run before a promise that is returned has settled.
  const promises = within(promisesReturnedIn(programContext, opening.block) ?? [], {
    pos: opening.statement.end,
    end: last.end,
  });
  if ((promises.length > 0 || undo.startsWith("await")) && !isAsync(ts, obligation.owner)) return [];
  if (promises.some((it) => meetsOtherCleanUp(ts, it, opening))) return [];
  if (!isGuard && !canBeEnclosed(ts, plan.covered)) return [];

  const end = opening.statement.getText().endsWith(";") || isGuard ? ";" : "";
  const flag = plan.moves ? "" : nameOfFlag(context, opening);
  const before = plan.moves ? [] : [`let ${flag} = true${end}`];
  const cleanUp = `${plan.moves ? "" : `if (${flag}) `}${undo}${end}`;
  const inner = [
    ...editsOfEndings(context, plan, `${flag} = false${end}`),
    ...promises.flatMap((it) => awaitFix(ts, it).edits),
  ];
  if (!isGuard) {
    const edits = [enclose(ts, opening, last, inner, before, cleanUp)];
    return [{ id: "finally", title: `Run \`${undo}\` in a finally`, edits, certain: false }];
  }
  const edits = [insertAfter(file, opening.statement, [...before, `/** @scopeExit */ { ${cleanUp} }`]), ...inner];
  const certain = mayBeCertain && promises.length === 0 && onlyAddsRelease(context, obligation, plan, undo);
  return [{ id: "guard", title: `Call ${undo.replace(/^await /, "")} in a guard`, edits, certain }];
}
