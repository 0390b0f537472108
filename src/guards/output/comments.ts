// Which comments stay in the place of a statement that the lowering takes apart.
import type ts from "typescript";
import { commentsBetween } from "../../syntax/comments";
import { isGuardName } from "../../syntax/tag-names";
import { tagsOf } from "../../syntax/tags";
import { spanOf, type Span } from "../../syntax/typescript";
import type { Lowering } from "../lower/lowering";

/** The edits that take the guard tags off a statement, so that the output holds no guard for a second host to lower. */
export function tagCutsOf({ ts, file }: Lowering, statement: ts.Node): Span[] {
  const { text } = file;
  const tags = (tagsOf(ts, file).byTarget.get(statement) ?? []).filter(({ name }) => isGuardName(name));
  const withSpace = ({ start, end }: Span): Span => ({ start, end: text[end] === " " ? end + 1 : end });
  return [...new Map(tags.map(({ comment }) => [comment.start, comment])).values()].flatMap((comment) => {
    const cuts = tags.filter((tag) => tag.comment.start === comment.start).map(withSpace);
    const rest = spansBetween(comment, cuts).map(({ start, end }) => text.slice(start, end));
    return /^[\s*/]*$/.test(rest.join("")) ? [withSpace(comment)] : cuts;
  });
}

/** The parts of `whole` that none of `cuts` covers. */
export function spansBetween(whole: Span, cuts: readonly Span[]): Span[] {
  const spans: Span[] = [];
  let start = whole.start;
  for (const cut of cuts.toSorted((one, other) => one.start - other.start)) {
    if (cut.start >= whole.end) break;
    if (cut.start > start) spans.push({ start, end: cut.start });
    start = Math.max(start, cut.end);
  }
  return start < whole.end ? [...spans, { start, end: whole.end }] : spans;
}

/** The comments inside `node`, but outside the parts of it that are kept. */
export function commentsInside({ ts, file }: Lowering, node: ts.Node, kept: readonly Span[]): Span[] {
  return spansBetween(spanOf(node), kept).flatMap(({ start, end }) => commentsBetween(ts, file.text, start, end));
}

export function trailingComments({ ts, file }: Lowering, position: number): Span[] {
  const ranges = position === 0 ? [] : (ts.getTrailingCommentRanges(file.text, position) ?? []);
  return ranges.map(({ pos, end }) => ({ start: pos, end }));
}
