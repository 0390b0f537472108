// What an owner starts, and its tear-down does not stop.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { comesOnce, namesHook, tearsDown } from "../../specs/guesses";
import { entryCalledBy, isStrict, lifetimeEntriesIn, mayName, type StopEntry } from "../../specs/lifetimes";
import { isIn, namesIn, type Reach } from "../../summaries/reach";
import {
  argumentsOf,
  calleeOf,
  callOf,
  hasModifier,
  isAccess,
  isPlainAssignment,
  lastNameOf,
  receiverOf,
  type Invocation,
} from "../../syntax/expressions";
import { subjectOf } from "../../syntax/holders";
import { nodesOf } from "../../syntax/nodes";
import { placeAt, splitReference, type Root } from "../../syntax/places";
import { mentionsOfFunction } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { contains, ownerOf, someBelow, within } from "../../syntax/walk";
import { returnsThis } from "../../types/calls";
import { isNothing, typeAt } from "../../types/shapes";
import { decoratorsOf } from "../lifetimes/classes";
import type { Lifetimes } from "../lifetimes/find";
import { hooksIn } from "../lifetimes/functions";
import { handleOf, mayRegister, registrationAt } from "../lifetimes/handles";
import type { Lifetime } from "../lifetimes/lifetime";
import {
  differenceOf,
  eventOf,
  isFresh,
  listenerAddedBy,
  optionOf,
  removalsAmong,
  type Listener,
} from "../lifetimes/listeners";
import { endlessStreamAt } from "../lifetimes/streams";
import { targetOf } from "../lifetimes/targets";
import { isOnlyLookedAt } from "../tracking/uses";
import { delayOf } from "./deadlines";

export interface Outliving {
  call: Invocation;
  entry: StopEntry;
  lifetime: Lifetime;
  /** Whether it is true but often harmless, and so only for the `strict` preset. */
  isMinor: boolean;
  listener?: Listener;
  /** Where its handle is kept. */
  holder?: ts.Node | undefined;
  /** A notifier that was to end it, and never fires. */
  notifier?: ts.Expression | undefined;
}

/** A timeout that is no longer than this has mostly fired before anyone could care. */
const SHORT_DELAY = 1000;

/** Whether it stands behind a test of a variable that outlives the owner, or of a ref, and so may run only once. */
function isBehindOnceFlag(ts: TypeScript, { scope }: Lifetime, call: ts.Node): boolean {
  const isFlagged = (it: ts.Node): boolean => {
    const root =
      isPlainAssignment(ts, it) && it.right.kind === ts.SyntaxKind.TrueKeyword
        ? splitReference(ts, it.left).first
        : undefined;
    const place = root && placeAt(ts, root);
    return !!root && (!place || (place.root !== "this" && !contains(scope, place.root.name)));
  };
  return someBelow(ts, ownerOf(ts, call), isFlagged);
}

/** Whether a handler that has a name goes anywhere but into the adding and removing of listeners. */
function isKeptElsewhere(context: ProgramContext, lifetime: Lifetime, { handler, entry }: Listener): boolean {
  const { ts } = context;
  const name = handler && !isFresh(ts, handler) ? lastNameOf(ts, handler) : undefined;
  if (name === undefined) return !isFresh(ts, handler);
  const isKept = (it: ts.Node): boolean => {
    const { parent } = isAccess(ts, it.parent) && it.parent.expression !== it ? it.parent : it;
    if (ts.isArrayLiteralExpression(parent))
      return !ts.isCallExpression(parent.parent) || !namesHook(lastNameOf(ts, parent.parent.expression));
    if (!ts.isCallExpression(parent))
      return ts.isShorthandPropertyAssignment(parent) || (ts.isPropertyAssignment(parent) && parent.name !== it);
    const callee = lastNameOf(ts, calleeOf(ts, parent));
    return (
      callee !== name &&
      !entry.removedBy?.includes(callee ?? "") &&
      !mayName(lifetimeEntriesIn(context).mustStop, callee)
    );
  };
  return within(namesIn(ts, lifetime.scope.getSourceFile()).get(name) ?? [], lifetime.scope).some(isKept);
}

/** Whether the tear-down calls a method of `name` that may end what was started on it. */
function isEndedThrough(
  ts: TypeScript,
  { calls }: Reach,
  name: string | undefined,
  except: readonly string[] = [],
): boolean {
  return calls.some((call) => {
    const involved = [receiverOf(ts, call), ...argumentsOf(ts, call)];
    const mentions = (it: ts.Expression | undefined): boolean => {
      const { first, path } = splitReference(ts, it ?? call);
      return name !== undefined && [ts.isIdentifier(first) && first.text, ...path].includes(name);
    };
    return involved.some(mentions) && !except.includes(lastNameOf(ts, calleeOf(ts, call)) ?? "");
  });
}

function mayRemove(context: ProgramContext, added: Listener, removal: Listener): boolean {
  const { ts } = context;
  if (differenceOf(context, added, removal)) return false;
  // A removal that is given a new function is reported by itself.
  if (!removal.handler || isFresh(ts, removal.handler)) return true;
  if (isFresh(ts, added.handler)) return false;
  const names = [added, removal].map(({ handler }) => handler && lastNameOf(ts, handler));
  return (
    names[0] === names[1] ||
    eventOf(context, added) === eventOf(context, removal) ||
    eventOf(context, removal) === undefined
  );
}

function outlivingListener(context: ProgramContext, lifetime: Lifetime, listener: Listener): Outliving | undefined {
  const { ts } = context;
  const { call, entry, handler } = listener;
  const target = targetOf(context, lifetime, listener.target);
  const endsByItself =
    !!entry.once || optionOf(context, listener, "once") !== false || optionOf(context, listener, "signal") !== false;
  if (target === "own" || endsByItself || comesOnce(eventOf(context, listener))) return undefined;
  // Many emitters give back a way to remove the listener.
  const isResultUsed =
    !isOnlyLookedAt(ts, call) && !isNothing(context, typeAt(context, call)) && !returnsThis(context, call);
  if (isResultUsed || isKeptElsewhere(context, lifetime, listener)) return undefined;
  const reach = lifetime.reach();
  const calls = [
    ...nodesOf(ts, call.getSourceFile()).invocations.filter(
      (it) => contains(lifetime.scope, it) || (!!handler && !isFresh(ts, handler)),
    ),
    ...reach.calls,
  ];
  const removals = removalsAmong(ts, calls, entry);
  const rootOf = (it: Listener): Root | undefined => it.handler && placeAt(ts, it.handler)?.root;
  const isSameHandler = (it: Listener): boolean => typeof rootOf(it) === "object" && rootOf(it) === rootOf(listener);
  const isNear = (it: Listener): boolean =>
    contains(lifetime.scope, it.call) || isIn(ts, reach, it.call) || isSameHandler(it);
  if (removals.some((it) => isNear(it) && mayRemove(context, listener, it))) return undefined;
  if (
    target !== "global" &&
    isEndedThrough(ts, reach, listener.target && lastNameOf(ts, listener.target), entry.removedBy)
  )
    return undefined;
  // A handler that tears its own object down is how that object learns that the program ends.
  const tearsOwnerDown = !!handler && someBelow(ts, handler, (it) => ts.isIdentifier(it) && tearsDown(it.text));
  const isOfObject = lifetime.kind === "object" || ts.isClassLike(lifetime.scope);
  return {
    call,
    entry,
    lifetime,
    listener,
    isMinor: (target === "given" && isOfObject) || (lifetime.kind === "object" && tearsOwnerDown),
  };
}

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

function outlivingHandle(
  context: ProgramContext,
  lifetime: Lifetime,
  call: Invocation,
  entry: StopEntry,
): Outliving | undefined {
  const { ts } = context;
  const isTimeout = entry.delay !== undefined;
  if (isTimeout && (!isStrict(context) || (delayOf(context, call, entry) ?? Infinity) <= SHORT_DELAY)) return undefined;
  const receiver = receiverOf(ts, call);
  const stream = entry.subscribes && receiver ? endlessStreamAt(context, lifetime, receiver) : undefined;
  const target =
    stream?.target ?? (entry.from === "any" && receiver ? targetOf(context, lifetime, receiver) : "global");
  if ((entry.subscribes && !stream) || target === "own") return undefined;
  const { holder, stops, isHandedOn } = handleOf(context, lifetime, call, entry);
  if (isHandedOn || (isTimeout && !holder && !armsItselfAgain(ts, lifetime, call))) return undefined;
  const reach = lifetime.reach();
  const name = holder && (ts.isMemberName(holder) ? holder.text : splitReference(ts, holder).path[0]);
  const isField = !!holder && (ts.isPropertyDeclaration(holder.parent) || placeAt(ts, holder)?.root === "this");
  const isSeenTo = isField
    ? reach.isOpaque || reach.names.has(name ?? "") || mayBeStoppedElsewhere(ts, lifetime)
    : false;
  const isOwnWork = (stop: ts.Node): boolean =>
    ownerOf(ts, stop) === ownerOf(ts, call) ? stop.pos >= call.end : !isField && !isSetUpBy(ts, lifetime, call);
  if (isSeenTo || stops.some((it) => isIn(ts, reach, it) || isOwnWork(it))) return undefined;
  const source = stream?.source ?? (entry.from === "any" && receiver ? lastNameOf(ts, receiver) : undefined);
  if (isEndedThrough(ts, reach, source) || stopsItself(ts, call, entry) || !isStarted(ts, lifetime, entry))
    return undefined;
  const isMinor = isTimeout || (!!stream && target === "given" && lifetime.kind === "object");
  return { call, entry, lifetime, holder, notifier: stream?.notifier, isMinor };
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

/** The calls of a file that may start something, by their names and shapes alone. */
export function mayStartSomething(context: ProgramContext, call: Invocation): boolean {
  const { ts } = context;
  const name = lastNameOf(ts, calleeOf(ts, call)) ?? "";
  const { mustStop } = lifetimeEntriesIn(context);
  return (
    mayName(mustStop, ts.isNewExpression(call) ? `new ${name}` : name) || (mustStop.length > 0 && mayRegister(ts, call))
  );
}

export function outlivingAt(context: ProgramContext, lifetimes: Lifetimes, call: Invocation): Outliving | undefined {
  const { ts } = context;
  const lifetime = lifetimes(call);
  if (
    !lifetime ||
    (lifetime.isLasting && ts.isClassLike(lifetime.scope)) ||
    hooksIn(context, call.getSourceFile())?.some((it) => it.call === call)
  )
    return undefined;
  const named = entryCalledBy(context, lifetimeEntriesIn(context).mustStop, call);
  const listener = named && listenerAddedBy(context, call, named);
  const entry =
    listener || (named && !named.removedBy) ? named : mayRegister(ts, call) ? registrationAt(context, call) : undefined;
  const found =
    entry &&
    (listener ? outlivingListener(context, lifetime, listener) : outlivingHandle(context, lifetime, call, entry));
  // What a tear-down starts is meant to come after it.
  if (!found || (lifetime.tearDown && contains(lifetime.tearDown, call) && lifetime.tearDown !== call))
    return undefined;
  return { ...found, isMinor: found.isMinor || lifetime.isLasting || isBehindOnceFlag(ts, lifetime, call) };
}
