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
  const ended = line.replace(/;?$/, ";");
  return file.text.slice(statement.pos, statement.getStart()).trim() === ""
    ? insertAt(
        statement.getStart(),
        lineBreak && /^\w/.test(statement.getText()) ? line + lineBreak : ended + (lineBreak ?? " "),
      )
    : insertBehind(file, statement.pos, [ended], lineBreak);
}

/** What goes when `statement` is taken out: all from the end of the line before. Nothing if a comment would go with it. */
export function removalOf(file: ts.SourceFile, statement: ts.Node): TextEdit | undefined {
  const start = endOfLineAfter(file, { end: statement.pos });
  const mayHaveComment = /\/[/*]/.test(file.text.slice(start, file.getLineStarts()[lineOf(file, statement.end) + 1]));
  return mayHaveComment ? undefined : { start, end: statement.end, text: "" };
}

/** Where the line of `statement` ends, if only comments that are about it follow; else where the statement does. */
export function endOfLineAfter(file: ts.SourceFile, statement: Pick<ts.Node, "end">): number {
  const rest = restOfLine(file, statement.end) ?? "";
  return statement.end + (speaksOfNextLine(rest) || /(?:\*|\/\/)\s*[@#]/.test(rest) ? 0 : rest.length);
}
