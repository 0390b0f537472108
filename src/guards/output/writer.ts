import type ts from "typescript";
import { tokenStartFrom } from "../../syntax/comments";
import type { Span, TypeScript } from "../../syntax/typescript";
import type { Piece } from "./offsets";

/** Gathers the pieces of an output. Where pieces meet that were not neighbours in the source, it keeps them apart. */
export interface Writer {
  ts: TypeScript;
  file: ts.SourceFile;
  newLine: string;
  pieces: Piece[];
  /** The place in the source that our own text stands for. */
  origin: number;
  /** Whether the last piece ends in a `//` comment. */
  isInComment: boolean;
  /** A statement that has no semicolon: where one would go, and where the source goes on after it. */
  open: { index: number; end: number } | undefined;
}

export function createWriter(ts: TypeScript, file: ts.SourceFile): Writer {
  const newLine = /\r\n|\r|\n/.exec(file.text)?.[0] ?? "\n";
  return { ts, file, newLine, pieces: [], origin: 0, isInComment: false, open: undefined };
}

function push(writer: Writer, piece: Piece): void {
  if (piece.text === "") return;
  if (writer.isInComment && !/^[\r\n\u2028\u2029]/.test(piece.text))
    writer.pieces.push({ text: writer.newLine, source: writer.origin, isCopy: false });
  writer.isInComment = false;
  writer.pieces.push(piece);
}

/** Ends the open statement, unless the code that now follows it is what followed it before, or a closing brace. */
function pushCode(writer: Writer, piece: Piece): void {
  const { ts, file, open } = writer;
  if (open && piece.text.trim() !== "") {
    const isNext = piece.isCopy && piece.source >= open.end && piece.source <= tokenStartFrom(ts, file.text, open.end);
    if (!isNext && !/^\s*\}/.test(piece.text))
      writer.pieces.splice(open.index, 0, { text: ";", source: open.end - 1, isCopy: false });
    writer.open = undefined;
  }
  push(writer, piece);
}

export function write(writer: Writer, text: string): void {
  pushCode(writer, { text: text.replaceAll("\n", writer.newLine), source: writer.origin, isCopy: false });
}

export function copy(writer: Writer, start: number, end: number): void {
  pushCode(writer, { text: writer.file.text.slice(start, end), source: start, isCopy: true });
}

/** Copies white space and comments. */
export function copyTrivia(writer: Writer, { start, end }: Span, endsInLineComment = false): void {
  push(writer, { text: writer.file.text.slice(start, end), source: start, isCopy: true });
  writer.isInComment ||= endsInLineComment;
}

export function copyComment(writer: Writer, comment: Span): void {
  copyTrivia(writer, comment, writer.file.text.startsWith("//", comment.start));
}

/** Notes that a statement or class member has just been written. */
export function endStatement(writer: Writer, { end }: ts.Node): void {
  if (!writer.pieces.at(-1)?.text.endsWith(";")) writer.open = { index: writer.pieces.length, end };
}

function isAtLineStart({ pieces }: Writer): boolean {
  const last = pieces.findLastIndex(({ text }) => /[^ \t]/.test(text));
  return last < 0 || /[\r\n][ \t]*$/.test(pieces[last]?.text.slice(-200) ?? "");
}

/** Goes on in a line of its own, indented as the one that `node` starts in. */
export function startLine(writer: Writer, node: ts.Node): void {
  const { file } = writer;
  writer.origin = node.getStart();
  const lineStart = writer.origin - file.getLineAndCharacterOfPosition(writer.origin).character;
  const indent = /^[ \t]*/.exec(file.text.slice(lineStart, writer.origin))?.[0] ?? "";
  if (!isAtLineStart(writer)) write(writer, `\n${indent}`);
}
