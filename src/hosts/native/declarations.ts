// Tags must reach a library's users, also under `removeComments`. So its declarations are emitted with comments, and all but tags are then cut.
import type ts from "typescript";
import { joinPieces, type LoweredText, type Piece } from "../../guards/output/offsets";
import type { ImpliedTag } from "../../specs/implied";
import { commentAt } from "../../syntax/comments";
import { isGuardName } from "../../syntax/tag-names";
import { tagsOf } from "../../syntax/tags";
import type { Span, TypeScript } from "../../syntax/typescript";
import { commentFor, impliedComments, missingComments } from "../program/declared-tags";

/** What `removeComments` keeps: a licence, a reference and the way to the source map. */
const KEPT = /^(?:\/\*!|\/\/\/\s*<|\/\/# )/;

export function hasMarkTags(ts: TypeScript, file: ts.SourceFile): boolean {
  return tagsOf(ts, file).all.some(({ name }) => !isGuardName(name));
}

function commentsIn(ts: TypeScript, file: ts.SourceFile): Span[] {
  const comments: Span[] = [];
  for (const { index } of file.text.matchAll(/\/[/*]/g)) {
    const comment = index < (comments.at(-1)?.end ?? 0) ? undefined : commentAt(ts, file, index);
    if (comment) comments.push(comment);
  }
  return comments;
}

/** A comment with the space after it, or with its lines if it has them to itself. */
function withLayout(text: string, { start, end }: Span): Span {
  const lineStart = text.lastIndexOf("\n", start - 1) + 1;
  const [after = ""] = /^[ \t]*(?:\r?\n)?/.exec(text.slice(end, end + 200)) ?? [];
  const isAlone = text.slice(lineStart, start).trim() === "" && after.endsWith("\n");
  return isAlone
    ? { start: lineStart, end: end + after.length }
    : { start, end: end + after.replace(/\r?\n/, "").length };
}

/** The text of a declaration file, with no comment but its tags. */
export function keepingOnlyTags(ts: TypeScript, file: ts.SourceFile): LoweredText {
  const { text } = file;
  const tags = [...tagsOf(ts, file).byTarget.values()].flat().filter(({ name }) => !isGuardName(name));
  const pieces: Piece[] = [];
  let position = 0;
  for (const comment of commentsIn(ts, file).filter(({ start, end }) => !KEPT.test(text.slice(start, end)))) {
    const own = tags.filter((tag) => tag.comment.start === comment.start);
    const { start, end } = own.length > 0 ? comment : withLayout(text, comment);
    pieces.push({ text: text.slice(position, Math.max(start, position)), source: position, isCopy: true });
    if (own[0]?.target) pieces.push({ text: commentFor(ts, own[0].target, own), source: start, isCopy: false });
    position = end;
  }
  return joinPieces([...pieces, { text: text.slice(position), source: position, isCopy: true }]);
}

/** Where a declaration starts, with its doc comments. */
function docStartOf(ts: TypeScript, file: ts.SourceFile, holder: ts.Node): number {
  const starts = [...file.text.slice(holder.pos, holder.getStart()).matchAll(/\/\*\*/g)].map(
    ({ index }) => holder.pos + index,
  );
  return starts.find((start) => commentAt(ts, file, start)?.start === start) ?? holder.getStart();
}

/**
 * The text from which to emit declarations, where a tag stands in a place that the compiler takes no comment from: in
 * the line of the code before it, or on the function that a variable holds. It gets a line above its declaration.
 * So does one that a body implies.
 */
export function withTagsInReach(
  ts: TypeScript,
  file: ts.SourceFile,
  implied: readonly ImpliedTag[],
): LoweredText | undefined {
  const written = [...missingComments(ts, file, false)].filter(([holder]) => holder !== file);
  const missing = [
    ...[...impliedComments(ts, file, implied)].map(([holder, comment]) => ({
      start: docStartOf(ts, file, holder),
      comment,
    })),
    ...written.map(([holder, comment]) => ({ start: holder.getStart(), comment })),
  ].sort((one, other) => one.start - other.start);
  const pieces: Piece[] = [];
  let position = 0;
  for (const { start, comment } of missing) {
    pieces.push({ text: file.text.slice(position, start), source: position, isCopy: true });
    pieces.push({ text: `\n${comment}\n`, source: start, isCopy: false });
    position = start;
  }
  return missing.length > 0
    ? joinPieces([...pieces, { text: file.text.slice(position), source: position, isCopy: true }])
    : undefined;
}

/** `output` with the source's tags for the whole file, where the compiler has left them out or given them to a class. */
export function withFileTags(ts: TypeScript, source: ts.SourceFile, output: ts.SourceFile): LoweredText | undefined {
  const tags = tagsOf(ts, source).byTarget.get(source);
  if (!tags || tagsOf(ts, output).byTarget.has(output)) return undefined;
  const start = /^#!.*\r?\n/.exec(output.text)?.[0].length ?? 0;
  const lineEnd = /\r?\n/.exec(output.text)?.[0] ?? "\n";
  return joinPieces([
    { text: output.text.slice(0, start), source: 0, isCopy: true },
    { text: commentFor(ts, source, tags) + lineEnd, source: start, isCopy: false },
    { text: output.text.slice(start), source: start, isCopy: true },
  ]);
}
