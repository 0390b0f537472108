import type ts from "typescript";
import { perNode, type ProgramContext } from "../context";
import type { ConsumeKeys } from "../options/specifier";
import { isTypeDeclaration, namePlaceOf, subjectOf } from "../syntax/holders";
import { firstDefined } from "../syntax/memo";
import { findTag, namesAndReason } from "../syntax/tags";
import { isLib } from "../types/calls";
import { perProgram } from "../types/checking";
import { hasMember, membersOf } from "../types/members";
import {
  isCallable,
  isObject,
  membersOfIntersection,
  membersOfUnion,
  promisedBy,
  symbolsNaming,
  withoutNullish,
} from "../types/shapes";
import { declarationsOf, supertypesOf } from "../types/symbols";
import { configuredIn, presetsIn } from "./entries";
import { MAY_DISCARD, type Mark } from "./mark";
import { entryNaming } from "./specifiers";
import { finishersBeside } from "./tag-targets";
import { ownVerdictOf } from "./verdicts";

/** What a tag, option or preset says must be done. */
export interface DutyMark {
  mark: Mark;
  ways: ConsumeKeys;
  /** Whether a preset or a dispose method says so, and no author: it then yields to signs that the value lives on. */
  isLenient?: boolean | undefined;
}

export interface Duty extends DutyMark {
  /** The methods that finish the value. */
  by: readonly string[];
  /** The type of the value itself, without any promise or `undefined` around it. */
  type: ts.Type;
  isPromised: boolean;
  /** Whether the value may be something else that owes nothing, such as an error, or a number that means failure. */
  isWide: boolean;
  /** Whether the value is a function that is finished by being called. */
  isCalled: boolean;
  /** Whether it lies on the object whose method was called, and not on a result. */
  isOnReceiver?: true;
}

export type DutyVerdict = DutyMark | typeof MAY_DISCARD | undefined;

/** `prefix` is `new ` for the entries that name the making of a class. */
export function dutyMarkByEntry(context: ProgramContext, declaration: ts.Node, prefix = ""): DutyMark | undefined {
  const entry =
    entryNaming(context, configuredIn(context).mustConsume, declaration, prefix) ??
    entryNaming(context, presetsIn(context).mustConsume, declaration, prefix);
  if (!entry) return undefined;
  const { source, reason, inferredFrom, isPreset } = entry;
  const mark = {
    subject: subjectOf(context.ts, declaration),
    by: source,
    reason,
    place: namePlaceOf(declaration),
    inferredFrom,
  };
  return { mark, ways: entry, isLenient: isPreset };
}

/** What a tag, option or preset says of the declaration itself. */
export const dutyMarkOn = perNode((context: ProgramContext, declaration: ts.Node): DutyVerdict => {
  const { ts } = context;
  if (ownVerdictOf(context, declaration) === MAY_DISCARD) return MAY_DISCARD;
  const byEntry = dutyMarkByEntry(context, declaration);
  const tag =
    (byEntry && !byEntry.isLenient) || isLib(context, declaration)
      ? undefined
      : findTag(ts, declaration, "mustConsume");
  if (!tag) return byEntry;
  const { names, reason } = namesAndReason(tag);
  const place = { fileName: declaration.getSourceFile().fileName, start: tag.start, end: tag.end };
  const beside = finishersBeside(ts, declaration);
  const ways = { by: names, byFunction: names.filter((name) => beside.includes(name)) };
  return { ways, mark: { subject: subjectOf(ts, declaration), by: "@mustConsume", reason, place } };
});

const markOfSymbol = perProgram((context: ProgramContext, symbol: ts.Symbol): DutyVerdict => {
  const declarations = declarationsOf(symbol).filter((declaration) => isTypeDeclaration(context.ts, declaration));
  return (
    firstDefined(declarations, (it) => dutyMarkOn(context, it)) ??
    firstDefined(
      declarations.flatMap((it) => supertypesOf(context, it)),
      (it) => markOfType(context, it),
    )
  );
});

function markOfType(context: ProgramContext, type: ts.Type): DutyVerdict {
  return (
    firstDefined(symbolsNaming(context, type), (symbol) => markOfSymbol(context, symbol)) ??
    firstDefined(membersOfIntersection(type), (it) => markOfType(context, it))
  );
}

/** The duty that comes with a value of the type `declared`: by a mark on that type, or by that of the function that gives it. */
export function dutyOfType(context: ProgramContext, declared: ts.Type, byFunction?: DutyMark): Duty | undefined {
  const markIn = (type: ts.Type): DutyVerdict =>
    firstDefined([type, ...membersOfUnion(type)], (it) => markOfType(context, it));
  // A marked thenable is the value itself, and not a promise of one.
  const promised =
    (markIn(declared) ?? byFunction?.ways.by?.includes("then")) ? undefined : promisedBy(context, declared);
  const whole = withoutNullish(promised ?? declared);
  const found = byFunction ?? markIn(whole);
  if (!found || found === MAY_DISCARD) return undefined;
  const { by = [], byFunction: functions = [], element } = found.ways;
  const type = (element === undefined ? undefined : membersOf(context, whole)[element]?.type()) ?? whole;
  const members = membersOfUnion(type);
  const isWide = byFunction
    ? members.length > 1 || !isObject(context, type)
    : members.some((it) => !markOfType(context, it));
  const isCalled = by.length + functions.length === 0 && isCallable(type);
  const methods = by.filter((name) => !functions.includes(name) || hasMember(type, name));
  return { ...found, by: methods, type, isPromised: !!promised, isWide, isCalled };
}

/** The same duty, where nothing demands it in so many words. */
export function inferredDuty(duty: Duty): Duty {
  const { mark } = duty;
  return mark.inferredFrom ? duty : { ...duty, mark: { ...mark, inferredFrom: mark.by } };
}
