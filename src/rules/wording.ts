import type ts from "typescript";
import type { Related, Report } from "../reports/finding";
import { because } from "../reports/words";
import type { Why } from "../results/reason";
import type { Mark } from "../specs/mark";
import { calleeOf, excerptOf, isInvocation, isReference, lastNameOf } from "../syntax/expressions";
import type { TypeScript } from "../syntax/typescript";
import type { Wrapper } from "../types/shapes";

const WRAPPER_WORDS: Record<Wrapper, string> = { promise: "a promise of ", array: "an array holding " };

/** The name by which a message calls a function or a value. */
export function labelOf(ts: TypeScript, node: ts.Expression): string {
  const named = isInvocation(ts, node) ? calleeOf(ts, node) : node;
  const isShort = named.end - named.getStart() <= 30 && isReference(ts, named);
  const label = (isShort ? undefined : lastNameOf(ts, named)) ?? excerptOf(named);
  return ts.isNewExpression(node) ? `new ${label}` : label;
}

/** One sentence: what must be used, by way of what, and the author's reason. */
export function explain(label: string, { mark, on, path }: Why): string {
  if (on === "function") return because(`The result of '${label}' must be used`, mark.reason);
  const way = path.map((wrapper) => WRAPPER_WORDS[wrapper]).join("");
  if (on === "property")
    return because(`'${label}' gives ${way}an object whose '${mark.subject}' must be used`, mark.reason);
  const value = mark.subject.startsWith("MustUse") ? "a 'MustUse' value" : `a value of type '${mark.subject}'`;
  return because(`'${label}' gives ${way}${value}, which must be used`, mark.reason);
}

export function relatedTo(mark: Mark): Related {
  const { fileName, start, end } = mark.place;
  return {
    fileName,
    start,
    end,
    message: `'${mark.subject}' is marked by ${mark.by}.`,
    isMark: true,
    isOfPreset: mark.by.endsWith(" preset"),
    reason: mark.reason,
  };
}

/** The parts of a report that lead back to the mark. */
export function tracedTo({
  mark,
  inferredFrom,
}: Pick<Why, "mark" | "inferredFrom">): Pick<Report, "related" | "inferredFrom"> {
  return { related: [relatedTo(mark)], inferredFrom: inferredFrom ?? mark.inferredFrom };
}
