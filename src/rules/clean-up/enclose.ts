// Puts statements in a `try`, in the file's own style.
import type ts from "typescript";
import { perFile } from "../../syntax/memo";
import { insertAt, lineBreakOf, lineOf, type Span, type TextEdit, type TypeScript } from "../../syntax/typescript";
import { indexAt, walk } from "../../syntax/walk";
import { endOfLineAfter } from "../insertions";
import type { Opening } from "./undo";

function indentAt(file: ts.SourceFile, node: ts.Node): string | undefined {
  const before = file.text.slice(file.getLineStarts()[lineOf(file, node.getStart())], node.getStart());
  return /^[ \t]*$/.test(before) ? before : undefined;
}

/** One step of indentation: what the statements of `block` have over the line that opens it. */
function stepOfIndent(file: ts.SourceFile, block: ts.Block, indent: string): string {
  const outer = /^[ \t]*/.exec(file.text.slice(file.getLineStarts()[lineOf(file, block.end)], block.end))?.[0] ?? "";
  return indent.startsWith(outer) && indent.length > outer.length ? indent.slice(outer.length) : "  ";
}

/** The strings and the pieces of templates in a file, in source order. */
const textsIn = perFile((ts, file) => {
  const texts: ts.Node[] = [];
  walk(ts, file, (node) => {
    if (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)) texts.push(node);
    return true;
  });
  return texts;
});

/** An edit for each line of `span` that has code, but for those that go on with a string, whose spaces are its text. */
function indentations(ts: TypeScript, block: ts.Block, { start, end }: Span, step: string): TextEdit[] {
  const file = block.getSourceFile();
  const texts = textsIn(ts, file);
  const isInText = (at: number): boolean => (texts[indexAt(texts, at)]?.getStart() ?? Infinity) < at;
  const starts = file.getLineStarts().slice(lineOf(file, start) + 1, lineOf(file, end) + 1);
  return starts.filter((at) => !isInText(at) && !/[\r\n]/.test(file.text.charAt(at))).map((at) => insertAt(at, step));
}

/**
 * One edit, so that no other fix is made inside it: `before` and a `try` after the opening, `inner` made in the covered
 * statements, and a `finally` with `cleanUp`.
 */
export function enclose(
  ts: TypeScript,
  { statement, block }: Opening,
  last: ts.Statement,
  inner: TextEdit[],
  before: string[],
  cleanUp: string,
): TextEdit {
  const file = block.getSourceFile();
  const [start, end] = [endOfLineAfter(file, statement), endOfLineAfter(file, last)];
  const indent = lineOf(file, start) < lineOf(file, end) ? indentAt(file, statement) : undefined;
  const step = indent === undefined ? "" : stepOfIndent(file, block, indent);
  const lineBreak = indent === undefined ? " " : lineBreakOf(file) + indent;
  const isRemoved = ({ start: at }: TextEdit): boolean => inner.some((it) => it.start < at && at < it.end);
  const edits = [
    ...(indent === undefined ? [] : indentations(ts, block, { start, end }, step)).filter((it) => !isRemoved(it)),
    ...inner.map((it) => ({ ...it, text: it.text.replace(/\r?\n/g, `$&${step}`) })),
  ].sort((one, other) => one.start - other.start);
  const body = edits.reduceRight(
    (text, edit) => text.slice(0, edit.start - start) + edit.text + text.slice(edit.end - start),
    file.text.slice(start, end),
  );
  const separator = indent === undefined && !statement.getText().endsWith(";") ? ";" : "";
  const head = [...before, "try {"].map((line) => lineBreak + line).join("");
  // A comment at the end of a line would swallow what follows it there.
  const closing = indent === undefined && end > last.end ? lineBreakOf(file) : lineBreak;
  const opening = indent === undefined && start > statement.end ? lineBreakOf(file) : separator;
  return {
    start,
    end,
    text: `${opening}${head}${body}${closing}} finally {${lineBreak}${step}${cleanUp}${lineBreak}}`,
  };
}
