// The tags that a build writes into declarations, in the place of bodies. Their reason sets them apart from an author's.
import type ts from "typescript";
import { holderOf } from "../syntax/holders";
import type { TagName } from "../syntax/tag-names";
import { tagsOn, type Tag } from "../syntax/tags";
import type { TypeScript } from "../syntax/typescript";

/** A tag for the declaration of that kind and range. */
export interface ImpliedTag {
  target: Pick<ts.Node, "kind" | "pos" | "end">;
  name: TagName;
  text: string;
}

export const FROM_BODY = "- inferred from its body";
export const RETURNS_THIS = `${FROM_BODY}, which returns this`;

/** Such a tag promises nothing: it binds no override, and says nothing of whether a result must be used. */
export function isImplied({ text }: Tag): boolean {
  return text.includes(FROM_BODY);
}

export function impliedTagOn(ts: TypeScript, declaration: ts.Node, name: TagName): Tag | undefined {
  const holder = holderOf(ts, declaration);
  const tags = [...tagsOn(ts, declaration), ...(holder ? tagsOn(ts, holder) : [])];
  return tags.find((tag) => tag.name === name && isImplied(tag));
}
