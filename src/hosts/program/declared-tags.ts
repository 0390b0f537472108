// The tags that a declaration file must have, and that a compiler would leave out.
import type ts from "typescript";
import type { ImpliedTag } from "../../specs/implied";
import { isOnOneLine } from "../../syntax/comments";
import { append } from "../../syntax/memo";
import { isGuardName } from "../../syntax/tag-names";
import { tagsOf, type Tag } from "../../syntax/tags";
import type { TypeScript } from "../../syntax/typescript";
import { walk } from "../../syntax/walk";

type Words = Pick<Tag, "name" | "text">;

function isPrintedAnyway(ts: TypeScript, file: ts.SourceFile, { comment, target }: Tag, holder: ts.Node): boolean {
  if (target !== holder || ts.isSourceFile(holder) || comment.previousTokenEnd !== holder.pos) return false;
  if (ts.isParameter(holder)) return !ts.isParameterPropertyDeclaration(holder, holder.parent);
  return holder.pos === 0 || !isOnOneLine(file.text, holder.pos, comment.start);
}

/** The node whose declaration is printed for a tag on `target`: the statement for `const f = (tag) () => …`. */
function printedHolderOf(ts: TypeScript, target: ts.Node): ts.Node {
  const holder = ts.isExpression(target) ? target.parent : target;
  const list = ts.isVariableDeclaration(holder) ? holder.parent : undefined;
  return list && ts.isVariableDeclarationList(list) && list.declarations[0] === holder ? list.parent : holder;
}

export function commentFor(ts: TypeScript, holder: ts.Node, tags: Words[]): string {
  // Without `@file`, a tag above the first class would be read as that class's.
  const words = [
    ...(ts.isSourceFile(holder) ? ["@file"] : []),
    ...tags.map(({ name, text }) => `@${name} ${text}`.trim()),
  ];
  return `/** ${words.join(" ")} */`;
}

/** The comments for what bodies imply. Each goes before the author's comments, as the first tag of a name counts, and editors show the last comment. */
export function impliedComments(
  ts: TypeScript,
  file: ts.SourceFile,
  tags: readonly ImpliedTag[],
): Map<ts.Node, string> {
  const keyOf = ({ kind, pos, end }: ImpliedTag["target"]): string => `${kind} ${pos} ${end}`;
  const byKey = new Map<string, Words[]>();
  for (const tag of tags) append(byKey, keyOf(tag.target), tag);
  const comments = new Map<ts.Node, string>();
  if (tags.length > 0)
    walk(ts, file, (node) => {
      const own = byKey.get(keyOf(node));
      if (own) comments.set(printedHolderOf(ts, node), commentFor(ts, node, own));
      return true;
    });
  return comments;
}

/** The comments to add, by the position at which the tagged declaration starts in the source. */
export function missingComments(ts: TypeScript, file: ts.SourceFile, removesComments: boolean): Map<ts.Node, string> {
  const missing = new Map<ts.Node, Tag[]>();
  for (const [target, tags] of tagsOf(ts, file).byTarget)
    for (const tag of tags) {
      const holder = printedHolderOf(ts, target);
      if (!isGuardName(tag.name) && (removesComments || !isPrintedAnyway(ts, file, tag, holder)))
        append(missing, holder, tag);
    }
  return new Map([...missing].map(([holder, tags]) => [holder, commentFor(ts, holder, tags)]));
}
