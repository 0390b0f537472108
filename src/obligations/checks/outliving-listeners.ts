// A listener that its owner does not remove.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { comesOnce, namesHook, tearsDown } from "../../specs/guesses";
import { lifetimeEntriesIn, mayName } from "../../specs/lifetimes";
import { isIn, namesIn } from "../../summaries/reach";
import { calleeOf, isAccess, lastNameOf } from "../../syntax/expressions";
import { nodesOf } from "../../syntax/nodes";
import { placeAt, type Root } from "../../syntax/places";
import { contains, someBelow, within } from "../../syntax/walk";
import { returnsThis } from "../../types/calls";
import { isNothing, typeAt } from "../../types/shapes";
import { decoratorsOf } from "../lifetimes/classes";
import type { Lifetime } from "../lifetimes/lifetime";
import { differenceOf, eventOf, isFresh, optionOf, removalsAmong, type Listener } from "../lifetimes/listeners";
import { targetOf } from "../lifetimes/targets";
import { isOnlyLookedAt } from "../tracking/uses";
import { isEndedThrough, type Outliving } from "./outlived";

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

export function outlivingListener(
  context: ProgramContext,
  lifetime: Lifetime,
  listener: Listener,
): Outliving | undefined {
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
  // What is injected into a component is a service, which outlives it.
  const isOfObject =
    lifetime.kind === "object" || (ts.isClassLike(lifetime.scope) && decoratorsOf(ts, lifetime.scope).length === 0);
  return {
    call,
    entry,
    lifetime,
    listener,
    isMinor: (target === "given" && isOfObject) || (lifetime.kind === "object" && tearsOwnerDown),
  };
}
