// What tags, options and presets say must be finished: by a declaration, by a type, or by the function that a call runs.
import type ts from "typescript";
import { perNode, type ProgramContext } from "../context";
import { calleeOf, nameOf, receiverOf, type Invocation } from "../syntax/expressions";
import { isTypeDeclaration, nameLocationOf, subjectOf } from "../syntax/holders";
import { firstDefined } from "../syntax/memo";
import { findTag, namesAndReason } from "../syntax/tags";
import {
  declarationCalledBy,
  declaredSignatureOf,
  givesTypeParameter,
  isLib,
  resultOf,
  signatureOf,
} from "../types/calls";
import { perProgram } from "../types/checking";
import { hasMember, membersOf } from "../types/members";
import {
  declarationsOfType,
  isAny,
  isCallable,
  isNothing,
  isObject,
  membersOfIntersection,
  membersOfUnion,
  promisedBy,
  symbolsNaming,
  typeAt,
  withoutNullish,
} from "../types/shapes";
import { declarationsOf, findInherited, holdersAt, supertypesOf } from "../types/symbols";
import { configuredIn, presetsIn, type Entries } from "./entries";
import { meetsConditions } from "./events";
import { impliedTagOn, isImplied } from "./implied";
import { MAY_DISCARD, type Mark } from "./mark";
import { asCalled, compileProtocol, isCalled, onReceiver, protocolOf, type Protocol } from "./protocols";
import { entryNaming } from "./specifiers";
import { functionsBeside } from "./tag-targets";
import { ownVerdictOf } from "./verdicts";

/** A protocol, and who said so. */
export interface Marked {
  mark: Mark;
  protocol: Protocol;
}

/** A value that must be finished, at the place that gives it. */
export interface OwedValue extends Marked {
  /** The type of the value itself, without any promise or `undefined` around it. */
  type: ts.Type;
  /** The methods that a report advises. */
  finishers: readonly string[];
  /** The members that lead to it from what is given. */
  path: readonly string[];
  isPromised: boolean;
  /** Whether it may be something else that owes nothing, such as an error, or a number that means failure. */
  isWide: boolean;
  /** Whether it lies on the object whose method was called, and not on a result. */
  isOnReceiver?: true;
  /** Whether it lies in a field of an object that answers for it. `type` and `finishers` are then that object's. */
  isOwner?: boolean | undefined;
  /** Whether only the function's own clean-up says that it must be finished. */
  isUndone?: boolean;
  /** Whether it is no value, but a state that one statement sets and another resets. */
  isState?: boolean;
  /** Whether its clean-up stands under a test of its members, which so tell whether there is anything to undo. */
  mayOweNothing?: boolean;
  /** Whether code of the project opened it and gave it here. */
  isPassedOn?: boolean;
  /** Whether the code that gave it keeps its parent, and may leave it to that. */
  hasKeptParent?: boolean | undefined;
  /** Whether it takes more than a mark promises to see that it is new. */
  isGuess?: boolean;
}

type Verdict = Marked | typeof MAY_DISCARD | undefined;

/** `prefix` is `new ` for the entries that name the making of a class. */
function markedByEntry(
  context: ProgramContext,
  { mustConsume }: Entries,
  declaration: ts.Node,
  prefix = "",
): Marked | undefined {
  const entry = entryNaming(context, mustConsume, declaration, prefix);
  if (!entry) return undefined;
  const { source, reason, inferredFrom } = entry;
  const subject = subjectOf(context.ts, declaration);
  const mark = { subject, by: source, reason, place: nameLocationOf(declaration), inferredFrom };
  return { mark, protocol: protocolOf(entry) };
}

function markedByTag(context: ProgramContext, declaration: ts.Node): Marked | undefined {
  const { ts } = context;
  const tag = isLib(context, declaration) ? undefined : findTag(ts, declaration, "mustConsume");
  if (!tag) return undefined;
  const { names, reason } = namesAndReason(tag);
  const place = { fileName: declaration.getSourceFile().fileName, start: tag.start, end: tag.end };
  const beside = functionsBeside(ts, declaration);
  const byFunction = names.filter((name) => beside.some((it) => nameOf(ts, it) === name));
  const protocol = compileProtocol({ by: names, byFunction }, beside);
  const mark = { subject: subjectOf(ts, declaration), by: "@mustConsume", reason, place };
  return isImplied(tag) ? asInferred({ protocol, mark: { ...mark, reason: undefined } }) : { protocol, mark };
}

/** What is said of the declaration itself. An option comes before a tag, and a tag before a preset. */
export const verdictOn = perNode((context: ProgramContext, declaration: ts.Node): Verdict =>
  ownVerdictOf(context, declaration) === MAY_DISCARD
    ? MAY_DISCARD
    : (markedByEntry(context, configuredIn(context), declaration) ??
      markedByTag(context, declaration) ??
      (!isLib(context, declaration) && impliedTagOn(context.ts, declaration, "mayDiscard") ? MAY_DISCARD : undefined) ??
      markedByEntry(context, presetsIn(context), declaration)),
);

const verdictOnSymbol = perProgram((context: ProgramContext, symbol: ts.Symbol): Verdict => {
  const declarations = declarationsOf(symbol).filter((declaration) => isTypeDeclaration(context.ts, declaration));
  return (
    firstDefined(declarations, (it) => verdictOn(context, it)) ??
    firstDefined(
      declarations.flatMap((it) => supertypesOf(context, it)),
      (it) => verdictOnType(context, it),
    )
  );
});

export function verdictOnType(context: ProgramContext, type: ts.Type): Verdict {
  return (
    firstDefined(symbolsNaming(context, type), (symbol) => verdictOnSymbol(context, symbol)) ??
    firstDefined(membersOfIntersection(type), (it) => verdictOnType(context, it))
  );
}

/** What is said of the function that `call` runs, or of the making of its class. */
export function verdictOnCallee(context: ProgramContext, call: Invocation): Verdict {
  const { ts } = context;
  const callee = calleeOf(ts, call);
  if (callee.kind === ts.SyntaxKind.SuperKeyword) return undefined;
  const declaration = declarationCalledBy(context, call);
  const on = (it: ts.Node): Verdict => verdictOn(context, it);
  const found =
    firstDefined(holdersAt(context, callee), on) ?? (declaration && findInherited(context, declaration, on));
  if (!ts.isNewExpression(call) || found === MAY_DISCARD) return found;
  const classes = declarationsOfType(context, typeAt(context, call));
  const making = (it: ts.Node): Verdict =>
    markedByEntry(context, configuredIn(context), it, "new ") ?? markedByEntry(context, presetsIn(context), it, "new ");
  return (ts.isConstructorDeclaration(declaration ?? call) ? found : undefined) ?? firstDefined(classes, making);
}

function typeAtPath(context: ProgramContext, whole: ts.Type, path: readonly string[]): ts.Type {
  return path.reduce(
    (type, key) =>
      membersOf(context, type)
        .find((it) => it.key === key)
        ?.type() ?? type,
    whole,
  );
}

/** What is owed for a value of the type `declared`: by a mark on that type, or else by that of the function that gives it. */
export function owedValueOf(
  context: ProgramContext,
  declared: ts.Type,
  byFunction?: Marked,
  at?: readonly string[],
): OwedValue | undefined {
  const verdictIn = (type: ts.Type): Verdict =>
    firstDefined([type, ...membersOfUnion(type)], (it) => verdictOnType(context, it));
  // A marked thenable is the value itself, and not a promise of one.
  const isThenable = verdictIn(declared) ?? byFunction?.protocol.methods.includes("then");
  const promised = isThenable ? undefined : promisedBy(context, declared);
  const whole = withoutNullish(promised ?? declared);
  const found = byFunction ?? verdictIn(whole);
  if (!found || found === MAY_DISCARD) return undefined;
  const { methods, functions, element } = found.protocol;
  const path = at ?? (element === undefined ? [] : [String(element)]);
  const type = typeAtPath(context, whole, path);
  const members = membersOfUnion(type);
  return {
    mark: found.mark,
    protocol: methods.length + functions.length === 0 && isCallable(type) ? asCalled(found.protocol) : found.protocol,
    type,
    finishers: methods.filter((name) => !functions.includes(name) || hasMember(type, name)),
    path,
    isPromised: !!promised,
    isWide: byFunction
      ? members.length > 1 || !isObject(context, type)
      : members.some((it) => !verdictOnType(context, it)),
  };
}

/** What a marked method that gives nothing begins on its receiver. */
function owedOnReceiver(context: ProgramContext, call: Invocation, { mark, protocol }: Marked): OwedValue | undefined {
  const receiver = protocol.parameter === undefined ? receiverOf(context.ts, call) : undefined;
  const type = receiver && withoutNullish(typeAt(context, receiver));
  const finishers = protocol.methods.filter((name) => type && hasMember(type, name));
  if (!type || (finishers.length === 0 && !protocol.onReceiver)) return undefined;
  const value = { type, finishers, path: [], isPromised: false, isWide: false };
  return { mark, protocol: onReceiver(protocol), ...value, isOnReceiver: true };
}

function owedByFunction(
  context: ProgramContext,
  call: Invocation,
  result: ts.Type,
  found: Marked,
): OwedValue | undefined {
  const { protocol } = found;
  if (!meetsConditions(context, protocol, call, false)) return undefined;
  if (protocol.onReceiver ?? isNothing(context, promisedBy(context, result) ?? result))
    return owedOnReceiver(context, call, found);
  const value = owedValueOf(context, result, found);
  if (!value || !(protocol.onlyIfFinishable ?? protocol.parameter !== undefined)) return value;
  // Of a library's overloads, some take a callback and manage the value themselves.
  const canFinish =
    isCalled(value.protocol) ||
    protocol.functions.length > 0 ||
    value.finishers.some((name) => hasMember(value.type, name));
  const isOpen = isAny(context, value.type) || (context.ts.isCallExpression(call) && givesTypeParameter(context, call));
  return canFinish && !isOpen ? value : undefined;
}

/** The result of `call` as it is declared, so that a type parameter is none of the types that it may stand for. */
export function declaredResultOf(context: ProgramContext, call: Invocation): ts.Type | undefined {
  const { ts } = context;
  if (calleeOf(ts, call).kind === ts.SyntaxKind.SuperKeyword) return undefined;
  const declared = ts.isNewExpression(call) ? signatureOf(context, call) : declaredSignatureOf(context, call);
  return declared && resultOf(declared);
}

/** What a mark says is owed once `call` returns, before any function's body is looked into. */
export function markedValueOf(context: ProgramContext, call: Invocation): OwedValue | undefined {
  return valueMarkedBy(context, call, verdictOnCallee(context, call));
}

/** The same, for a caller that has the verdict on the callee at hand. */
export function valueMarkedBy(context: ProgramContext, call: Invocation, found: Verdict): OwedValue | undefined {
  if (found === MAY_DISCARD) return undefined;
  const signature = found && signatureOf(context, call);
  if (found) return signature && owedByFunction(context, call, resultOf(signature), found);
  const result = declaredResultOf(context, call);
  return result && owedValueOf(context, result);
}

/** The same, where nothing demands it in so many words. */
export function asInferred<Value extends Marked>(value: Value): Value {
  const { mark } = value;
  return mark.inferredFrom ? value : { ...value, mark: { ...mark, inferredFrom: mark.by } };
}
