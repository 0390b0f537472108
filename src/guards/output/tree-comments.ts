// The compiler's printer finds comments by position, and would drop or repeat some once a guard has moved.
import type ts from "typescript";
import { commentsBetween } from "../../syntax/comments";
import { isDeclarationStatement } from "../../syntax/declarations";
import { spanOf } from "../../syntax/typescript";
import { indexAt } from "../../syntax/walk";
import { isGuardBlock, type GuardBlock } from "../guard";
import type { Lowering } from "../lower/lowering";
import { commentsInside, spansBetween, tagCutsOf, trailingComments } from "./comments";

/** Whether the tag of `statement` stands on the line of the token before it, where the printer counts it to that token. */
export function hasTrailingTag(lowering: Lowering, statement: ts.Node | undefined): boolean {
  const tag = statement && lowering.guards.byStatement.get(statement)?.tag;
  return !!tag && trailingComments(lowering, statement.pos).some(({ start }) => start === tag.comment.start);
}

export function statementAfter({ ts }: Lowering, statement: ts.Node): ts.Node | undefined {
  const siblings = statement.pos >= 0 && isGuardBlock(ts, statement.parent) ? statement.parent.statements : [];
  return siblings[indexAt(siblings, statement.end)];
}

/** A statement that only carries the comments in and beside `statement`, less those of its `body`. */
export function commentsOfPlace(
  lowering: Lowering,
  statement: ts.Statement,
  body: ts.Node | undefined,
): ts.Statement[] {
  const { ts, file } = lowering;
  const printedByPrevious = hasTrailingTag(lowering, statement) ? [] : trailingComments(lowering, statement.pos);
  const cuts = tagCutsOf(lowering, statement);
  const comments = [
    ...commentsBetween(ts, file.text, printedByPrevious.at(-1)?.end ?? statement.pos, statement.getStart()),
    ...commentsInside(lowering, statement, body ? [spanOf(body)] : []),
    ...(hasTrailingTag(lowering, statementAfter(lowering, statement)) ? [] : trailingComments(lowering, statement.end)),
  ].flatMap((comment): ts.SynthesizedComment[] => {
    const text = spansBetween(comment, cuts)
      .map(({ start, end }) => file.text.slice(start, end))
      .join("");
    const isLine = text.startsWith("//");
    const kind = isLine ? ts.SyntaxKind.SingleLineCommentTrivia : ts.SyntaxKind.MultiLineCommentTrivia;
    return text
      ? [{ kind, text: text.slice(2, isLine ? undefined : -2), hasTrailingNewLine: true, pos: -1, end: -1 }]
      : [];
  });
  const carrier = ts.factory.createNotEmittedStatement(ts.factory.createEmptyStatement());
  return comments.length > 0 ? [ts.setSyntheticLeadingComments(carrier, comments)] : [];
}

/** `block` with other statements. Where its first one is gone, the printer is kept from finding that one's comments again. */
export function withStatements(lowering: Lowering, block: GuardBlock, statements: ts.Statement[]): GuardBlock {
  const { ts, guards, dissolved } = lowering;
  const { factory } = ts;
  const first = block.statements[0] && ts.getOriginalNode(block.statements[0]);
  const guard = first && guards.byStatement.get(first);
  const isGone = first && (guard ? !guard.scoped : dissolved.has(first));
  const range = { pos: isGone ? first.getStart() : block.statements.pos, end: block.statements.end };
  const list = ts.setTextRange(factory.createNodeArray(statements), range);
  if (ts.isSourceFile(block)) return factory.updateSourceFile(block, list);
  const updated = ts.isBlock(block)
    ? ts.setOriginalNode(factory.createBlock(list, true), block)
    : factory.updateModuleBlock(block, list);
  if (!hasTrailingTag(lowering, first)) return ts.setTextRange(updated, block);
  return ts.setTextRange(ts.setSourceMapRange(ts.setCommentRange(updated, block), block), { pos: -1, end: block.end });
}

/** The statements of a block whose braces hold neither a declaration nor a comment. */
export function withoutBraces({ ts, file }: Lowering, block: ts.Node): readonly ts.Node[] {
  if (
    !ts.isBlock(block) ||
    block.statements.length === 0 ||
    block.statements.some((it) => isDeclarationStatement(ts, it))
  )
    return [block];
  const { pos, end } = block.statements;
  return pos >= 0 && /\/[/*]/.test(file.text.slice(pos, Math.max(end, block.end))) ? [block] : block.statements;
}
