// One value that must be finished, and all that its function does with it.
import type ts from "typescript";
import type { ProgramContext } from "../context";
import { flowAround } from "../flow/graph";
import { valuesPutIn } from "../flow/reads";
import { eventOnValue } from "../specs/events";
import { asInferred, type OwedValue } from "../specs/owed-values";
import { asCalled, callsIn, onGiver, type Event, type Protocol } from "../specs/protocols";
import { isUsing } from "../syntax/declarations";
import { isInvocation, receiverOf, type Invocation } from "../syntax/expressions";
import { firstDefined } from "../syntax/memo";
import { ANY_ELEMENT, placeAt, type Place } from "../syntax/places";
import { DISPOSERS } from "../types/members";
import { madeAt } from "./starts/calls";
import type { Start } from "./starts/start";
import { ends, type Effect, type Tracked } from "./tracking/effects";
import { follow } from "./tracking/follow";
import { exitsOfChild } from "./tracking/parents";
import { asMoveToField, firstEffectOf } from "./tracking/stores";
import { NO_TRAIL, trailOf, type Trail } from "./tracking/trail";

export interface Obligation extends Trail {
  value: OwedValue;
  start: Start["node"];
  /** The function that it starts in. */
  owner: ts.Node;
  /** Where the value goes first. */
  first: Effect;
  owed: Protocol["owed"];
}

/** Gives the trail of a place in a function; nothing if it cannot be followed. */
export type Trails = (tracked: Tracked, place: Place, owner: ts.Node) => Trail | undefined;

export function createTrails(): Trails {
  const known = new Map<string, Trail | undefined>();
  return (tracked, place, owner) => {
    const { root, path } = place;
    const key = [tracked.protocol.id, owner.pos, owner.end, root === "this" ? root : root.name.pos, ...path].join();
    if (!known.has(key)) {
      const followed = follow(tracked, place, owner);
      known.set(key, followed && trailOf(tracked, followed));
    }
    return known.get(key);
  };
}

/** The callback's other parameter, such as `done`, finishes the value too. */
function trailWithSibling(tracked: Tracked, to: Place, sibling: ts.ParameterDeclaration): Trail | undefined {
  const root = tracked.flow.localAt(sibling.name);
  const called = { ...tracked, protocol: asCalled(tracked.protocol) };
  const [own, other] = [
    follow(tracked, to, sibling.parent),
    root && follow(called, { root, path: [] }, sibling.parent),
  ];
  const mentions = other?.mentions.map((mention) => ({ ...mention, of: to.root }));
  return own && mentions && trailOf(tracked, { ...own, mentions: [...own.mentions, ...mentions] });
}

/** What disposing of the receiver does, where it is bound with `using`. */
function eventOfUsing({ context, protocol }: Tracked, { root }: Place): Event | undefined {
  const isBound = root !== "this" && isUsing(context.ts, root.name.parent.parent);
  return firstDefined(isBound ? DISPOSERS : [], (name) => eventOnValue(context, protocol, name, undefined));
}

/** Whoever else holds an object that the function did not make may finish it, so there only a half-done job counts. */
function obligationOnReceiver(
  context: ProgramContext,
  trails: Trails,
  start: Invocation,
  given: OwedValue,
): Obligation | undefined {
  const { ts } = context;
  const flow = flowAround(context, start);
  const receiver = receiverOf(ts, start);
  const to = receiver && placeAt(ts, receiver);
  if (!receiver || !to || (to.root === "this" && to.path.length === 0) || to.path.includes(ANY_ELEMENT))
    return undefined;
  const [tracked, owner] = [{ context, flow, protocol: given.protocol }, flow.ownerOf(start)];
  const [trail, disposal] = [trails(tracked, to, owner), eventOfUsing(tracked, to)?.effect];
  if (!trail || disposal === "releases" || disposal === "lets-out") return undefined;
  const local = flow.localAt(receiver);
  const origins = (local && !ts.isParameter(local.name.parent) ? valuesPutIn(flow, local) : []).map((it) =>
    madeAt(context, it),
  );
  const isOwned = origins.length > 0 && origins.every(Boolean);
  // That the function finishes it somewhere is enough to hold it to that.
  const isGuess =
    origins.includes("likely") && !trail.endings.some((it) => trail.uses.get(it)?.effect.is === "released");
  return {
    ...trail,
    endsFailure: trail.endsFailure || disposal === "releases-on-failure",
    ...{ value: isGuess ? asInferred(given) : given, start, owner, first: { is: "moved", to, write: start } },
    owed: isOwned && (isGuess || !origins.includes("likely")) ? given.protocol.owed : "if-finished",
  };
}

function obligationOnValue(
  context: ProgramContext,
  trails: Trails,
  { node: start, value }: Start,
): Obligation | undefined {
  const { ts } = context;
  const { protocol } = value;
  const tracked = { context, flow: flowAround(context, start), protocol };
  const given = firstEffectOf(tracked, start, value.path);
  const first = asMoveToField(tracked, given) ?? given;
  if (ends(first) || exitsOfChild(tracked, first).length > 0) return undefined;
  const byGiver = callsIn(protocol, "giver", "releases");
  if (first.is === "borrowed" && byGiver.length > 0 && isInvocation(ts, start)) {
    const onReceiver = { protocol: onGiver(protocol), finishers: byGiver, path: [], isOnReceiver: true } as const;
    return obligationOnReceiver(context, trails, start, { ...value, ...onReceiver });
  }
  const owner = tracked.flow.ownerOf(start);
  const sibling = ts.isParameter(start) ? start.parent.parameters[protocol.byParameter ?? -1] : undefined;
  const trail =
    first.is !== "moved"
      ? NO_TRAIL
      : sibling
        ? trailWithSibling(tracked, first.to, sibling)
        : trails(tracked, first.to, owner);
  const owed = value.hasKeptParent && protocol.owed !== "with-tear-down" ? "if-finished" : protocol.owed;
  return trail && { ...trail, value: first.isGuess ? asInferred(value) : value, start, owner, first, owed };
}

/** Nothing if the obligation ends at once, or cannot be followed. */
export function obligationAt(context: ProgramContext, trails: Trails, start: Start): Obligation | undefined {
  const { node, value } = start;
  const obligation =
    value.isOnReceiver && isInvocation(context.ts, node)
      ? obligationOnReceiver(context, trails, node, value)
      : obligationOnValue(context, trails, start);
  return obligation && obligation.firstClosure >= node.end ? obligation : undefined;
}
