// A member is taken from the value, or from an object that holds it.
import type ts from "typescript";
import { eventOnValue, isOpener } from "../../specs/events";
import { impliedTagOn, RETURNS_THIS } from "../../specs/implied";
import { MAY_DISCARD } from "../../specs/mark";
import { verdictOnCallee } from "../../specs/owed-values";
import { callOf, isAccess, memberNameOf, withAwait, type Access } from "../../syntax/expressions";
import { ANY_ELEMENT, isElementStep, mayTake, stepOf, type Path } from "../../syntax/places";
import type { TagName } from "../../syntax/tag-names";
import { namesAndReason, type Tag } from "../../syntax/tags";
import { declarationCalledBy, isLib, yieldsThis } from "../../types/calls";
import { hasMember } from "../../types/members";
import { isCallable, settledChoicesOf, typeAt, withoutNullish } from "../../types/shapes";
import { outcomeInCollection } from "./collections";
import { BORROWED, carried, ESCAPED, outcomeOfEvent, type Outcome, type Tracked } from "./effects";

const PROMISE_METHODS = ["then", "catch", "finally"];

/** The event that a longer chain is, such as `manager.release` or `browser().close`. */
function outcomeOfChain({ context, protocol }: Tracked, first: Access, name: string): Outcome | undefined {
  const { ts } = context;
  const isStart = (chain: string): boolean =>
    protocol.events.some(({ calls }) => calls.some((it) => it.startsWith(chain)));
  for (let [access, chain] = [first, name]; ;) {
    const call = callOf(ts, access);
    const { parent } = withAwait(ts, call ?? access);
    chain += call ? "()." : ".";
    if (!isAccess(ts, parent) || !isStart(chain)) return undefined;
    access = parent;
    chain += memberNameOf(ts, access) ?? "";
    const last = callOf(ts, access);
    const outcome = last && outcomeOfEvent(eventOnValue(context, protocol, chain, last), last);
    if (outcome) return outcome;
  }
}

export function hasFinisher({ context, protocol }: Tracked, node: ts.Node): boolean {
  const choices = settledChoicesOf(context, typeAt(context, node));
  return choices.some((type) => protocol.methods.some((name) => hasMember(type, name)));
}

/** What a build wrote of the method that `call` runs. */
function impliedFor({ context }: Tracked, call: ts.CallExpression, name: TagName): Tag | undefined {
  const declaration = declarationCalledBy(context, call);
  return declaration && !isLib(context, declaration) ? impliedTagOn(context.ts, declaration, name) : undefined;
}

/** Whether a method gives the value itself. `client.connect()` does, though few declare it so. */
function givesSame(tracked: Tracked, call: ts.CallExpression): boolean {
  const { context, protocol } = tracked;
  const implied = impliedFor(tracked, call, "mayDiscard");
  if (implied) return implied.text === RETURNS_THIS;
  const mayLend = isOpener(context.ts, protocol, call) || verdictOnCallee(context, call) === MAY_DISCARD;
  return yieldsThis(context, call) || (mayLend && hasFinisher(tracked, call));
}

function outcomeInValue(tracked: Tracked, access: Access): Outcome {
  const { context, protocol } = tracked;
  const { ts } = context;
  const [name, call] = [memberNameOf(ts, access), callOf(ts, access)];
  if (name === undefined || PROMISE_METHODS.includes(name)) return ESCAPED;
  const byChain = outcomeOfChain(tracked, access, name);
  if (byChain) return byChain;
  const event = eventOnValue(context, protocol, name, call);
  if (call) {
    const byEvent = outcomeOfEvent(event, call);
    if (byEvent) return byEvent;
    const consumes = impliedFor(tracked, call, "consumes");
    if (consumes && namesAndReason(consumes).names.includes("this")) return { is: "released" };
    if (givesSame(tracked, call)) return carried(call, []);
    return { is: "lent", call, path: [], withoutBody: { is: "borrowed", loan: { call } } };
  }
  // `await session.endSession;` finishes nothing. Anywhere else, the method may be on its way to a call.
  const isDropped = ts.isExpressionStatement(withAwait(ts, access).parent);
  if (event?.effect === "releases" && isDropped) return { is: "borrowed", isGuess: true };
  if (event?.effect === "releases" || event?.effect === "lets-out") return ESCAPED;
  const otherwise = hasFinisher(tracked, access) ? { ...carried(access, []), isPart: true } : BORROWED;
  return { is: "read", access, path: [], otherwise };
}

export function outcomeInMember(tracked: Tracked, access: Access, path: Path): Outcome {
  const { context } = tracked;
  const { ts } = context;
  const [step, ...rest] = path;
  if (step === undefined) return outcomeInValue(tracked, access);
  if (mayTake(stepOf(ts, access), step)) return carried(access, rest);
  // In a dictionary, any name may be the key that was computed.
  if (step === ANY_ELEMENT && !hasMember(withoutNullish(typeAt(context, access.expression)), "Symbol.iterator"))
    return callOf(ts, access) ? ESCAPED : { ...carried(access, rest), isPart: true };
  const call = callOf(ts, access);
  if (call && isElementStep(step)) return outcomeInCollection(tracked, call, path);
  if (call) return { is: "lent", call, path, withoutBody: ESCAPED };
  return { is: "read", access, path, otherwise: isCallable(typeAt(context, access)) ? ESCAPED : BORROWED };
}
