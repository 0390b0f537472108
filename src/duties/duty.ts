import type ts from "typescript";
import { configuredIn, presetsOf } from "../marks/entries";
import { MAY_DISCARD, type Mark } from "../marks/mark";
import type { Marks } from "../marks/marks";
import { entryNaming } from "../marks/specifiers";
import { ownVerdictOf } from "../marks/verdicts";
import { isTypeDeclaration, namePlaceOf, subjectOf } from "../syntax/holders";
import { firstDefined } from "../syntax/memo";
import { findTag, namesAndReason } from "../syntax/tags";
import { isLib } from "../types/calls";
import { perProgram } from "../types/checking";
import {
  isObject,
  membersOfIntersection,
  membersOfUnion,
  promisedBy,
  symbolsNaming,
  withoutNullish,
} from "../types/shapes";
import { declarationsOf, supertypesOf } from "../types/symbols";

export interface Duty {
  mark: Mark;
  /** The methods that finish the value. None when it must be bound with `using`. */
  by: readonly string[];
  /** The type of the value itself, without any promise or `undefined` around it. */
  type: ts.Type;
  isPromised: boolean;
  /** Whether the value may be something else that owes nothing, such as an error, or a number that means failure. */
  isWide: boolean;
}

type DutyMark = Pick<Duty, "mark" | "by">;

export type DutyVerdict = DutyMark | typeof MAY_DISCARD | undefined;

/** What a tag, option or preset says of the declaration itself. */
export const dutyMarkOn = perProgram((marks: Marks, declaration: ts.Node): DutyVerdict => {
  const { ts, options } = marks;
  if (ownVerdictOf(marks, declaration) === MAY_DISCARD) return MAY_DISCARD;
  const entry =
    entryNaming(marks, configuredIn(marks).mustConsume, declaration) ??
    entryNaming(marks, presetsOf(options).mustConsume, declaration);
  if (entry) {
    const { by = [], source, reason } = entry;
    return { by, mark: { subject: subjectOf(ts, declaration), by: source, reason, place: namePlaceOf(declaration) } };
  }
  const tag = isLib(marks, declaration) ? undefined : findTag(ts, declaration, "mustConsume");
  if (!tag) return undefined;
  const { names, reason } = namesAndReason(tag);
  const place = { fileName: declaration.getSourceFile().fileName, start: tag.start, end: tag.end };
  return { by: names, mark: { subject: subjectOf(ts, declaration), by: "@mustConsume", reason, place } };
});

const markOfSymbol = perProgram((marks: Marks, symbol: ts.Symbol): DutyVerdict => {
  const declarations = declarationsOf(symbol).filter((declaration) => isTypeDeclaration(marks.ts, declaration));
  return (
    firstDefined(declarations, (it) => dutyMarkOn(marks, it)) ??
    firstDefined(
      declarations.flatMap((it) => supertypesOf(marks, it)),
      (it) => markOfType(marks, it),
    )
  );
});

function markOfType(marks: Marks, type: ts.Type): DutyVerdict {
  return (
    firstDefined(symbolsNaming(marks, type), (symbol) => markOfSymbol(marks, symbol)) ??
    firstDefined(membersOfIntersection(type), (it) => markOfType(marks, it))
  );
}

export function dutyOfType(marks: Marks, declared: ts.Type, byFunction?: DutyMark): Duty | undefined {
  const markIn = (type: ts.Type): DutyVerdict =>
    firstDefined([type, ...membersOfUnion(type)], (it) => markOfType(marks, it));
  // A marked thenable is the value itself, and not a promise of one.
  const promised = (markIn(declared) ?? byFunction?.by.includes("then")) ? undefined : promisedBy(marks, declared);
  const type = withoutNullish(promised ?? declared);
  const found = byFunction ?? markIn(type);
  if (!found || found === MAY_DISCARD) return undefined;
  const members = membersOfUnion(type);
  const isWide = byFunction
    ? members.length > 1 || !isObject(marks, type)
    : members.some((it) => !markOfType(marks, it));
  return { ...found, type, isPromised: !!promised, isWide };
}

/** The same duty, where nothing demands it in so many words. */
export function inferredDuty(duty: Duty): Duty {
  const { mark } = duty;
  return mark.inferredFrom ? duty : { ...duty, mark: { ...mark, inferredFrom: mark.by } };
}
