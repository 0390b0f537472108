// A function that closes what it made has said that this must be closed. That needs no mark.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { keyOf } from "../../flow/claims";
import { flowAround, type Flow } from "../../flow/graph";
import { valuesPutIn } from "../../flow/reads";
import { branchAround } from "../../flow/regions";
import { LENIENT } from "../../presets/preset";
import {
  CLOSERS,
  looksUp,
  makes,
  namesHook,
  OPENS,
  releases,
  subscribes,
  takesHold,
  UNDOERS,
} from "../../specs/guesses";
import { isStrict } from "../../specs/lifetimes";
import type { Mark } from "../../specs/mark";
import { verdictOnCallee, verdictOnType } from "../../specs/owed-values";
import { ANY_NAME, asCalled, compileProtocol, SELF_CALL, type Protocol } from "../../specs/protocols";
import { bodyCalledBy } from "../../summaries/bodies";
import {
  argumentsOf,
  calleeOf,
  callOf,
  excerptOf,
  isAccess,
  isInvocation,
  lastNameOf,
  memberNameOf,
  receiverOf,
  unwrapAwait,
  withWrappers,
  type Invocation,
} from "../../syntax/expressions";
import { memoize } from "../../syntax/memo";
import { valueReferencesIn, type Binding } from "../../syntax/scopes";
import { locationOf, type TypeScript } from "../../syntax/typescript";
import { contains, someBelow } from "../../syntax/walk";
import { declarationCalledBy, givesTypeParameter, isLib } from "../../types/calls";
import { hasMember } from "../../types/members";
import { isAny, mayBePromise, typeAt, withoutNullish } from "../../types/shapes";
import { obligationAt, type Obligation, type Trails } from "../obligation";
import { isLeftToParent } from "../tracking/parents";
import { valuesGivenBy } from "./calls";
import { originOfResult } from "./origins";

/** What a function does, and its own undoing of that. */
export interface Undone {
  obligation: Obligation;
  /** The statement's expression that undoes it on the path of success. */
  undo: ts.Expression;
  /** Whether a skip by an exception is often harmless, and so only for the `strict` preset. */
  isMinorOnThrow?: boolean;
}

/** The mark that an author's own clean-up stands for. */
export function markOfUndo(undo: ts.Node): Mark {
  const by = "the function's own clean-up";
  return { subject: excerptOf(undo), by, reason: undefined, place: locationOf(undo), inferredFrom: by };
}

/** Whether a run that goes well comes to `undo`: it stands in no `catch`, and in no branch but a test that the thing is there. */
export function isOnPathOfSuccess(
  ts: TypeScript,
  start: ts.Node,
  undo: ts.Node,
  isPresence: (condition: ts.Node) => boolean,
): boolean {
  let branch = branchAround(ts, undo, start);
  while (
    branch &&
    ts.isIfStatement(branch.parent) &&
    branch.parent.thenStatement === branch &&
    isPresence(branch.parent.expression)
  )
    branch = branchAround(ts, branch.parent, start);
  return !branch && undo.pos >= start.end;
}

const protocolClosedBy = memoize((method: string) =>
  compileProtocol({
    ...LENIENT,
    ...(method === SELF_CALL
      ? {}
      : {
          by: [...new Set([method, ...UNDOERS])],
          handsOn: [...CLOSERS.filter((it) => !UNDOERS.includes(it)), "pipe", "unref"],
        }),
    byParent: UNDOERS,
    opens: OPENS,
    afterwards: [ANY_NAME],
  }),
);

const BY_CLEARING = compileProtocol({ ...LENIENT, mayLiveOn: false, byFunction: ["clearTimeout"], handsOn: ["unref"] });

interface Finished {
  variable: Binding;
  protocol: Protocol;
  method: string;
}

/** The variable that `undo` finishes, and the protocol that this shows. */
function undoneBy(flow: Flow, undo: ts.CallExpression): Finished | undefined {
  const { ts } = flow;
  const callee = calleeOf(ts, undo);
  const [name = "", receiver, [argument]] = [lastNameOf(ts, callee), receiverOf(ts, undo), undo.arguments];
  const found = (holder: ts.Node, protocol: Protocol | undefined, method: string): Finished | undefined => {
    const variable = flow.localAt(holder);
    return variable && protocol && { variable, protocol, method };
  };
  if (argument) return name === "clearTimeout" ? found(argument, BY_CLEARING, name) : undefined;
  if (!receiver)
    return releases(name) ? found(callee, asCalled(protocolClosedBy(SELF_CALL) ?? BY_CLEARING), SELF_CALL) : undefined;
  // A stream's or a hash's `end` only says that no more comes.
  const isUndo = UNDOERS.includes(name) && (name !== "end" || ts.isAwaitExpression(undo.parent));
  return isUndo ? found(receiver, protocolClosedBy(name), name) : undefined;
}

/** The one call whose result a variable is given, alone or as the stand-in for what the caller did not give. */
function sourceOf(flow: Flow, variable: Binding): { node: Invocation; given?: ts.Expression | undefined } | undefined {
  const { ts } = flow;
  const [only, another] = ts.isVariableDeclaration(variable.name.parent)
    ? valuesPutIn(flow, variable).filter((it) => !isEmpty(ts, it))
    : [];
  if (!only || another) return undefined;
  const value = unwrapAwait(ts, only);
  const isStandIn = ts.isBinaryExpression(value) && ["??", "||"].includes(value.operatorToken.getText());
  const node = isStandIn ? unwrapAwait(ts, value.right) : value;
  return isInvocation(ts, node) ? { node, given: isStandIn ? value.left : undefined } : undefined;
}

export function isEmpty(ts: TypeScript, value: ts.Expression): boolean {
  return value.kind === ts.SyntaxKind.NullKeyword || value.getText() === "undefined";
}

/** Whether `condition` is `!given`, or compares it with `undefined` or `null` for equality. */
function saysIsMissing(flow: Flow, condition: ts.Node, given: ts.Expression): boolean {
  const { ts } = flow;
  const isGiven = (it: ts.Node): boolean => keyOf(flow, it) === keyOf(flow, given);
  if (ts.isPrefixUnaryExpression(condition)) return isGiven(condition.operand);
  const isEquality = ts.isBinaryExpression(condition) && ["==", "==="].includes(condition.operatorToken.getText());
  return isEquality && isGiven(condition.left) && isEmpty(ts, condition.right);
}

function isWebWriter(type: ts.Type): boolean {
  return hasMember(type, "abort") && (hasMember(type, "getWriter") || hasMember(type, "releaseLock"));
}

/** Whether `call` makes its result, and does not look it up. */
function isMade(context: ProgramContext, call: Invocation, method: string, type: ts.Type): boolean {
  const { ts } = context;
  const name = lastNameOf(ts, calleeOf(ts, call));
  // A module is shared, and its functions undo nothing: `os.release()` gives a version.
  if (calleeOf(ts, call).kind === ts.SyntaxKind.ImportKeyword || name === "require") return false;
  // An ORM's `destroy` deletes a row.
  if (method === "destroy" && (hasMember(type, "save") || isAny(context, type))) return false;
  // The `close` of a web stream or its writer commits what was written, and rejects once a write has failed.
  if (method === "close" && (isWebWriter(type) || name === "createWritable")) return false;
  if (ts.isNewExpression(call) || method === "clearTimeout") return true;
  if (method === SELF_CALL) return !namesHook(name) || subscribes(name);
  const body = bodyCalledBy(context, call);
  if (typeof body === "object")
    return originOfResult(body.context, body.owner, valuesGivenBy).is === "made" && !givesTypeParameter(context, call);
  const isLookUp =
    looksUp(name) ||
    (!!receiverOf(ts, call) && isLib(context, declarationCalledBy(context, call) ?? call) && !makes(name));
  return (
    method === "release" || (!isLookUp && (method !== "destroy" || makes(name)) && !givesTypeParameter(context, call))
  );
}

/** Whether the function also closes something that `call` is given, which may well own what is made from it. */
function closesArgument(flow: Flow, call: Invocation): boolean {
  const { ts, scopes } = flow;
  const isClosed = (it: ts.Node): boolean =>
    isAccess(ts, it.parent) && UNDOERS.includes(memberNameOf(ts, it.parent) ?? "") && !!callOf(ts, it.parent);
  const given = argumentsOf(ts, call)
    .flatMap((it) => valueReferencesIn(ts, it))
    .flatMap((it) => flow.localAt(it) ?? []);
  return given.some((variable) => scopes.referencesTo(variable).some(isClosed));
}

/** A `close` whose result is wanted completes some work, such as a parse, and is not owed when that work is given up. */
function onlyCleansUp(ts: TypeScript, undo: ts.CallExpression): boolean {
  const whole = withWrappers(ts, ts.isAwaitExpression(undo.parent) ? undo.parent : undo);
  const isChained =
    isAccess(ts, whole.parent) && ["then", "catch", "finally"].includes(memberNameOf(ts, whole.parent) ?? "");
  const isWanted =
    ts.isVariableDeclaration(whole.parent) ||
    (isInvocation(ts, whole.parent) && !!argumentsOf(ts, whole.parent).find((it) => it === whole));
  return !isWanted && (!isAccess(ts, whole.parent) || isChained);
}

/**
 * Whether the code shows that the value holds more than memory: its opening is awaited or named so, it is given back as a lock or a
 * pooled value is, or its author closes it in a `finally`.
 */
function isScarce(flow: Flow, start: Invocation, undo: ts.Node, { variable, method }: Finished): boolean {
  const { ts, scopes } = flow;
  if (method === "dispose") return false;
  const isAwaited = (it: ts.Node | undefined): boolean => !!it && ts.isAwaitExpression(withWrappers(ts, it).parent);
  const opens = ({ parent }: ts.Node): boolean =>
    isAccess(ts, parent) &&
    ["connect", ...OPENS].includes(memberNameOf(ts, parent) ?? "") &&
    isAwaited(callOf(ts, parent));
  const isFinally = (it: ts.Node): boolean => ts.isTryStatement(it.parent) && it.parent.finallyBlock === it;
  return (
    [SELF_CALL, "release", "unlock", "clearTimeout"].includes(method) ||
    isAwaited(start) ||
    takesHold(lastNameOf(ts, calleeOf(ts, start))) ||
    scopes.referencesTo(variable).some(opens) ||
    !!ts.findAncestor(undo, (it) => (contains(it, start) ? "quit" : isFinally(it)))
  );
}

/** Whether `call` is named like the undoing of a local. It asks nothing of the checker. */
export function mayUndo(ts: TypeScript, call: Invocation): call is ts.CallExpression {
  const name = ts.isCallExpression(call) ? (lastNameOf(ts, calleeOf(ts, call)) ?? "") : "";
  if (argumentsOf(ts, call).length > 0) return name === "clearTimeout";
  return receiverOf(ts, call) ? UNDOERS.includes(name) : releases(name);
}

/** The local that `undo` closes, if the function made it and no mark speaks of it. */
export function localUndoneBy(context: ProgramContext, trails: Trails, undo: ts.CallExpression): Undone | undefined {
  const { ts } = context;
  const flow = flowAround(context, undo);
  const found = undoneBy(flow, undo);
  const source = found && sourceOf(flow, found.variable);
  if (!found || !source) return undefined;
  const { node, given } = source;
  const { variable, protocol, method } = found;
  const isPresence = (condition: ts.Node): boolean =>
    valueReferencesIn(ts, condition).some((it) => flow.localAt(it) === variable) ||
    flow.localAt(condition) === variable ||
    (!!given && saysIsMissing(flow, condition, given));
  if (protocol === BY_CLEARING && !isStrict(context)) return undefined;
  if (!onlyCleansUp(ts, undo)) return undefined;
  if (!isOnPathOfSuccess(ts, node, undo, isPresence) || closesArgument(flow, node)) return undefined;
  const type = withoutNullish(typeAt(context, variable.name));
  if (verdictOnCallee(context, node) ?? verdictOnType(context, type) ?? valuesGivenBy(context, node)[0])
    return undefined;
  if (!isMade(context, node, method, type)) return undefined;
  const finishers = protocol.methods.slice(0, 1);
  const value = {
    mark: markOfUndo(undo),
    protocol,
    type,
    finishers,
    path: [],
    isPromised: mayBePromise(context, node),
    isWide: false,
  };
  const readsNoMember = (condition: ts.Node): boolean =>
    !someBelow(ts, condition, (it) => isAccess(ts, it)) && !isAccess(ts, condition);
  const mayOweNothing = !!undo.questionDotToken || (!given && !isOnPathOfSuccess(ts, node, undo, readsNoMember));
  const obligation = obligationAt(context, trails, { node, value: { ...value, isUndone: true, mayOweNothing } });
  if (!obligation || isLeftToParent({ context, flow, protocol }, node)) return undefined;
  return { obligation, undo, isMinorOnThrow: !isScarce(flow, node, undo, found) };
}
