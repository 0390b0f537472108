// A function of the project that returns what it keeps, or was lent, only lends it. One that returns a new value passes it on.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { flowAround } from "../../flow/graph";
import { valuesPutIn } from "../../flow/reads";
import { mayStartObligation } from "../../prefilter/starts";
import { MAY_DISCARD } from "../../specs/mark";
import { isOwn } from "../../specs/origins";
import { markedValueOf, owedValueOf, verdictOnCallee, type OwedValue } from "../../specs/owed-values";
import { callsIn, OPENERS } from "../../specs/protocols";
import { verdictOfFunction } from "../../specs/verdicts";
import { bodyCalledBy } from "../../summaries/bodies";
import { writtenNameOfMember } from "../../summaries/classes";
import { summary } from "../../summaries/engine";
import { LETS_OUT } from "../../summaries/handling";
import { returnedBy } from "../../syntax/discards";
import {
  argumentsOf,
  calleeOf,
  isAccess,
  isAssignmentOperator,
  isInvocation,
  isSelf,
  lastNameOf,
  nameOf,
  receiverOf,
  unwrap,
  unwrapAwait,
  type Invocation,
} from "../../syntax/expressions";
import { parameterAt } from "../../syntax/holders";
import type { Binding } from "../../syntax/scopes";
import { someBelow } from "../../syntax/walk";
import {
  builtInNameOf,
  declarationCalledBy,
  givesTypeParameter,
  handsBackArgument,
  yieldsThis,
} from "../../types/calls";
import { DISPOSERS } from "../../types/members";
import { isNothing, promisedBy, typeAt } from "../../types/shapes";
import { ends } from "../tracking/effects";
import { effectsFrom, follow, handlingOf } from "../tracking/follow";
import { isLeftToParent } from "../tracking/parents";
import { markedAsDisposable } from "./disposables";
import { ownedBy, type ValuesOf } from "./owners";
import { valueTakenBy } from "./parameters";

/** Where a value comes from, whichever way the code goes. */
export interface Origin {
  /** `shared` is what something else may hold too. */
  is: "nothing" | "made" | "shared";
  /** What must be finished of it, or in it, every time. */
  owed: readonly OwedValue[];
  mayBeNothing?: boolean | undefined;
  /** Whether it takes more than a mark promises to see that nothing else holds it. */
  isGuess?: boolean | undefined;
}

const NOTHING: Origin = { is: "nothing", owed: [], mayBeNothing: true };
const MADE: Origin = { is: "made", owed: [] };
const SHARED: Origin = { is: "shared", owed: [] };

interface Search {
  context: ProgramContext;
  valuesOf: ValuesOf;
  owner: ts.Node;
  /** The variables that are being read. */
  seen: Set<Binding>;
}

function eitherOf(origins: readonly Origin[]): Origin {
  const [first, ...others] = origins.filter(({ is }) => is !== "nothing");
  if (!first || origins.some(({ is }) => is === "shared")) return first ? SHARED : NOTHING;
  const isIn = (value: OwedValue, { owed }: Origin): boolean =>
    owed.some((it) => it.protocol === value.protocol && it.path.join() === value.path.join());
  return {
    is: "made",
    owed: first.owed
      .filter((value) => others.every((other) => isIn(value, other)))
      .map((value) => ({ ...value, hasKeptParent: origins.some(({ owed }) => owed.some((it) => it.hasKeptParent)) })),
    mayBeNothing: origins.some((it) => it.mayBeNothing),
    isGuess: origins.some((it) => it.isGuess),
  };
}

const TAKES_OUT = ["pop", "shift"];

/** The argument or the receiver that `call` gives back. `client.connect()` gives the client, though few declare it so. */
function givenBackBy(context: ProgramContext, call: Invocation): ts.Expression | undefined {
  const { ts } = context;
  if (handsBackArgument(context, call) || builtInNameOf(context, call, /^PromiseConstructor$/) === "resolve")
    return argumentsOf(ts, call)[0];
  const declaration = OPENERS.includes(lastNameOf(ts, calleeOf(ts, call)) ?? "") && declarationCalledBy(context, call);
  const isOpened = declaration && !isOwn(context, declaration) && !markedValueOf(context, call);
  return yieldsThis(context, call) || isOpened ? receiverOf(ts, call) : undefined;
}

/** A class that keeps the parent may answer for what it gives out. */
function hasKeptParent(context: ProgramContext, call: Invocation, { protocol }: OwedValue): boolean {
  const { ts } = context;
  const isOfField =
    callsIn(protocol, "parent", "releases").length > 0 && someBelow(ts, calleeOf(ts, call), (it) => isSelf(ts, it));
  return isOfField || isLeftToParent({ context, flow: flowAround(context, call), protocol }, call);
}

function originOfCall(search: Search, call: Invocation): Origin {
  const { context, valuesOf, owner } = search;
  const { ts } = context;
  const declaration = declarationCalledBy(context, call);
  if (declaration === owner) return NOTHING;
  const inner = givenBackBy(context, call);
  if (inner) return originOf(search, inner);
  const values = valuesOf(context, call);
  const kept = ts.isNewExpression(call) ? keptByConstructor(search, call) : [];
  const given = values
    .filter((it) => !it.isOnReceiver)
    .map((it) => (hasKeptParent(context, call, it) ? { ...it, hasKeptParent: true } : it));
  const owed = [...given, ...kept];
  if (values.length + kept.length > 0) return { is: "made", owed, isGuess: values.some((it) => it.isGuess) };
  if (isNothing(context, promisedBy(context, typeAt(context, call)) ?? typeAt(context, call))) return NOTHING;
  const body = ts.isNewExpression(call) ? undefined : bodyCalledBy(context, call);
  if (body)
    return typeof body === "object" ? { ...originOfResult(body.context, body.owner, valuesOf), owed: [] } : SHARED;
  const isLookUp =
    !!declaration &&
    !TAKES_OUT.includes(builtInNameOf(context, call, /Array$/) ?? "") &&
    (verdictOfFunction(context, declaration) === MAY_DISCARD ||
      verdictOnCallee(context, call) === MAY_DISCARD ||
      (!!receiverOf(ts, call) && givesTypeParameter(context, call)));
  return isLookUp && !ts.isNewExpression(call) ? SHARED : MADE;
}

/** What is owed in `value` as a part of something else. The other parts must have no way to finish it. */
function owedInPart(search: Search, value: ts.Expression): readonly OwedValue[] {
  const { context, valuesOf } = search;
  const { ts } = context;
  const flow = flowAround(context, value);
  const variable = flow.localAt(unwrap(ts, value));
  const source = unwrapAwait(ts, (variable && valuesPutIn(flow, variable)[0]) ?? value);
  // Most parts are plain data, whose makers need not be read.
  if (isInvocation(ts, source) && !(mayStartObligation(context, source) && valuesOf(context, source).length > 0))
    return [];
  const { owed, mayBeNothing } = originOf(search, value);
  const giver = isInvocation(ts, source) ? receiverOf(ts, source) : undefined;
  const isAlone = ({ protocol, path }: OwedValue): boolean => {
    const mentions = variable && follow({ context, flow, protocol }, { root: variable, path }, search.owner)?.mentions;
    const hasOwnParent = !!giver && !!flow.localAt(giver) && callsIn(protocol, "parent", "releases").length > 0;
    return !hasOwnParent && !mentions?.some(({ closure, effect }) => closure && ends(effect));
  };
  return mayBeNothing ? [] : owed.filter((it) => !it.isWide && isAlone(it));
}

function keptByConstructor(search: Search, call: ts.NewExpression): OwedValue[] {
  const { context } = search;
  const body = bodyCalledBy(context, call);
  if (typeof body !== "object" || body.context !== context) return [];
  return argumentsOf(context.ts, call).flatMap((argument, index) =>
    owedInPart(search, argument).flatMap((value) => {
      const parameter = parameterAt(context.ts, body.owner, index);
      const { keptAt, letsOut, releases } = parameter ? handlingOf(context, parameter, value) : LETS_OUT;
      return keptAt && !letsOut && releases === "never"
        ? (ownedBy(context, call, { ...value, path: keptAt }) ?? [])
        : [];
    }),
  );
}

function originOfLiteral(search: Search, literal: ts.ObjectLiteralExpression | ts.ArrayLiteralExpression): Origin {
  const { context } = search;
  const { ts } = context;
  const isObject = ts.isObjectLiteralExpression(literal);
  if (isObject && literal.properties.some((it) => DISPOSERS.includes(writtenNameOfMember(ts, it)))) {
    const type = typeAt(context, literal);
    const found = markedAsDisposable(context, type);
    return { is: "made", owed: [(found && owedValueOf(context, type, found)) ?? []].flat() };
  }
  const parts = isObject ? literal.properties : literal.elements;
  if (parts.some((it) => ts.isSpreadElement(it) || ts.isSpreadAssignment(it))) return MADE;
  const owed = parts.flatMap((part, index) => {
    const value = ts.isPropertyAssignment(part)
      ? part.initializer
      : ts.isShorthandPropertyAssignment(part)
        ? part.name
        : part;
    const key = isObject ? nameOf(ts, part) : String(index);
    if (key === undefined || !ts.isExpression(value)) return [];
    return owedInPart(search, value).map((it) => ({ ...it, path: [key, ...it.path] }));
  });
  return { is: "made", owed };
}

function originOfVariable(search: Search, name: ts.Identifier): Origin {
  const { context, seen } = search;
  const { ts } = context;
  const flow = flowAround(context, name);
  const variable = flow.localAt(name);
  const declaration = variable?.name.parent;
  if (!variable || !declaration) return name.text === "undefined" ? NOTHING : SHARED;
  if (seen.has(variable)) return { ...NOTHING, mayBeNothing: false };
  const isPlain = ts.isVariableDeclaration(declaration) && ts.isVariableStatement(declaration.parent.parent);
  const taken = ts.isParameter(declaration) ? valueTakenBy(context, declaration) : undefined;
  if (!isPlain && !taken) return SHARED;
  seen.add(variable);
  const given: Origin[] = taken
    ? [{ is: "made", owed: [taken] }]
    : isPlain && !declaration.initializer
      ? [NOTHING]
      : [];
  const origin = eitherOf([...given, ...valuesPutIn(flow, variable).map((value) => originOf(search, value))]);
  const values = origin.owed.length > 0 ? origin.owed : [owedValueOf(context, typeAt(context, name)) ?? []].flat();
  const effects = values.flatMap(({ protocol, path }) =>
    effectsFrom({ context, flow, protocol }, { is: "moved", to: { root: variable, path }, write: declaration }),
  );
  const isStored = effects.some(({ is }) => is === "stored" || is === "escaped");
  return isStored ? SHARED : { ...origin, isGuess: !!origin.isGuess || effects.some((it) => it.isGuess) };
}

function originOf(search: Search, value: ts.Expression): Origin {
  const { ts } = search.context;
  const node = unwrapAwait(ts, value);
  const either = (...values: ts.Expression[]): Origin => eitherOf(values.map((it) => originOf(search, it)));
  if (ts.isConditionalExpression(node)) return either(node.whenTrue, node.whenFalse);
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken;
    if (kind === ts.SyntaxKind.BarBarToken || kind === ts.SyntaxKind.QuestionQuestionToken)
      return either(node.left, node.right);
    return isAssignmentOperator(ts, kind) ? SHARED : eitherOf([originOf(search, node.right), NOTHING]);
  }
  if (isInvocation(ts, node)) return originOfCall(search, node);
  if (ts.isIdentifier(node)) return originOfVariable(search, node);
  if (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node)) return originOfLiteral(search, node);
  if (isAccess(ts, node) || node.kind === ts.SyntaxKind.ThisKeyword) return SHARED;
  return node.kind === ts.SyntaxKind.NullKeyword ? NOTHING : MADE;
}

/** Where the result of a function comes from. */
export const originOfResult = summary<ts.FunctionLikeDeclaration, Origin, ValuesOf>({
  summarize: (context, owner, valuesOf) =>
    eitherOf(
      returnedBy(context.ts, owner).map((value) => originOf({ context, valuesOf, owner, seen: new Set() }, value)),
    ),
  assumed: SHARED,
  merge: () => SHARED,
});
