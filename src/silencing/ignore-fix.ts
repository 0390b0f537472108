import type ts from "typescript";
import type { Fix } from "../reports/finding";
import { commentAt, speaksOfNextLine } from "../syntax/comments";
import { IGNORE } from "../syntax/ignores";
import { insertAt, lineBreakOf, lineOf, spanOf, type Span, type TypeScript } from "../syntax/typescript";
import { indexAt } from "../syntax/walk";

function nodeAround(ts: TypeScript, file: ts.SourceFile, position: number): ts.Node {
  const ifAround = (it: ts.Node | undefined): ts.Node | undefined =>
    it && position < it.end && it.pos < position && (ts.isJsxText(it) || it.getStart() < position) ? it : undefined;
  for (let node: ts.Node = file; ;) {
    const child = ts.forEachChild(node, ifAround, (list) => ifAround(list[indexAt(list, position)]));
    if (!child) return node;
    node = child;
  }
}

function lineStartAt(file: ts.SourceFile, position: number): number {
  return file.getLineStarts()[lineOf(file, position)] ?? 0;
}

/** The comment that ends last before `position`, on its line or the one above, with the braces that JSX puts around it. */
function commentBefore(ts: TypeScript, file: ts.SourceFile, position: number): Span | undefined {
  let end = position;
  while (/\s/.test(file.text.charAt(end - 1))) end--;
  if (end === 0 || lineOf(file, position) - lineOf(file, end) > 1) return undefined;
  const around = nodeAround(ts, file, end - 1);
  if (ts.isJsxExpression(around) && !around.expression && around.end === end) return spanOf(around);
  return commentAt(ts, file, end - 1);
}

/**
 * Where a comment for the line at `start` goes: before all the comments that lead up to that line. Any of them may be
 * another tool's, which must stay next to its line, while ours reaches past comments to the code.
 */
function placeAbove(ts: TypeScript, file: ts.SourceFile, start: number): number {
  let place = commentAt(ts, file, start)?.start ?? start;
  for (let comment = commentBefore(ts, file, place); comment; comment = commentBefore(ts, file, place)) {
    const trailsCode =
      file.text.slice(lineStartAt(file, comment.start), comment.start).trim() !== "" &&
      !commentBefore(ts, file, comment.start);
    const mayLeadOn = speaksOfNextLine(file.text.slice(comment.start, comment.end));
    if (trailsCode && !mayLeadOn && lineOf(file, comment.end) < lineOf(file, place)) break;
    place = comment.start;
  }
  return place;
}

/** An ignore comment for the line of `position`, unless that starts inside a string, a template or running JSX text. */
export function ignoreFixes(ts: TypeScript, file: ts.SourceFile, position: number, rule: string): Fix[] {
  const { text } = file;
  const place = placeAbove(ts, file, lineStartAt(file, position));
  const start = lineStartAt(file, place);
  const isInline = text.slice(start, place).trim() !== "";
  const around = nodeAround(ts, file, isInline ? place : start);
  const isInJsx = ts.isJsxText(around) || ts.isJsxElement(around) || ts.isJsxFragment(around);
  // A comment between two lines of JSX text would take away the space that joins them.
  const splitsText =
    ts.isJsxText(around) && text.slice(around.pos, start).trim() !== "" && text.slice(start, around.end).trim() !== "";
  if (splitsText || (!isInJsx && ts.isToken(around) && around !== file)) return [];
  const words = `${IGNORE} ${rule}`;
  const comment = isInJsx ? `{/* ${words} */}` : isInline ? `/* ${words} */` : `// ${words}`;
  const indent = /^[ \t]*/.exec(text.slice(start, position))?.[0] ?? "";
  const edit = isInline
    ? insertAt(place, isInJsx ? comment : `${comment} `)
    : insertAt(start, `${indent}${comment}${lineBreakOf(file)}`);
  return [{ id: "ignore", title: `Ignore ${rule} on this line`, edits: [edit], certain: false }];
}
