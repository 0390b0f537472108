import type ts from "typescript";
import type { Marks } from "../marks/marks";
import type { Source } from "../syntax/discards";
import { isInvocation } from "../syntax/expressions";
import { firstDefined } from "../syntax/memo";
import { takenBy, type Taken } from "../syntax/patterns";
import { declarationCalledBy } from "../types/calls";
import { membersOf } from "../types/members";
import { constraintOf, isTuple, membersOfUnion, promisedBy, typeAt } from "../types/shapes";
import { isSparedFromTypeMarks } from "./exemptions";
import type { Why } from "./reason";
import { markedPartsOfType, markedPositionsOf, whyOfType, type MarkedPart } from "./type-marks";
import { whyOf } from "./why";

export type LeftOut = MarkedPart & Pick<Why, "inferredFrom">;

function asInferred(part: MarkedPart | undefined): LeftOut | undefined {
  return part && { ...part, inferredFrom: part.mark.inferredFrom ?? part.mark.by };
}

/** The elements of a tuple that are marked by their type. */
function markedElementsOf(marks: Marks, type: ts.Type): MarkedPart[] {
  return (isTuple(marks, type) ? membersOf(marks, type) : []).flatMap((element) => {
    const why = whyOfType(marks, element.type());
    return why ? [{ key: element.key, mark: why.mark }] : [];
  });
}

function firstLeftOut({ targets, takesRest }: Taken, parts: MarkedPart[]): MarkedPart | undefined {
  return takesRest ? undefined : parts.find(({ key }) => !targets.has(key));
}

/** What the pattern, or one inside it, leaves out of a value of `type`. */
function leftOutOf(marks: Marks, taken: Taken, type: ts.Type): MarkedPart | undefined {
  const choices = membersOfUnion(constraintOf(marks, type));
  const parts = choices.flatMap((it) => [...markedPartsOfType(marks, it), ...markedElementsOf(marks, it)]);
  return (
    firstLeftOut(taken, parts) ??
    firstDefined(taken.targets, ([key, target]) => {
      const inner = takenBy(marks.ts, target);
      const members = inner ? choices.flatMap((it) => membersOf(marks, it)) : [];
      return firstDefined(members, (member) =>
        inner && member.key === key ? leftOutOf(marks, inner, member.type()) : undefined,
      );
    })
  );
}

/** A property or element that must be used, and that destructuring `source` into `pattern` leaves out. */
export function partLeftOutBy(marks: Marks, pattern: ts.Node, source: Source): LeftOut | undefined {
  const { ts } = marks;
  const { node, awaited } = source;
  const taken = takenBy(ts, pattern);
  const call = isInvocation(ts, node) ? node : undefined;
  if (!taken || !(call ?? awaited)) return undefined;
  const result = typeAt(marks, node);
  const type = (awaited && promisedBy(marks, result)) ?? result;
  const written = call ? markedPositionsOf(marks, declarationCalledBy(marks, call)) : [];
  const own = [...membersOfUnion(type).flatMap((it) => markedPartsOfType(marks, it)), ...written];
  const direct = firstLeftOut(taken, own);
  if (direct) return whyOf(marks, source) && direct;
  const deeper = leftOutOf(marks, taken, type);
  return deeper && !(call && isSparedFromTypeMarks(marks, call)) ? asInferred(deeper) : undefined;
}
