import type { Report } from "../reports/finding";
import { oneOf } from "../reports/words";
import { closestTo } from "../syntax/spelling";
import type { Tag } from "../syntax/tags";

/** What is wrong with a tag. */
export type Fault = Pick<Report, "message" | "remedy" | "fixes">;

export function unknownName(tag: Tag, names: string[], known: string[], kind: string): Fault | undefined {
  const name = names.find((it) => !known.includes(it));
  if (name === undefined) return undefined;
  const closest = closestTo(name, known);
  const choices = known.length > 0 && known.length <= 8 ? `Name ${oneOf(known)}` : `Name a ${kind}`;
  const remedy = closest
    ? `Did you mean '${closest}'?`
    : `${choices}, and put a dash before any reason: \`@${tag.name} name - reason\`.`;
  return { message: `@${tag.name} names '${name}', but there is no such ${kind}.`, remedy };
}
