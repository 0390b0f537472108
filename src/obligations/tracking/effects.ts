import type ts from "typescript";
import type { ProgramContext } from "../../context";
import type { Flow } from "../../flow/graph";
import type { ConsumeKeys } from "../../options/specifier";
import type { Duty } from "../../specs/owed-values";
import { isNamedByTag } from "../../specs/parameters";
import { bodyCalledBy } from "../../summaries/bodies";
import { isUsing } from "../../syntax/declarations";
import {
  calleeOf,
  callOf,
  isAccess,
  isAssignmentOperator,
  isInlineFunction,
  isInvocation,
  isShortCircuit,
  lastNameOf,
  memberNameOf,
  nameOf,
  withAwait,
  withWrappers,
  type Access,
  type Invocation,
} from "../../syntax/expressions";
import { subjectOf } from "../../syntax/holders";
import { takenBy } from "../../syntax/patterns";
import type { Binding } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { ownerOf } from "../../syntax/walk";
import { isResultIgnored } from "../../types/callbacks";
import {
  declarationCalledBy,
  handsBackArgument,
  isLib,
  parameterFor,
  takesAnything,
  yieldsThis,
} from "../../types/calls";
import { DISPOSERS, hasMember } from "../../types/members";
import { membersOfUnion, settledChoicesOf, typeAt } from "../../types/shapes";
import { isOpener } from "../checks/throws";

/** The value, or the object that it is, goes to a function that only borrows it unless its body shows otherwise. */
export interface Loan {
  call: ts.CallExpression;
  /** Nothing where the value is the receiver. */
  argument?: ts.Node;
}

/** What becomes of a value at one place where an expression yields it. */
export type Fate =
  /** Looked at or lent, and no more. `isGuess` says that this is read from the types, and not promised by the mark. */
  | { is: "kept"; loan?: Loan; isGuess?: true; endsFailure?: true }
  /** Finished by `call`, handed on (as by a write `into` a property), or gone where the analysis cannot follow. */
  | { is: "ended"; how: "finished" | "returned" | "gone"; call?: ts.CallExpression | undefined; into?: ts.Node }
  /** Put in a local variable when `write` is done. */
  | { is: "moved"; to: Binding; write: ts.Node };

/** What following a value is given. */
export interface Following {
  context: ProgramContext;
  flow: Flow;
  duty: Duty;
}

/** A fate, or the expression that carries the value on. */
type Outcome = Fate | ts.Node;

const KEPT: Fate = { is: "kept" };
export const GONE: Fate & { is: "ended" } = { is: "ended", how: "gone" };
const ITERATORS = ["Symbol.iterator", "Symbol.asyncIterator"];
const PROMISE_METHODS = ["then", "catch", "finally"];

function moveTo(flow: Flow, name: ts.Node, write: ts.Node): Fate {
  const to = flow.localAt(name);
  return to ? { is: "moved", to, write } : { ...GONE, into: name };
}

function handsOn(
  ts: TypeScript,
  { handsOn: names = [] }: ConsumeKeys,
  name: string,
  call: ts.CallExpression | undefined,
): boolean {
  const [first] = call?.arguments ?? [];
  return names.includes(name) || (!!first && ts.isStringLiteralLike(first) && names.includes(`${name}:${first.text}`));
}

/** `await session.endSession;` finishes nothing. Anywhere else, the method may be on its way to a call. */
function fateOfUncalled(ts: TypeScript, finisher: Access): Fate {
  return ts.isExpressionStatement(withAwait(ts, finisher).parent) ? { is: "kept", isGuess: true } : GONE;
}

function fateInMember({ context, duty }: Following, access: Access): Outcome {
  const { ts } = context;
  const name = memberNameOf(ts, access);
  const call = callOf(ts, access);
  if (name === undefined || PROMISE_METHODS.includes(name) || duty.isCalled || handsOn(ts, duty.ways, name, call))
    return GONE;
  if (duty.by.includes(name) || (DISPOSERS.includes(name) && !duty.isOnReceiver))
    return call ? { is: "ended", how: "finished", call } : fateOfUncalled(ts, access);
  if (!call) return KEPT;
  if (duty.ways.byOnFailure?.includes(name)) return { is: "kept", endsFailure: true };
  // `client.connect()` gives the client itself, though few declare it so.
  const givesSame = (): boolean =>
    settledChoicesOf(context, typeAt(context, call)).some((type) => duty.by.some((it) => hasMember(type, it)));
  return yieldsThis(context, call) || (!!duty.isLenient && isOpener(ts, duty.ways, call) && givesSame())
    ? call
    : { is: "kept", loan: { call } };
}

function isFinisher({ context, duty }: Following, call: ts.CallExpression): boolean {
  const { byFunction = [] } = duty.ways;
  const declaration = byFunction.length > 0 ? declarationCalledBy(context, call) : undefined;
  const names = [lastNameOf(context.ts, calleeOf(context.ts, call)), declaration && subjectOf(context.ts, declaration)];
  return names.some((name) => byFunction.includes(name ?? ""));
}

/** Whether iterating finishes the value, and a library asks for nothing more of it than that it can be iterated. */
function mayIterate({ context, duty: { by } }: Following, parameter: ts.ParameterDeclaration): boolean {
  const others = by.filter((name) => !ITERATORS.includes(name));
  if (others.length === by.length || !parameter.getSourceFile().isDeclarationFile) return false;
  const has = (type: ts.Type, names: string[]): boolean => names.some((name) => hasMember(type, name));
  return membersOfUnion(typeAt(context, parameter)).some((type) => has(type, ITERATORS) && !has(type, others));
}

function fateInCall(following: Following, node: ts.Node, call: Invocation): Fate {
  const { context, duty } = following;
  const { ts } = context;
  const isCallee = withWrappers(ts, calleeOf(ts, call)) === node;
  if (ts.isCallExpression(call) && (isCallee ? duty.isCalled : isFinisher(following, call)))
    return { is: "ended", how: "finished", call };
  if (isCallee) return duty.isLenient ? KEPT : { is: "kept", isGuess: true };
  if (duty.isCalled || following.flow.guards.written.some(({ scoped }) => scoped?.call === call)) return GONE;
  const parameter =
    ts.isCallExpression(call) &&
    call.expression.kind !== ts.SyntaxKind.SuperKeyword &&
    parameterFor(context, call, node);
  if (
    !parameter ||
    isNamedByTag(context, parameter, "consumes", calleeOf(ts, call)) ||
    takesAnything(context, parameter)
  )
    return GONE;
  return mayIterate(following, parameter) ? GONE : { is: "kept", loan: { call, argument: node } };
}

/** Whether the value of an assignment itself is only dropped or tested. */
function isOnlyTested(ts: TypeScript, assignment: ts.Node): boolean {
  let { parent } = assignment;
  while (ts.isParenthesizedExpression(parent) || ts.isPrefixUnaryExpression(parent)) parent = parent.parent;
  if (ts.isBinaryExpression(parent))
    return !isAssignmentOperator(ts, parent.operatorToken.kind) && !isShortCircuit(ts, parent.operatorToken.kind);
  return ts.isExpressionStatement(parent) || ts.isIfStatement(parent) || ts.isIterationStatement(parent, false);
}

function fateInBinary(flow: Flow, node: ts.Node, binary: ts.BinaryExpression): Outcome {
  const { ts } = flow;
  const { kind } = binary.operatorToken;
  if (isAssignmentOperator(ts, kind)) {
    if (node === binary.left) return KEPT;
    // In `use(a = open())` the value goes two ways, and only a test of it is sure to be harmless.
    return isOnlyTested(ts, binary) ? moveTo(flow, binary.left, binary) : GONE;
  }
  if (node === binary.left && (kind === ts.SyntaxKind.AmpersandAmpersandToken || kind === ts.SyntaxKind.CommaToken))
    return KEPT;
  return isShortCircuit(ts, kind) || kind === ts.SyntaxKind.CommaToken ? binary : KEPT;
}

function fateOnReturn({ context, flow }: Following, node: ts.Node): Fate {
  const owner = ownerOf(context.ts, node);
  if (flow.isInlined(owner)) return context.ts.isArrowFunction(node.parent) ? KEPT : GONE;
  const isIgnored = isInlineFunction(context.ts, owner) && isResultIgnored(context, owner);
  return isIgnored ? { is: "kept", isGuess: true } : { is: "ended", how: "returned" };
}

function fateInVariable({ flow, duty }: Following, declaration: ts.VariableDeclaration): Fate {
  const { ts } = flow;
  const { element } = duty.ways;
  if (isUsing(ts, declaration.parent)) return GONE;
  const name = element === undefined ? declaration.name : takenBy(ts, declaration.name)?.targets.get(String(element));
  return name ? moveTo(flow, name, declaration) : GONE;
}

/** `{ transaction }` only lends it to a library. A function of the project may take it out again, which is not followed. */
function fateInLiteral({ context, duty }: Following, property: ts.ObjectLiteralElement): Fate {
  const { ts } = context;
  const call = withWrappers(ts, property.parent).parent;
  const isLent = duty.ways.lentAs?.includes(nameOf(ts, property) ?? "") && ts.isCallExpression(call);
  return isLent &&
    !bodyCalledBy(context, call) &&
    !handsBackArgument(context, call) &&
    !isLib(context, declarationCalledBy(context, call) ?? call) &&
    leadsNowhere(context, call)
    ? KEPT
    : GONE;
}

/** Whether the callee is known, and its first job is not to keep its argument, as a collection's or an emitter's is. */
function leadsNowhere(context: ProgramContext, call: ts.CallExpression): boolean {
  return (
    !!declarationCalledBy(context, call) &&
    !/^(?:emit|next|send|push|add|set|resolve)$/.test(lastNameOf(context.ts, calleeOf(context.ts, call)) ?? "")
  );
}

function onlyLooks(ts: TypeScript, parent: ts.Node): boolean {
  return (
    ts.isExpressionStatement(parent) ||
    ts.isIfStatement(parent) ||
    ts.isIterationStatement(parent, false) ||
    ts.isSwitchStatement(parent) ||
    ts.isVoidExpression(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    (ts.isTemplateSpan(parent) && !ts.isTaggedTemplateExpression(parent.parent.parent))
  );
}

function stepOut(following: Following, node: ts.Node): Outcome {
  const { flow, duty } = following;
  const { ts } = flow;
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent) || ts.isSatisfiesExpression(parent))
    return parent;
  if (ts.isAwaitExpression(parent)) return duty.by.includes("then") ? GONE : parent;
  if (ts.isConditionalExpression(parent)) return parent.condition === node ? KEPT : parent;
  if (ts.isBinaryExpression(parent)) return fateInBinary(flow, node, parent);
  if (isAccess(ts, parent)) return parent.expression === node ? fateInMember(following, parent) : KEPT;
  if (isInvocation(ts, parent)) return fateInCall(following, node, parent);
  if (ts.isVariableDeclaration(parent)) return fateInVariable(following, parent);
  if (ts.isPropertyDeclaration(parent)) return { ...GONE, into: parent.name };
  if (ts.isObjectLiteralElement(parent)) return fateInLiteral(following, parent);
  if (ts.isForOfStatement(parent)) return duty.by.some((name) => ITERATORS.includes(name)) ? GONE : KEPT;
  if (ts.isArrowFunction(parent) || ts.isReturnStatement(parent)) return fateOnReturn(following, node);
  return onlyLooks(ts, parent) ? KEPT : GONE;
}

/** The fate of the value of `expression`, before any function's body is looked into. */
export function fateOf(following: Following, expression: ts.Node): Fate {
  let outcome: Outcome = expression;
  while ("kind" in outcome) outcome = stepOut(following, outcome);
  return outcome;
}
