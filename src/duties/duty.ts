import type ts from "typescript";
import { configuredIn, presetsOf } from "../marks/entries";
import { MAY_DISCARD, type Mark } from "../marks/mark";
import type { Marks } from "../marks/marks";
import { isNamedByTag } from "../marks/parameters";
import { entryNaming } from "../marks/specifiers";
import { ownVerdictOf, verdictOfFunction } from "../marks/verdicts";
import { calleeOf, type Invocation } from "../syntax/expressions";
import { isProperty, isTypeDeclaration, namePlaceOf, subjectOf } from "../syntax/holders";
import { firstDefined } from "../syntax/memo";
import { findTag, namesAndReason } from "../syntax/tags";
import {
  declarationOf,
  declaredSignatureOf,
  isLib,
  parameterFor,
  resultOf,
  signatureOf,
  takesAnything,
} from "../types/calls";
import { perProgram } from "../types/checking";
import {
  constraintOf,
  isObject,
  membersOfIntersection,
  membersOfUnion,
  promisedBy,
  symbolsNaming,
  typeAt,
  withoutNullish,
} from "../types/shapes";
import { declarationsOf, findInherited, holdersAt, supertypesOf } from "../types/symbols";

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

type DutyVerdict = DutyMark | typeof MAY_DISCARD | undefined;

function ownMark(marks: Marks, declaration: ts.Node): DutyVerdict {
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
}

const markOfSymbol = perProgram((marks: Marks, symbol: ts.Symbol): DutyVerdict => {
  const declarations = declarationsOf(symbol).filter((declaration) => isTypeDeclaration(marks.ts, declaration));
  return (
    firstDefined(declarations, (it) => ownMark(marks, it)) ??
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

function dutyOf(marks: Marks, declared: ts.Type, byFunction?: DutyMark): Duty | undefined {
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

/** The duty that starts when `call` returns. */
export function dutyOfCall(marks: Marks, call: Invocation): Duty | undefined {
  const { ts } = marks;
  const callee = calleeOf(ts, call);
  const signature = callee.kind === ts.SyntaxKind.SuperKeyword ? undefined : signatureOf(marks, call);
  if (!signature) return undefined;
  const declaration = declarationOf(signature);
  const markOf = (it: ts.Node): DutyVerdict => ownMark(marks, it);
  const byFunction =
    firstDefined(holdersAt(marks, callee), markOf) ?? (declaration && findInherited(marks, declaration, markOf));
  if (byFunction === MAY_DISCARD) return undefined;
  const declared = ts.isNewExpression(call) || byFunction ? signature : declaredSignatureOf(marks, call);
  const isOfClass = ts.isNewExpression(call) && !ts.isConstructorDeclaration(declaration ?? call);
  const duty = declared && dutyOf(marks, resultOf(declared), isOfClass ? undefined : byFunction);
  return duty && (byFunction ?? (!declaration || verdictOfFunction(marks, declaration) !== MAY_DISCARD))
    ? duty
    : undefined;
}

/** The duty that a function takes over with a parameter that it names in `@consumes`. */
export function dutyOfParameter(marks: Marks, parameter: ts.ParameterDeclaration): Duty | undefined {
  if (parameter.dotDotDotToken || isProperty(marks.ts, parameter) || !isNamedByTag(marks, parameter, "consumes"))
    return undefined;
  return dutyOf(marks, constraintOf(marks, typeAt(marks, parameter)));
}

/** Whether passing a value as this argument hands it on, and is not just a loan. */
export function takesArgument(marks: Marks, call: Invocation, argument: ts.Node): boolean {
  const { ts } = marks;
  const callee = calleeOf(ts, call);
  const isPlainCall = ts.isCallExpression(call) && callee.kind !== ts.SyntaxKind.SuperKeyword;
  const parameter = isPlainCall ? parameterFor(marks, call, argument) : undefined;
  return !parameter || isNamedByTag(marks, parameter, "consumes", callee) || takesAnything(marks, parameter);
}
