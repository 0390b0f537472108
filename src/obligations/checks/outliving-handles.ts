// A timer, observer, socket, subscription or registration that its owner does not stop.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { waitsForCancellation } from "../../specs/guesses";
import { isStrict, type StopEntry } from "../../specs/lifetimes";
import { isIn, namesIn, reachOf } from "../../summaries/reach";
import {
  argumentsOf,
  calleeOf,
  callOf,
  hasModifier,
  isPlainAssignment,
  isSelf,
  lastNameOf,
  receiverOf,
  type Invocation,
} from "../../syntax/expressions";
import { subjectOf } from "../../syntax/holders";
import { lazy } from "../../syntax/memo";
import { placeAt, splitReference } from "../../syntax/places";
import { isWritten, mentionsOfFunction } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { childrenOf, findOwn, ownerOf, someBelow, within } from "../../syntax/walk";
import { decoratorsOf } from "../lifetimes/classes";
import { handleOf } from "../lifetimes/handles";
import type { Lifetime } from "../lifetimes/lifetime";
import { endlessStreamAt } from "../lifetimes/streams";
import { globalNameOf, isElement, isLentForOneCall, targetOf } from "../lifetimes/targets";
import { delayOf } from "./deadlines";
import { isEndedThrough, mayFollow, type Outliving } from "./outlived";

/** A timeout that is no longer than this has mostly fired before anyone could care. */
const SHORT_DELAY = 1000;

/** Whether the callback of a timeout calls the function that set it, and that asks nothing which the tear-down changes. */
function armsItselfAgain(ts: TypeScript, lifetime: Lifetime, call: Invocation): boolean {
  const setter = ts.findAncestor(call, (it) => ts.isFunctionLike(it) && !ts.isCallExpression(it.parent));
  const [callback] = argumentsOf(ts, call);
  if (
    !setter ||
    !callback ||
    !someBelow(ts, callback, (it) => ts.isIdentifier(it) && it.text === subjectOf(ts, setter))
  )
    return false;
  const isCondition = (it: ts.Node): boolean =>
    ts.isIfStatement(it) || ts.isConditionalExpression(it) || ts.isCatchClause(it);
  return !!lifetime.tearDown && !someBelow(ts, setter, isCondition);
}

/** Whether a function asks for itself to be called again, with no way out before that. */
function loopsForEver(ts: TypeScript, { kind }: Lifetime, call: Invocation): boolean {
  const [callback] = argumentsOf(ts, call);
  const loop = ownerOf(ts, call);
  const statement = ts.findAncestor(call, ts.isStatement);
  if (kind === "object" || !callback || statement?.parent.parent !== loop) return false;
  const isPlain = call.parent === statement || (isPlainAssignment(ts, call.parent) && call.parent.parent === statement);
  const leaves = findOwn(ts, statement.parent, ts.isReturnStatement).length > 0;
  return isPlain && !leaves && mentionsOfFunction(ts, loop).includes(callback);
}

/** Whether only another action of a component's user runs `stop`, so that the component may well end first. */
function waitsForUser(
  context: ProgramContext,
  { kind, scope, homes }: Lifetime,
  call: Invocation,
  stop: ts.Node,
): boolean {
  const { ts } = context;
  if (kind === "object" || ts.isClassLike(scope)) return false;
  const starter = ts.findAncestor(call, (it) => ts.isFunctionLike(it) && ownerOf(ts, it) === scope);
  const body = starter ? childrenOf(ts, starter).at(-1) : scope;
  const rest = body && (ts.isBlock(body) ? body.statements.filter(({ end }) => end > call.pos) : [body]);
  return !!rest && !isIn(ts, reachOf(context, [...rest, ...argumentsOf(ts, call)], homes), stop);
}

export function outlivingHandle(
  context: ProgramContext,
  lifetime: Lifetime,
  call: Invocation,
  entry: StopEntry,
): Outliving | undefined {
  const { ts } = context;
  const isTimeout = entry.delay !== undefined;
  if (isTimeout && (!isStrict(context) || (delayOf(context, call, entry) ?? Infinity) <= SHORT_DELAY)) return undefined;
  if (entry.once && !loopsForEver(ts, lifetime, call)) return undefined;
  const receiver = receiverOf(ts, call);
  const stream = entry.subscribes && receiver ? endlessStreamAt(context, lifetime, receiver) : undefined;
  const giver = entry.from === "any" || entry.isAuthored ? receiver : undefined;
  const target = stream?.target ?? (giver ? targetOf(context, lifetime, giver) : "global");
  if ((entry.subscribes && !stream) || target === "own" || (entry.from === "any" && isOnElement(context, call)))
    return undefined;
  const { holder, stops, isHandedOn } = handleOf(context, lifetime, call, entry);
  if (isHandedOn || (isTimeout && !holder && !armsItselfAgain(ts, lifetime, call))) return undefined;
  if (giver && !holder && (isLentForOneCall(ts, giver) || waitsForCancellation(lastNameOf(ts, calleeOf(ts, call)))))
    return undefined;
  const isMinor = isTimeout || (!!stream && target === "given" && lifetime.kind === "object");
  if (!isTimeout && holder && isOverwritten(ts, holder)) return { call, entry, lifetime, isMinor };
  const reach = lifetime.reach();
  const name = holder && (ts.isMemberName(holder) ? holder.text : splitReference(ts, holder).path[0]);
  const isField = !!holder && (ts.isPropertyDeclaration(holder.parent) || placeAt(ts, holder)?.root === "this");
  const isSeenTo = isField
    ? reach.isOpaque || reach.names.has(name ?? "") || mayBeStoppedElsewhere(ts, lifetime)
    : false;
  const isOwnWork = (stop: ts.Node): boolean =>
    ownerOf(ts, stop) === ownerOf(ts, call)
      ? mayFollow(ts, call, stop)
      : !isField && !isSetUpBy(ts, lifetime, call) && (isTimeout || !waitsForUser(context, lifetime, call, stop));
  if (isSeenTo || stops.some((it) => isIn(ts, reach, it) || isOwnWork(it))) return undefined;
  // A subscription whose callback ends it waits for one event, such as the end of a drag.
  const byCallback = lazy(() => reachOf(context, argumentsOf(ts, call), lifetime.homes));
  if (stream && stops.some((it) => isIn(ts, byCallback(), it))) return undefined;
  const source = giver ? lastNameOf(ts, giver) : undefined;
  if (isEndedThrough(ts, reach, source) || stopsItself(ts, call, entry) || !isStarted(ts, lifetime, entry))
    return undefined;
  return { call, entry, lifetime, holder, notifier: stream?.notifier, isMinor };
}

/** Whether a registration is for an element, which takes it along when it goes, as in `renderer.listen(button, …)`. */
function isOnElement(context: ProgramContext, call: Invocation): boolean {
  const [first] = argumentsOf(context.ts, call);
  return !!first && globalNameOf(context.ts, first) === undefined && isElement(context, first);
}

/** Whether a later statement gives `holder` another value, with nothing between that may have stopped the first. */
function isOverwritten(ts: TypeScript, holder: ts.Node): boolean {
  const writtenBy = (it: ts.Node): ts.Node | undefined =>
    ts.isExpressionStatement(it) && isPlainAssignment(ts, it.expression) && ts.isCallExpression(it.expression.right)
      ? it.expression.left
      : undefined;
  const statement = holder.parent.parent;
  if (writtenBy(statement) !== holder || !ts.isBlock(statement.parent) || !ts.isPropertyAccessExpression(holder))
    return false;
  const later = statement.parent.statements.filter((it) => it.pos >= statement.end);
  const index = later.findIndex((it) => writtenBy(it)?.getText() === holder.getText());
  const between = later.slice(0, index + 1);
  const mayStop = (it: ts.Node): boolean =>
    ts.isCallExpression(it)
      ? isSelf(ts, receiverOf(ts, it) ?? it) && ownerOf(ts, it) === ownerOf(ts, holder)
      : ts.isMemberName(it) && it.text === holder.name.text && !isWritten(ts, it.parent);
  return index >= 0 && ![statement, ...between].some((it) => someBelow(ts, it, mayStop));
}

/** A subclass, or a decorator that is not the framework's own, may stop what is in a field. */
function mayBeStoppedElsewhere(ts: TypeScript, { scope, kind }: Lifetime): boolean {
  return (
    hasModifier(ts, scope, ts.SyntaxKind.AbstractKeyword) ||
    decoratorsOf(ts, scope).length > Number(kind === "component")
  );
}

/** Whether `call` is in an effect's own code, or in a function that this declares and runs, and not in a handler. */
function isSetUpBy(ts: TypeScript, { setUp }: Lifetime, call: ts.Node): boolean {
  const owner = ownerOf(ts, call);
  if (!setUp || owner === setUp) return !!setUp;
  const mentions = mentionsOfFunction(ts, owner);
  return mentions.some((it) => !!callOf(ts, it) && ownerOf(ts, it) === setUp);
}

/** An observer is given to its own callback, which may disconnect it. */
function stopsItself(ts: TypeScript, call: Invocation, { by = [] }: StopEntry): boolean {
  const stops = (it: ts.Node): boolean => ts.isIdentifier(it) && by.includes(it.text);
  return ts.isNewExpression(call) && argumentsOf(ts, call).some((it) => someBelow(ts, it, stops));
}

function isStarted(ts: TypeScript, { scope }: Lifetime, { onlyAfter }: StopEntry): boolean {
  return (
    onlyAfter?.some((name) => within(namesIn(ts, scope.getSourceFile()).get(name) ?? [], scope).length > 0) ?? true
  );
}
