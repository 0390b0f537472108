import type ts from "typescript";
import type { Span, TypeScript } from "./typescript";
import { indexAt } from "./walk";

export interface Comment extends Span {
  style: "line" | "block" | "doc";
  /** Where the token before the comment ends. */
  previousTokenEnd: number;
  /** Where the token after the comment starts. */
  nextTokenStart: number;
  /** The outermost node that starts with the token after the comment. */
  following: ts.Node | undefined;
  /** The innermost node that has the comment between two of its own tokens. */
  enclosing: ts.Node;
}

const LINE_BREAK = /[\n\r\u2028\u2029]/;

export function isOnOneLine(text: string, start: number, end: number): boolean {
  return !LINE_BREAK.test(text.slice(start, end));
}

/** The child of `node` that covers `position`, and the end of the last child before it. */
function childAt(ts: TypeScript, node: ts.Node, position: number): { child?: ts.Node; gapStart: number } {
  let gapStart = node.pos;
  const consider = (child: ts.Node | undefined): ts.Node | undefined => {
    if (child && child.end <= position) gapStart = Math.max(gapStart, child.end);
    return child && child.pos <= position && position < child.end ? child : undefined;
  };
  const child = ts.forEachChild(node, consider, (list) => {
    const index = indexAt(list, position);
    return consider(list[index - 1]) ?? consider(list[index]);
  });
  return { child, gapStart };
}

/** Scans from `start`, a token boundary with no literal between it and `position`. */
function scanForComment(
  ts: TypeScript,
  text: string,
  start: number,
  position: number,
): Omit<Comment, "following" | "enclosing"> | undefined {
  const { SyntaxKind } = ts;
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, false, ts.LanguageVariant.Standard, text, undefined, start);
  let previousTokenEnd = start;
  let found: Span | undefined;
  for (;;) {
    const kind = scanner.scan();
    const isTrivia = kind >= SyntaxKind.FirstTriviaToken && kind <= SyntaxKind.LastTriviaToken;
    if (found) {
      if (isTrivia) continue;
      const opening = text.slice(found.start, found.start + 4);
      const style = opening.startsWith("//") ? "line" : /^\/\*\*[^/]/.test(opening) ? "doc" : "block";
      return { ...found, style, previousTokenEnd, nextTokenStart: scanner.getTokenStart() };
    }
    if (scanner.getTokenEnd() > position || kind === SyntaxKind.EndOfFileToken) {
      if (kind !== SyntaxKind.SingleLineCommentTrivia && kind !== SyntaxKind.MultiLineCommentTrivia) return undefined;
      found = { start: scanner.getTokenStart(), end: scanner.getTokenEnd() };
    } else if (!isTrivia) previousTokenEnd = scanner.getTokenEnd();
  }
}

/** The innermost node that covers `position`, with the comments before it. */
export function innermostAt(ts: TypeScript, file: ts.SourceFile, position: number): ts.Node {
  let node: ts.Node = file;
  for (let child: ts.Node | undefined = file; child; child = childAt(ts, node, position).child) node = child;
  return node;
}

/** The comment that covers `position`. The tree decides, so that text in a string, regex or JSX is never taken for one. */
export function commentAt(ts: TypeScript, file: ts.SourceFile, position: number): Comment | undefined {
  const path: ts.Node[] = [];
  let step: ReturnType<typeof childAt> = { child: file, gapStart: 0 };
  while (step.child) {
    const isToken = step.child.kind < ts.SyntaxKind.FirstNode;
    if (ts.isJsxText(step.child) || (isToken && step.child.getStart(file) <= position)) return undefined;
    path.push(step.child);
    step = childAt(ts, step.child, position);
  }
  const comment = scanForComment(ts, file.text, step.gapStart, position);
  if (!comment) return undefined;
  const index = path.findIndex((node) => node !== file && node.pos === comment.previousTokenEnd);
  return { ...comment, following: path[index], enclosing: (index < 0 ? path.at(-1) : path[index - 1]) ?? file };
}

/** The comment's text without its opening and closing marks, and where that text starts. */
export function bodyOf(text: string, comment: Comment): { body: string; offset: number } {
  const offset = comment.start + 2;
  const closed = comment.style !== "line" && text.endsWith("*/", comment.end);
  return { body: text.slice(offset, closed ? comment.end - 2 : comment.end), offset };
}

/** The comments between two token boundaries that have no template or regex between them. */
export function commentsBetween(ts: TypeScript, text: string, start: number, end: number): Span[] {
  const { ScriptTarget, LanguageVariant, SyntaxKind } = ts;
  const scanner = ts.createScanner(
    ScriptTarget.Latest,
    false,
    LanguageVariant.Standard,
    text,
    undefined,
    start,
    end - start,
  );
  const comments: Span[] = [];
  for (let kind = scanner.scan(); kind !== SyntaxKind.EndOfFileToken; kind = scanner.scan())
    if (kind === SyntaxKind.SingleLineCommentTrivia || kind === SyntaxKind.MultiLineCommentTrivia)
      comments.push({ start: scanner.getTokenStart(), end: scanner.getTokenEnd() });
  return comments;
}

/** Whether a word opens its comment, given the part of the body before it. In commented-out code it does not. */
export function opensComment(before: string, style: Comment["style"]): boolean {
  return (style === "line" ? /^\/*\s*$/ : /^[\s*]*$/).test(before);
}

/** Where the first token at or after `position` starts. */
export function tokenStartFrom(ts: TypeScript, text: string, position: number): number {
  const scanner = ts.createScanner(
    ts.ScriptTarget.Latest,
    true,
    ts.LanguageVariant.Standard,
    text,
    undefined,
    position,
  );
  scanner.scan();
  return scanner.getTokenStart();
}

/** Whether a comment behind some code may be a directive for the line below, as `eslint-disable-next-line` is. */
export function speaksOfNextLine(comment: string): boolean {
  return /next|ignore|expect/i.test(comment);
}
