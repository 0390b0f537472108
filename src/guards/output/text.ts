// The lowering as text. What the user wrote is copied, byte for byte, and only what we add is written.
import type ts from "typescript";
import { isOnOneLine, tokenStartFrom } from "../../syntax/comments";
import { spanOf, type Span, type TypeScript } from "../../syntax/typescript";
import { childrenOf, indexAt } from "../../syntax/walk";
import { isGuardBlock } from "../guard";
import { lowerStatements } from "../lower/block";
import { code, flatten, type Code, type Hole } from "../lower/code";
import { declareHelpers } from "../lower/helpers";
import { replacementOf, unloweredIn, type Lowering } from "../lower/lowering";
import { missedGuardError } from "../missed";
import { commentsInside, spansBetween, tagCutsOf, trailingComments } from "./comments";
import { joinPieces, type LoweredText } from "./offsets";
import { copy, copyComment, copyTrivia, createWriter, endStatement, startLine, write, type Writer } from "./writer";

interface Printing {
  lowering: Lowering;
  writer: Writer;
  lower: typeof lowerStatements;
}

function statementsOf(ts: TypeScript, node: ts.Node): ts.NodeArray<ts.Statement> | undefined {
  return isGuardBlock(ts, node) || ts.isCaseOrDefaultClause(node) ? node.statements : undefined;
}

/** The comments after a statement on its line. One that another statement follows there belongs to that. */
function commentsAfter({ lowering }: Printing, statement: ts.Node | undefined): Span[] {
  const { ts, file } = lowering;
  const comments = statement ? trailingComments(lowering, statement.end) : [];
  const end = comments.at(-1)?.end;
  const isInClause =
    !!statement && ts.isCaseOrDefaultClause(statement.parent) && statement.end === statement.parent.end;
  return end === undefined || isInClause || isOnOneLine(file.text, end, tokenStartFrom(ts, file.text, end))
    ? []
    : comments;
}

function endOf(printing: Printing, statement: ts.Node): number {
  return commentsAfter(printing, statement).at(-1)?.end ?? statement.end;
}

function printBefore(printing: Printing, statement: ts.Statement): void {
  const { lowering, writer } = printing;
  const siblings = statementsOf(lowering.ts, statement.parent) ?? [];
  const previous = siblings[indexAt(siblings, statement.pos) - 1];
  const trivia = { start: previous ? endOf(printing, previous) : statement.pos, end: statement.getStart() };
  const cuts = lowering.guards.byStatement.has(statement) ? tagCutsOf(lowering, statement) : [];
  for (const span of spansBetween(trivia, cuts)) copyTrivia(writer, span);
}

function printAfter(printing: Printing, statement: ts.Statement): void {
  const { writer } = printing;
  const last = commentsAfter(printing, statement).at(-1);
  if (last) copyTrivia(writer, { start: statement.end, end: last.start });
  if (last) copyComment(writer, last);
}

/** Keeps the comments of `node` that stand outside the parts of it that are printed. */
function printLostComments({ lowering, writer }: Printing, node: ts.Node, kept: Span[]): void {
  for (const comment of commentsInside(lowering, node, kept)) {
    copyComment(writer, comment);
    if (writer.isInComment) startLine(writer, node);
    else write(writer, " ");
  }
}

function spanKeptBy(hole: Hole): Span {
  return hole.is === "node" && hole.hasOwnComments ? { start: hole.node.pos, end: hole.node.end } : spanOf(hole.node);
}

function printInside(printing: Printing, node: ts.Node): void {
  const { lowering, writer } = printing;
  const { ts, touched } = lowering;
  const statements = touched.has(node) ? statementsOf(ts, node) : undefined;
  const last = statements?.at(-1);
  let position = ts.isSourceFile(node) ? 0 : node.getStart();
  for (const child of touched.has(node) ? childrenOf(ts, node) : []) {
    if (statements && last && child === statements[0]) {
      copy(writer, position, child.pos);
      printCode(printing, printing.lower(lowering, statements));
      position = endOf(printing, last);
    } else if (
      touched.has(child) &&
      child.pos >= (ts.isSourceFile(node) ? position : node.pos) &&
      child.end > position
    ) {
      copy(writer, position, child.getStart());
      printNode(printing, child);
      position = child.end;
    }
  }
  copy(writer, position, node.end);
}

function printNode(printing: Printing, node: ts.Node): void {
  const replacement = replacementOf(printing.lowering, node);
  if (replacement === undefined) {
    printInside(printing, node);
    return;
  }
  const { writer } = printing;
  const { origin } = writer;
  const holes = flatten(replacement).filter((part) => typeof part !== "string");
  writer.origin = node.getStart();
  printLostComments(printing, node, holes.map(spanKeptBy));
  printCode(printing, replacement);
  writer.origin = origin;
}

/** Whether the statement ends by a semicolon, written or not. */
function takesSemicolon(ts: TypeScript, node: ts.Node): boolean {
  if (ts.isIfStatement(node)) return takesSemicolon(ts, node.elseStatement ?? node.thenStatement);
  if (ts.isDoStatement(node) || ts.isPropertyDeclaration(node)) return true;
  if (ts.isIterationStatement(node, false) || ts.isLabeledStatement(node) || ts.isWithStatement(node))
    return takesSemicolon(ts, node.statement);
  if (ts.isFunctionDeclaration(node) || ts.isModuleDeclaration(node)) return !node.body;
  const endsInBrace = [
    ts.isBlock,
    ts.isTryStatement,
    ts.isSwitchStatement,
    ts.isClassDeclaration,
    ts.isEnumDeclaration,
    ts.isInterfaceDeclaration,
  ];
  return ts.isStatement(node) && !endsInBrace.some((is) => is(node));
}

function printHole(printing: Printing, hole: Hole): void {
  const { lowering, writer } = printing;
  const { ts } = lowering;
  const { node } = hole;
  if (hole.is === "line") startLine(writer, node);
  else if (hole.is === "name") write(writer, hole.node.text);
  else if (hole.is === "place") {
    printBefore(printing, hole.node);
    writer.origin = node.getStart();
    printLostComments(printing, node, hole.body ? [spanOf(hole.body)] : []);
    for (const comment of commentsAfter(printing, node)) copyComment(writer, comment);
    if (writer.isInComment) startLine(writer, node);
  } else {
    if (hole.is === "statement") printBefore(printing, hole.node);
    const leading = { start: node.pos, end: node.getStart() };
    if (hole.is === "node" && hole.hasOwnComments && lowering.file.text.slice(leading.start, leading.end).trim() !== "")
      copyTrivia(writer, leading);
    if (hole.is === "inside") printInside(printing, node);
    else printNode(printing, node);
    if (takesSemicolon(ts, node)) endStatement(writer, node);
    if (hole.is === "statement") printAfter(printing, hole.node);
  }
}

function printCode(printing: Printing, lowered: Code): void {
  for (const part of flatten(lowered))
    if (typeof part === "string") write(printing.writer, part);
    else printHole(printing, part);
}

export function printText(lowering: Lowering, lower = lowerStatements): LoweredText {
  const writer = createWriter(lowering.ts, lowering.file);
  const printing = { lowering, writer, lower };
  printInside(printing, lowering.file);
  const missed = unloweredIn(lowering);
  if (missed) throw missedGuardError(lowering.file, missed.getStart());
  writer.origin = lowering.guards.written[0]?.statement.getStart() ?? 0;
  for (const declaration of declareHelpers(lowering)) printCode(printing, code`\n${declaration}\n`);
  return joinPieces(writer.pieces);
}
