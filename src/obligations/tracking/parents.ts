// Closing a parent, such as a pool or a browser, finishes all that it gave.
import type ts from "typescript";
import { keyOf } from "../../flow/claims";
import type { Flow } from "../../flow/graph";
import { valuesPutIn } from "../../flow/reads";
import { TEAR_DOWNS } from "../../specs/guesses";
import { isOwn } from "../../specs/origins";
import { markedValueOf } from "../../specs/owed-values";
import { callsIn } from "../../specs/protocols";
import { isUsing } from "../../syntax/declarations";
import {
  calleeOf,
  isAccess,
  isInvocation,
  lastNameOf,
  memberNameOf,
  receiverOf,
  unwrapAwait,
  withWrappers,
  type Invocation,
} from "../../syntax/expressions";
import { append, memoize, perObject } from "../../syntax/memo";
import { runsApart, walk } from "../../syntax/walk";
import { declarationCalledBy } from "../../types/calls";
import { ends, type Effect, type Tracked } from "./effects";
import { effectOf, effectsFrom } from "./follow";

/** By the name of a member, the objects that some code takes it from. */
const receiversIn = perObject((scope: ts.Node, flow: Flow) => {
  const { ts } = flow;
  const receivers = new Map<string, ts.Node[]>();
  walk(ts, scope, (node) => {
    if (isAccess(ts, node)) append(receivers, memberNameOf(ts, node) ?? "", node.expression);
    return true;
  });
  return memoize((name: string) => new Set(receivers.get(name)?.map((it) => keyOf(flow, it))));
});

/** Whether `scope` calls one of `closers` on `parent`, or with no parent on anything. */
function isClosedIn(flow: Flow, scope: ts.Node, closers: readonly string[], parent?: ts.Node): boolean {
  const closed = closers.flatMap((name) => receiversIn(scope, flow)(name) ?? []);
  return closed.some((keys) => (parent ? keys.has(keyOf(flow, parent)) : keys.size > 0));
}

/** Whether `call` is of a method of an object that `scope` tears down. */
export function isOnClosedObject(flow: Flow, call: Invocation, scope: ts.Node): boolean {
  const { ts } = flow;
  const receiver = receiverOf(ts, call);
  const variable = receiver && flow.localAt(receiver);
  return !!variable && (isUsing(ts, variable.name.parent.parent) || isClosedIn(flow, scope, TEAR_DOWNS, receiver));
}

/** Whether the value that `start` gives has a parent that answers for it. `scope` is how long the value lives. */
export function isLeftToParent(
  { context, flow, protocol }: Tracked,
  start: ts.Node,
  scope = flow.ownerOf(start),
): boolean {
  const { ts, scopes } = flow;
  const closers = [...callsIn(protocol, "parent", "releases"), ...callsIn(protocol, "giver", "releases")];
  const around = ts.isParameter(start) ? withWrappers(ts, start.parent).parent : withWrappers(ts, start).parent;
  const given = ts.isParameter(start) || ts.isFunctionLike(start) ? around : start;
  const isThen = ts.isCallExpression(given) && lastNameOf(ts, calleeOf(ts, given)) === "then";
  const call = (isThen ? receiverOf(ts, given) : undefined) ?? given;
  if (closers.length === 0 || !isInvocation(ts, call)) return false;
  const declaration = declarationCalledBy(context, call);
  // Which object a helper took it from is not known here.
  const ofParentAlone = closers.filter((name) => !protocol.methods.includes(name));
  if (declaration && isOwn(context, declaration))
    return isClosedIn(flow, scope, ofParentAlone) || isOnClosedObject(flow, call, scope);

  const seen = new Set<ts.Node>();
  for (let parent = receiverOf(ts, call); parent && !seen.has(parent);) {
    seen.add(parent);
    parent = unwrapAwait(ts, parent);
    if (isInvocation(ts, parent)) {
      if (markedValueOf(context, parent)) return true;
      parent = receiverOf(ts, parent);
      continue;
    }
    const variable = ts.isIdentifier(parent) ? scopes.bindingOf(parent) : undefined;
    const home = variable && flow.ownerOf(variable.name);
    if (isClosedIn(flow, home && runsApart(ts, home) ? home : scope, closers, parent)) return true;
    parent = variable && home && runsApart(ts, home) ? valuesPutIn(flow, variable).at(-1) : undefined;
  }
  return false;
}

/** The ways in which something that the value gave, and that must be finished itself, leaves the function and so takes its parent along. */
export function exitsOfChild({ context, flow }: Tracked, effect: Effect, seen = new Set<ts.Node>()): Effect[] {
  const call = effect.is === "borrowed" && !effect.loan?.argument ? effect.loan?.call : undefined;
  const value = call && !seen.has(call) ? markedValueOf(context, call) : undefined;
  if (!call || !value || callsIn(value.protocol, "parent", "releases").length === 0) return [];
  seen.add(call);
  const child = { context, flow, protocol: value.protocol };
  const effects = effectsFrom(child, effectOf(child, call, value.path));
  return effects.flatMap((it) => (it.is === "released" ? [] : ends(it) ? it : exitsOfChild(child, it, seen)));
}
