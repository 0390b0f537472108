// A path that passes by the function's own undoing of something.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { flowAround } from "../../flow/graph";
import { holdsScripts, supportsTests } from "../../specs/guesses";
import { isStrict } from "../../specs/lifetimes";
import { foldersOf } from "../../specs/origins";
import { hasModifier } from "../../syntax/expressions";
import { subjectOf } from "../../syntax/holders";
import { jumpsOutOf } from "../../syntax/jumps";
import { nodesOf } from "../../syntax/nodes";
import type { TypeScript } from "../../syntax/typescript";
import { contains } from "../../syntax/walk";
import { createTrails } from "../obligation";
import { pairsIn } from "../starts/pairs";
import { localUndoneBy, mayUndo, type Undone } from "../starts/undos";
import { findLeak, type Leak } from "./leaks";
import { isEntryPoint } from "./owed";

export interface SkippedUndo extends Undone {
  leak: Leak;
}

function isExport(ts: TypeScript, statement: ts.Statement): boolean {
  const isDeclaration = ts.isExportDeclaration(statement) || ts.isExportAssignment(statement);
  return isDeclaration || hasModifier(ts, statement, ts.SyntaxKind.ExportKeyword);
}

/** A script ends its process, and that frees everything. */
function isInScript(context: ProgramContext, owner: ts.Node): boolean {
  const { ts } = context;
  const file = owner.getSourceFile();
  const asksIfRun = (it: ts.Statement): boolean =>
    ts.isIfStatement(it) && /^(?:require|import\.meta)\.main\b/.test(it.expression.getText());
  const exportsNothing = (): boolean => !file.statements.some((it) => isExport(ts, it));
  const isScript =
    file.text.startsWith("#!") ||
    /\/test[.-][^/]*$/.test(file.fileName) ||
    foldersOf(context, file).some((it) => holdsScripts(it) || supportsTests(it)) ||
    (file.statements.some(asksIfRun) && exportsNothing());
  return isScript || isEntryPoint(flowAround(context, file), owner) || subjectOf(ts, owner) === "main";
}

/** Whether a `return` stands just before the undo, with no work between them: the author chose between keeping and undoing. */
function choosesToKeep(ts: TypeScript, { obligation: { start, value, endings }, undo }: Undone): boolean {
  const statement = ts.findAncestor(undo, ts.isStatement);
  const siblings = statement && ts.isBlock(statement.parent) ? statement.parent.statements : undefined;
  const before = statement && siblings?.[siblings.indexOf(statement) - 1];
  const leaves =
    !!before &&
    before.pos >= start.end &&
    ts.isIfStatement(before) &&
    !endings.some((it) => contains(before, it)) &&
    jumpsOutOf(ts, before).some(ts.isReturnStatement);
  return !!value.isState && leaves;
}

function skipped(context: ProgramContext, undone: Undone | undefined): SkippedUndo[] {
  if (!undone || isInScript(context, undone.obligation.owner) || choosesToKeep(context.ts, undone)) return [];
  const { obligation } = undone;
  const countsThrows = !undone.isMinorOnThrow || isStrict(context);
  const leak =
    findLeak(context, obligation, { unwinding: false, throws: "work" }) ??
    (countsThrows ? findLeak(context, obligation, { unwinding: true, throws: "waits" }) : undefined);
  return leak && !leak.isOverwritten ? [{ ...undone, leak }] : [];
}

/** It starts from the undo, so a function that has none costs nothing. */
export function skippedUndosIn(context: ProgramContext, file: ts.SourceFile): SkippedUndo[] {
  const { ts } = context;
  const trails = createTrails();
  const undos = nodesOf(ts, file).invocations.filter((call) => mayUndo(ts, call));
  const locals = undos.flatMap((undo) => localUndoneBy(context, trails, undo) ?? []);
  const distinct = new Map([...locals, ...pairsIn(context, file)].map((it) => [it.obligation.start, it]));
  return [...distinct.values()].flatMap((it) => skipped(context, it));
}
