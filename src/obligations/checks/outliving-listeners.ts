// A listener that its owner does not remove.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { comesOnce, namesHook, onlyRuns, onlyTalks, removes, tearsDown, undoes } from "../../specs/guesses";
import { lifetimeEntriesIn, mayName } from "../../specs/lifetimes";
import { isIn, namesIn } from "../../summaries/reach";
import { standsForTemplate } from "../../syntax/component-modules";
import { calleeOf, isAccess, isPlainAssignment, lastNameOf, unwrap } from "../../syntax/expressions";
import { nodesOf } from "../../syntax/nodes";
import { placeAt, type Root } from "../../syntax/places";
import { valueOfConstant } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { contains, ownerOf, someBelow, within } from "../../syntax/walk";
import { returnsThis } from "../../types/calls";
import { isNothing, typeAt } from "../../types/shapes";
import type { Lifetime } from "../lifetimes/lifetime";
import { eventOf, isFresh, optionOf, removalsAmong, type Listener } from "../lifetimes/listeners";
import { targetOf } from "../lifetimes/targets";
import { isOnlyLookedAt } from "../tracking/uses";
import { isEndedThrough, type Outliving } from "./outlived";
import { mayRemove, missesTheEnd } from "./undoing";

/** Whether a handler that has a name goes anywhere but into the adding and removing of listeners. */
function isKeptElsewhere(context: ProgramContext, lifetime: Lifetime, { handler, entry }: Listener): boolean {
  const { ts } = context;
  const name = handler && !isFresh(ts, handler) ? lastNameOf(ts, handler) : undefined;
  if (name === undefined) return !!handler && ts.isFunctionExpression(handler) && !!handler.name;
  const isKept = (it: ts.Node): boolean => {
    // A template calls a handler, and does not remove it.
    if (standsForTemplate(ts, it)) return false;
    const { parent } = isAccess(ts, it.parent) && it.parent.expression !== it ? it.parent : it;
    if (ts.isArrayLiteralExpression(parent))
      return !ts.isCallExpression(parent.parent) || !namesHook(lastNameOf(ts, parent.parent.expression));
    if (!ts.isCallExpression(parent))
      return ts.isShorthandPropertyAssignment(parent) || (ts.isPropertyAssignment(parent) && parent.name !== it);
    const callee = lastNameOf(ts, calleeOf(ts, parent));
    return (
      callee !== name &&
      !onlyRuns(callee) &&
      !entry.removedBy?.includes(callee ?? "") &&
      !mayName(lifetimeEntriesIn(context).mustStop, callee)
    );
  };
  return within(namesIn(ts, lifetime.scope.getSourceFile()).get(name) ?? [], lifetime.scope).some(isKept);
}

/** Whether the tear-down removes another listener from the same target, and so shows that this must be done. */
function hasRemovedSibling(ts: TypeScript, lifetime: Lifetime, { target, entry }: Listener): boolean {
  const { tearDown, kind } = lifetime;
  if (!tearDown || !target || kind === "object") return false;
  const spellingOf = (it: ts.Expression): string => it.getText().replace(/[?!\s]/g, "");
  const calls = within(nodesOf(ts, tearDown.getSourceFile()).invocations, tearDown);
  return removalsAmong(ts, calls, entry).some((it) => !!it.target && spellingOf(it.target) === spellingOf(target));
}

/** Whether each run of an effect adds one more handler, which reads what has changed, to the element in a ref. */
function pilesUp(ts: TypeScript, lifetime: Lifetime, { call, target, handler }: Listener): boolean {
  const { setUp, kind } = lifetime;
  if (kind !== "effect" || !setUp || !target || !handler || ownerOf(ts, call) !== setUp) return false;
  const [ref, made] = [placeAt(ts, valueOfConstant(ts, target)), unwrap(ts, valueOfConstant(ts, handler))];
  if (!ref || ref.root === "this" || ref.path.join() !== "current" || !ts.isCallExpression(setUp.parent)) return false;
  const isReplaced = someBelow(
    ts,
    lifetime.scope,
    (it) =>
      isPlainAssignment(ts, it) && placeAt(ts, it.left)?.root === ref.root && placeAt(ts, it.left)?.path.length === 1,
  );
  const [, list] = setUp.parent.arguments;
  if (isReplaced || !isFresh(ts, made) || !contains(setUp, made)) return false;
  if (!list || !ts.isArrayLiteralExpression(list)) return !list;
  const changing = list.elements.map((it) => placeAt(ts, it)?.root).filter((it) => !!it && it !== ref.root);
  return someBelow(ts, made, (it) => ts.isIdentifier(it) && changing.includes(placeAt(ts, it)?.root));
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
  if (endsByItself || comesOnce(eventOf(context, listener))) return undefined;
  const isMeantToEnd = hasRemovedSibling(ts, lifetime, listener);
  if (target === "own" && !isMeantToEnd && !pilesUp(ts, lifetime, listener)) return undefined;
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
  if (
    removals.some((it) => isNear(it) && mayRemove(context, listener, it) && !missesTheEnd(ts, lifetime, listener, it))
  )
    return undefined;
  const leavesTargetOn = (name: string): boolean =>
    lifetime.kind !== "object" && (isMeantToEnd ? !undoes(name) && !removes(name) : onlyTalks(name));
  const except = reach.calls.flatMap((it) => lastNameOf(ts, calleeOf(ts, it)) ?? []).filter(leavesTargetOn);
  const name = listener.target && lastNameOf(ts, listener.target);
  if (target !== "global" && isEndedThrough(ts, reach, name, [...(entry.removedBy ?? []), ...except])) return undefined;
  // A handler that tears its own object down is how that object learns that the program ends.
  const tearsOwnerDown = !!handler && someBelow(ts, handler, (it) => ts.isIdentifier(it) && tearsDown(it.text));
  // A dialog that waits on a bus, and has no tear-down, is mostly mounted once.
  const waitsOnBus = target !== "global" && ownerOf(ts, call) === call.getSourceFile() && !lifetime.tearDown;
  return {
    call,
    entry,
    lifetime,
    listener,
    isMeantToEnd,
    isMinor: waitsOnBus || (lifetime.kind === "object" && (target === "given" || tearsOwnerDown)),
  };
}
