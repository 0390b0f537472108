// Tags, options and presets all compile to a protocol: where the value is, and which calls do what to it.
import type ts from "typescript";
import type { ConsumeKeys, EventSpecifier } from "../options/specifier";
import { perObject } from "../syntax/memo";
import { DISPOSERS } from "../types/members";

export const SELF_CALL = "()";
export const ANY_NAME = "*";

export interface Event extends EventSpecifier {
  on: NonNullable<EventSpecifier["on"]>;
  /** The functions that a tag names. Another that is spelt the same is not one of them. */
  declarations?: readonly ts.Node[];
}

type ShortKeys = "by" | "byFunction" | "byOnFailure" | "byReceiver" | "byParent" | "handsOn" | "lentAs" | "opens";

export interface Protocol extends Omit<ConsumeKeys, ShortKeys | "unlessArgument"> {
  /** Tells protocols apart in the key of a summary. */
  id: number;
  events: readonly Event[];
  /** The methods of the value that always finish it, but for those of `using`. */
  methods: readonly string[];
  /** The functions that finish it as their argument. */
  functions: readonly string[];
}

const BY_USING: Event = { on: "value", calls: DISPOSERS, effect: "releases" };
export const OPENERS = ["connect", "initialize"];
const OPENING: Event = { on: "value", calls: OPENERS, effect: "opens" };

let protocols = 0;

/** The names in the events of one kind. */
export function callsIn({ events }: Pick<Protocol, "events">, on: Event["on"], effect: Event["effect"]): string[] {
  return events.flatMap((event) => (event.on === on && event.effect === effect ? event.calls : []));
}

function withEvents(keys: Partial<Protocol>, events: readonly Event[]): Protocol {
  const plain = { events: events.filter((event) => event !== BY_USING && !event.when && !event.unless) };
  const methods = callsIn(plain, "value", "releases").filter((name) => /^(?:Symbol\.)?[^.(]+$/.test(name));
  return { ...keys, id: protocols++, events, methods, functions: callsIn(plain, "argument", "releases") };
}

/** `on:message` is `on` with that first argument. */
function handOnBy(name: string): Event {
  const colon = name.indexOf(":");
  const when = colon < 0 ? undefined : { argument: 0, equals: name.slice(colon + 1) };
  return { on: "value", calls: [when ? name.slice(0, colon) : name], effect: "lets-out", when };
}

/** Of two events that match one call, the earlier counts. `finishers` are the functions that a tag names. */
export function compileProtocol(keys: ConsumeKeys, finishers?: readonly ts.Node[]): Protocol {
  const { by, byFunction, byOnFailure, byReceiver, byParent, handsOn, lentAs, opens, unlessArgument, ...rest } = keys;
  const event = (on: Event["on"], effect: Event["effect"], calls: readonly string[] = []): Event[] =>
    calls.length > 0 ? [{ on, calls, effect }] : [];
  const unless = keys.unless ?? (unlessArgument === undefined ? undefined : { argument: unlessArgument });
  return withEvents({ ...rest, events: [], unless }, [
    ...(keys.events ?? []).map((it): Event => ({ ...it, on: it.on ?? "value" })),
    ...(handsOn ?? []).map(handOnBy),
    ...event("value", "releases", by),
    ...event("argument", "releases", byFunction).map((it) => ({ ...it, declarations: finishers })),
    ...event("value", "releases-on-failure", byOnFailure),
    ...event("giver", "releases", byReceiver),
    ...event("parent", "releases", byParent),
    ...event("argument", "borrows", lentAs && [ANY_NAME]).map((it) => ({ ...it, under: lentAs })),
    ...event("value", "opens", opens),
    BY_USING,
    OPENING,
  ]);
}

/** The protocol of an entry of the options or a preset. */
export const protocolOf = perObject((entry: ConsumeKeys) => compileProtocol(entry));

/** For a value that is a function, and has no other finisher: calling it finishes it, and anything else hands it on. */
export const asCalled = perObject((protocol: Protocol) =>
  withEvents(protocol, [
    { on: "value", calls: [SELF_CALL], effect: "releases" },
    { on: "value", calls: [ANY_NAME], effect: "lets-out" },
    { on: "argument", calls: [ANY_NAME], effect: "lets-out" },
    ...protocol.events.filter(({ on }) => on === "giver" || on === "parent"),
  ]),
);

export function isCalled(protocol: Protocol): boolean {
  return callsIn(protocol, "value", "releases").includes(SELF_CALL);
}

/** For what a method begins on its receiver. Disposing of the receiver ends that only if the protocol says so. */
export const onReceiver = perObject((protocol: Protocol) =>
  withEvents(
    protocol,
    protocol.events.filter((event) => event !== BY_USING && event.on !== "giver"),
  ),
);

/** For a value that is dropped, and finished through the object that gave it. */
export const onGiver = perObject((protocol: Protocol) => {
  const { mayLiveOn, onlyWorkThrows } = protocol;
  return onReceiver(compileProtocol({ by: callsIn(protocol, "giver", "releases"), mayLiveOn, onlyWorkThrows }));
});
