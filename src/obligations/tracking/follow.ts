// Follows a value through the places of its function, and through the functions that it is given to.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { flowAround } from "../../flow/graph";
import type { Protocol } from "../../specs/protocols";
import { bodyCalledBy, bodyOfCallee, codeOfMember } from "../../summaries/bodies";
import { constructionOf, fieldAt, isHook, tearDownsOf, type TearDown } from "../../summaries/classes";
import { alwaysCompletes } from "../../summaries/completion";
import { summary } from "../../summaries/engine";
import {
  handlingOfCircle,
  joinHandlings,
  LETS_OUT,
  mayEnd,
  mayPassOn,
  ONLY_BORROWS,
  type Handling,
} from "../../summaries/handling";
import { isUsing } from "../../syntax/declarations";
import { argumentsOf, unwrap, type Invocation } from "../../syntax/expressions";
import { isProperty, parameterAt } from "../../syntax/holders";
import { takenBy } from "../../syntax/patterns";
import { ANY_ELEMENT, type Path, type Place, type Root } from "../../syntax/places";
import { isWritten, readsArguments } from "../../syntax/scopes";
import { declarationCalledBy } from "../../types/calls";
import { hasMember } from "../../types/members";
import { declarationsOfType, isCallable, typeAt, withoutNullish } from "../../types/shapes";
import { isPrimitive } from "../../types/values";
import {
  BORROWED,
  carried,
  ends,
  ESCAPED,
  type Carrier,
  type Effect,
  type Inquiry,
  type Outcome,
  type Tracked,
} from "./effects";
import { closureAround, membersMentionedIn, mentionsOf, runsAtOnce } from "./mentions";
import { isOnlyLookedAt, stepOut } from "./uses";
import { effectOfWrite } from "./writes";

/** One place at which something that may hold the value is read. */
export interface Mention {
  node: ts.Node;
  of: Root;
  effect: Effect;
  /** The function or class around it that is made in the holder's function. */
  closure: ts.Node | undefined;
}

export interface Followed {
  /** Where in each root the value may come to be. */
  holders: Map<Root, Path>;
  mentions: Mention[];
}

/** What becomes of the value that `node` has at `path`. */
export function effectOf(tracked: Tracked, node: ts.Node, path: Path): Effect {
  for (let carrier = carried(node, path); ;) {
    const step = stepOut(tracked, carrier);
    const answer = settle(tracked, step);
    const next = { ...carrier, ...answer, isGuess: [carrier, step, answer].some((it) => it.isGuess) };
    if (next.is === "carried") carrier = next;
    else return carrier.isPart && next.is === "released" ? { is: "released" } : next;
  }
}

function effectInClosure({ context, protocol }: Tracked, closure: ts.Node, effect: Effect): Effect {
  if (effect.is === "moved" || effect.is === "returned") return ESCAPED;
  // A listener that uses a client is a sign that the client is meant to live on.
  const livesOn = effect.is === "borrowed" && protocol.mayLiveOn && !runsAtOnce(context, closure);
  return livesOn ? { is: "escaped", through: closure } : effect;
}

/** Follows a value from `first` through the places of `owner`. Nothing if it cannot be followed. */
export function follow(tracked: Tracked, first: Place, owner: ts.Node): Followed | undefined {
  const { flow } = tracked;
  const { holders, mentions }: Followed = { holders: new Map([[first.root, first.path]]), mentions: [] };
  const canHold = ({ root, path }: Place, isGuess = false): boolean =>
    holders.has(root)
      ? holders.get(root)?.join() === path.join()
      : !isGuess || !!mentionsOf(flow, { root, path }, owner);
  for (const [root, path] of holders) {
    const nodes = mentionsOf(flow, { root, path }, owner);
    if (!nodes) return undefined;
    for (const node of nodes) {
      const [closure, seen] = [closureAround(flow, node, owner), effectOf(tracked, node, path)];
      const isLost = seen.is === "moved" && !canHold(seen.to, seen.isGuess);
      const effect = closure ? effectInClosure(tracked, closure, seen) : isLost ? ESCAPED : seen;
      if (effect.is === "moved") holders.set(effect.to.root, effect.to.path);
      mentions.push({ node, of: root, closure, effect });
    }
  }
  return { holders, mentions };
}

/** `first`, and all that is done with the value in the variables that it moves to. */
export function effectsFrom(tracked: Tracked, first: Effect): Effect[] {
  if (first.is !== "moved") return [first];
  const followed = follow(tracked, first.to, tracked.flow.ownerOf(first.write));
  return [first, ...(followed?.mentions.map(({ effect }) => effect) ?? [ESCAPED])];
}

/** What the code behind a call does with the value; `unknown` if it is the project's, and cannot be read. */
function handlingOfLoan(
  tracked: Tracked,
  { call, argument, path, isGuess }: Inquiry & { is: "lent" },
): Handling | "unknown" | undefined {
  const { context, protocol } = tracked;
  const { ts } = context;
  const body = bodyCalledBy(context, call);
  if (typeof body !== "object") return body;
  const index = argumentsOf(ts, call).findIndex((it) => it === argument);
  const taker = argument ? parameterAt(ts, body.owner, index) : body.owner;
  if (argument && readsArguments(ts, body.owner)) return LETS_OUT;
  const handling = taker ? handlingOf(body.context, taker, { protocol, path }) : ONLY_BORROWS;
  return argument && isGuess && isHook(ts, body.owner) ? { ...handling, letsOut: true } : handling;
}

/** What the callbacks of `call` do with the value, which they may be given in turn. */
function handlingsByCallbacks({ context, protocol }: Tracked, call: Invocation): Handling[] {
  return argumentsOf(context.ts, call).flatMap((argument) => {
    const callback = unwrap(context.ts, argument);
    const body = isCallable(typeAt(context, callback)) ? bodyOfCallee(context, callback, undefined) : undefined;
    if (typeof body !== "object") return [];
    const mayBeValue = (it: ts.Node): boolean =>
      protocol.methods.some((name) => hasMember(withoutNullish(typeAt(body.context, it)), name));
    return body.owner.parameters.filter(mayBeValue).map((parameter): Handling => {
      const handling = handlingOf(body.context, parameter, { protocol, path: [] });
      return handlingOfCircle([handling]);
    });
  });
}

function settleLoan(tracked: Tracked, loan: Inquiry & { is: "lent" }): Effect | Carrier {
  const { call, argument, withoutBody } = loan;
  const own = handlingOfLoan(tracked, loan);
  if (!own && ends(withoutBody)) return withoutBody;
  const escaped: Effect = { is: "escaped", through: argument && call };
  const byCallee = own === "unknown" ? LETS_OUT : (own ?? ONLY_BORROWS);
  const handling = joinHandlings([byCallee, ...handlingsByCallbacks(tracked, call)]);
  const { releases, letsOut, returnsAt, isGuess } = handling;
  if (releases !== "never") return { is: "released", call: releases === "always" ? call : undefined };
  if (letsOut) return escaped;
  // A method that gives its own object back is no more of a guess than one that is declared to.
  if (returnsAt) return carried(call, returnsAt, !!isGuess || !!argument || returnsAt.length > 0);
  if (handling.keptAt) return outcomeOfKeeping(tracked, call, handling.keptAt);
  // A constructor that says it consumes the value answers for it, even if it forgets to.
  if (withoutBody === ESCAPED && argument) return ESCAPED;
  return { is: "borrowed", loan: { call, argument }, isGuess };
}

/** The object that `call` makes has the value at `path`. */
function outcomeOfKeeping({ context, protocol }: Tracked, call: Invocation, path: Path): Effect | Carrier {
  const { ts } = context;
  const made = ts.isNewExpression(call)
    ? declarationsOfType(context, typeAt(context, call)).find(ts.isClassLike)
    : undefined;
  // A subclass may do more with it.
  if (!made || !ts.isNewExpression(call) || made !== declarationCalledBy(context, call)?.parent) return ESCAPED;
  const isOwner = tearDownsFinishing(context, made, { protocol, path }).length > 0;
  return { ...carried(call, path, true), owner: isOwner ? call : undefined };
}

/** The names of the tear-downs of a class that finish the value at a place in its instances. */
export function tearDownsFinishing(context: ProgramContext, owner: ts.ClassLikeDeclaration, given: Given): string[] {
  const finishes = ({ method }: TearDown): boolean => handlingOf(context, method, given).releases !== "never";
  return (tearDownsOf(context, owner) ?? []).filter(finishes).map(({ name }) => name);
}

/** Whether the making of an instance leaves the value at a place in it, and gives it to nobody else. */
export function isKeptByConstruction(context: ProgramContext, owner: ts.ClassLikeDeclaration, given: Given): boolean {
  return !constructionOf(owner, context.ts).some((code) => mayEnd(handlingOf(context, code, given)));
}

/** What it comes to when the code of `owner` stores the value in a field of its own object. */
function handlingOfStore({ context, protocol }: Tracked, owner: ts.Node, into: ts.Node, inField: Path): Handling {
  const field = fieldAt(context, into);
  if (!field) return LETS_OUT;
  const given = { protocol, path: [field.name, ...inField] };
  // A class that only collects values, or never reads the field, is there to keep them.
  const reads = membersMentionedIn(context, field.owner)
    ?.get(field.name)
    ?.some((it) => !isWritten(context.ts, it));
  const isOutOfReach =
    field.isPrivate && !!reads && !inField.includes(ANY_ELEMENT) && !mayEnd(handlingOf(context, field.owner, given));
  if (isOutOfReach && !protocol.mayLiveOn) return { ...ONLY_BORROWS, isGuess: true };
  const isKept =
    context.ts.isConstructorDeclaration(owner) &&
    owner.parent === field.owner &&
    isKeptByConstruction(context, field.owner, given);
  return isKept ? { ...ONLY_BORROWS, keptAt: given.path, isGuess: true } : LETS_OUT;
}

/** A getter, a method or an object with methods may finish the value wherever it is taken. */
function settleRead(
  { context, protocol }: Tracked,
  { access, path, otherwise }: Inquiry & { is: "read" },
): Effect | Carrier {
  if (isOnlyLookedAt(context.ts, access) || isPrimitive(context, access)) return BORROWED;
  const code = codeOfMember(context, access);
  const handling = code && handlingOf(context, code, { protocol, path });
  if (!handling) return otherwise;
  const reaches = path.length > 0 ? mayEnd(handling) : handling.releases !== "never";
  return reaches ? ESCAPED : otherwise.is === "escaped" ? BORROWED : otherwise;
}

function settleIteration({ context, protocol }: Tracked, inquiry: Inquiry & { is: "iterated" }): Effect | Carrier {
  const { ts } = context;
  const { by, parameter, path, otherwise } = inquiry;
  const body = ts.isExpression(by) ? bodyOfCallee(context, unwrap(ts, by), undefined) : undefined;
  const [home, taker] =
    typeof body === "object" ? [body.context, parameterAt(ts, body.owner, parameter)] : [context, by];
  if (taker && ts.isExpression(taker)) return ESCAPED;
  const handling = taker ? handlingOf(home, taker, { protocol, path }) : ONLY_BORROWS;
  return handling.releases !== "never" ? { is: "released" } : mayPassOn(handling) ? ESCAPED : otherwise;
}

function settle(tracked: Tracked, outcome: Outcome): Effect | Carrier {
  if (outcome.is === "read") return settleRead(tracked, outcome);
  if (outcome.is === "iterated") return settleIteration(tracked, outcome);
  return outcome.is === "lent" ? settleLoan(tracked, outcome) : outcome;
}

/** Which value a summary speaks of, in the parameter, variable, `this` or class that it is asked of. */
export interface Given {
  protocol: Protocol;
  path: Path;
}

/** The effects on a value that a parameter, or the variable of a loop, is given. */
function effectsInDeclaration(
  tracked: Tracked,
  taker: ts.ParameterDeclaration | ts.VariableDeclaration,
  path: Path,
): Effect[] {
  const { flow, protocol } = tracked;
  const { ts } = flow;
  if (ts.isParameter(taker) ? taker.dotDotDotToken : isUsing(ts, taker.parent)) return [ESCAPED];
  const taken = path.length === 0 && ts.isObjectBindingPattern(taker.name) ? takenBy(ts, taker.name) : undefined;
  if (taken) return taken.takesRest || protocol.methods.some((name) => taken.targets.has(name)) ? [ESCAPED] : [];
  const stored: Effect[] = isProperty(ts, taker) ? [{ is: "stored", into: taker.name, path }] : [];
  return [...stored, ...effectsFrom(tracked, effectOfWrite(flow, taker.name, path, taker))];
}

function effectsIn(tracked: Tracked, taker: ts.Node, path: Path): Effect[] {
  const { context } = tracked;
  const { ts } = context;
  if (ts.isParameter(taker) || ts.isVariableDeclaration(taker)) return effectsInDeclaration(tracked, taker, path);
  if (ts.isClassLike(taker)) {
    const [field = "", ...inField] = path;
    const mentions = membersMentionedIn(context, taker);
    const reads = mentions?.get(field)?.filter((it) => !isWritten(ts, it)) ?? [];
    return mentions ? reads.flatMap((it) => effectsFrom(tracked, effectOf(tracked, it, inField))) : [ESCAPED];
  }
  const effects = follow(tracked, { root: "this", path }, taker)?.mentions.map(({ effect }) => effect) ?? [];
  // A method that stores its own object, or gives it away, has not ended anything.
  return path.length > 0 ? effects : effects.filter(({ is }) => is === "released" || is === "returned");
}

function handlingOfEffect(tracked: Tracked, owner: ts.Node, effect: Effect): Handling {
  if (effect.is === "released") {
    const isSure = !!effect.call && alwaysCompletes(tracked.context, effect.call, owner);
    return { releases: isSure ? "always" : "maybe", letsOut: false };
  }
  if (effect.is === "returned") return { ...ONLY_BORROWS, returnsAt: effect.path };
  if (effect.is === "stored") return handlingOfStore(tracked, owner, effect.into, effect.path);
  return ends(effect) ? LETS_OUT : { ...ONLY_BORROWS, isGuess: effect.isGuess };
}

/** Deeper than this, a value has been wrapped round and round by a recursion. */
const MAX_PATH = 6;

/** What the code of a parameter's function, a loop, a method or a whole class does with the value. */
export const handlingOf: (context: ProgramContext, taker: ts.Node, given: Given) => Handling = summary({
  summarize(context, taker: ts.Node, { protocol, path }: Given): Handling {
    if (path.length > MAX_PATH) return LETS_OUT;
    const tracked = { context, flow: flowAround(context, taker), protocol };
    const owner = context.ts.isParameter(taker) ? taker.parent : taker;
    return joinHandlings(effectsIn(tracked, taker, path).map((effect) => handlingOfEffect(tracked, owner, effect)));
  },
  keyOf: ({ protocol, path }) => `${protocol.id} ${path.join()}`,
  assumed: ONLY_BORROWS,
  merge: handlingOfCircle,
});
