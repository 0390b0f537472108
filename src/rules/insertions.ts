// Edits that add statements, and part no comment from its line or its statement: any comment may be another tool's directive.
import type ts from "typescript";
import { speaksOfNextLine } from "../syntax/comments";
import { insertAt, lineBreakOf, lineOf, type TextEdit } from "../syntax/typescript";

/** The white space and comments from some place to the end of its line, if no code follows there. */
const REST_OF_LINE = /(?:[ \t]|\/\*(?:[^*\r\n]|\*(?!\/))*\*\/)*(?:\/\/.*)?(?=[\r\n])/y;

function restOfLine({ text }: ts.SourceFile, position: number): string | undefined {
  REST_OF_LINE.lastIndex = position;
  return REST_OF_LINE.exec(text)?.[0];
}

/** A line break and the indent of `statement`, if that starts its line. */
function lineBreakBefore(file: ts.SourceFile, statement: ts.Node): string | undefined {
  const before = file.text.slice(file.getLineStarts()[lineOf(file, statement.getStart())], statement.getStart());
  return /^\s*$/.test(before) ? lineBreakOf(file) + before : undefined;
}

/** Puts `lines` after the code that ends at `position`: below its comments where that is harmless, and else on its own line. */
function insertBehind(file: ts.SourceFile, position: number, lines: string[], lineBreak: string | undefined): TextEdit {
  const rest = restOfLine(file, position);
  // A tag at the end of a line may belong to the statement below.
  if (lineBreak && rest !== undefined && !speaksOfNextLine(rest) && !/(?:\*|\/\/)\s*[@#]/.test(rest))
    return insertAt(position + rest.length, lines.map((line) => lineBreak + line).join(""));
  return insertAt(position, `${/[;{:]/.test(file.text.charAt(position - 1)) ? "" : ";"} ${lines.join(" ")}`);
}

export function insertAfter(file: ts.SourceFile, statement: ts.Node, lines: string[]): TextEdit {
  return insertBehind(file, statement.end, lines, lineBreakBefore(file, statement));
}

/** `statement` stands in a list of statements. */
export function insertBefore(file: ts.SourceFile, statement: ts.Node, line: string): TextEdit {
  const lineBreak = lineBreakBefore(file, statement);
  return file.text.slice(statement.pos, statement.getStart()).trim() === ""
    ? insertAt(statement.getStart(), line + (lineBreak ?? " "))
    : insertBehind(file, statement.pos, [line], lineBreak);
}

/** Whether a comment may stand before `statement`, in it, or behind it on its line. */
export function mayHaveComment(file: ts.SourceFile, statement: ts.Node): boolean {
  return /\/[/*]/.test(file.text.slice(statement.pos, file.getLineStarts()[lineOf(file, statement.end) + 1]));
}
