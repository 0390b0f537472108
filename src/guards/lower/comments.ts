import type ts from "typescript";
import { commentsBetween } from "../../syntax/comments";
import { isGuardName } from "../../syntax/tag-names";
import { tagsOf } from "../../syntax/tags";
import type { Span } from "../../syntax/typescript";
import { indexAt } from "../../syntax/walk";
import { isGuardBlock } from "../guard";
import type { Lowering } from "./lowering";

function trailingComments({ ts, file }: Lowering, position: number): Span[] {
  return (position === 0 ? [] : (ts.getTrailingCommentRanges(file.text, position) ?? [])).map(({ pos, end }) => ({
    start: pos,
    end,
  }));
}

/** Whether the tag of `statement` stands on the line of the token before it, where the printer counts it to that token. */
export function hasTrailingTag(lowering: Lowering, statement: ts.Node): boolean {
  const tag = lowering.guards.byStatement.get(statement)?.tag;
  return !!tag && trailingComments(lowering, statement.pos).some(({ start }) => start === tag.comment.start);
}

/** The comment without its guard tags, so that the output holds no guard for a second host to lower. */
function withoutTags({ ts, file }: Lowering, comment: Span, statement: ts.Node): string | undefined {
  const tags = (tagsOf(ts, file).byTarget.get(statement) ?? []).filter(
    (tag) => isGuardName(tag.name) && tag.comment.start === comment.start,
  );
  let text = file.text.slice(comment.start, comment.end);
  for (const { start, end } of tags.toReversed())
    text = text.slice(0, start - comment.start) + text.slice(end - comment.start).replace(/^ /, "");
  return tags.length > 0 && /^[\s*/]*$/.test(text) ? undefined : text;
}

/**
 * Moves the comments that stand in or beside `statement`, but outside its `body`, to `target`.
 * The printer finds comments by position, and would drop or repeat these once the body has moved.
 */
export function moveComments(lowering: Lowering, statement: ts.Statement, body: ts.Node, target: ts.Node): void {
  const { ts, file, guards } = lowering;
  const siblings = isGuardBlock(ts, statement.parent) ? statement.parent.statements : [];
  const next = siblings[indexAt(siblings, statement.end)];
  const printedByPrevious = hasTrailingTag(lowering, statement) ? [] : trailingComments(lowering, statement.pos);
  const comments = [
    ...commentsBetween(ts, file.text, printedByPrevious.at(-1)?.end ?? statement.pos, body.getStart()),
    ...commentsBetween(ts, file.text, body.end, statement.end),
    ...(next && guards.byStatement.has(next) && hasTrailingTag(lowering, next)
      ? []
      : trailingComments(lowering, statement.end)),
  ];
  const moved = comments.flatMap((comment): ts.SynthesizedComment[] => {
    const text = withoutTags(lowering, comment, statement);
    if (text === undefined) return [];
    const isLine = text.startsWith("//");
    const kind = isLine ? ts.SyntaxKind.SingleLineCommentTrivia : ts.SyntaxKind.MultiLineCommentTrivia;
    return [{ kind, text: text.slice(2, isLine ? undefined : -2), hasTrailingNewLine: true, pos: -1, end: -1 }];
  });
  ts.setSyntheticLeadingComments(target, [...moved, ...(ts.getSyntheticLeadingComments(target) ?? [])]);
}
