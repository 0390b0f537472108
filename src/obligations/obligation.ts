import type ts from "typescript";
import type { Flow } from "../flow/graph";
import { valuesPutIn } from "../flow/reads";
import { inferredDuty, type Duty } from "../specs/owed-values";
import { isInvocation, isReference, receiverOf, unwrapAwait, type Invocation } from "../syntax/expressions";
import type { Binding } from "../syntax/scopes";
import { dutyOfCall } from "./starts/calls";
import { fateOf, GONE, type Fate, type Following } from "./tracking/effects";
import { fateOfLoan } from "./tracking/follow";
import { followFrom, followReference, mentionNodeOf, type Followed, type Mention } from "./tracking/mentions";
import { isTakenByChild } from "./tracking/parents";

/** One duty, and everything that its function does with the value. */
export interface Obligation {
  duty: Duty;
  /** The call or the parameter at which the duty starts. */
  start: ts.Node;
  owner: ts.Node;
  /** Where the value goes first. */
  first: Fate;
  /** The variables that may come to hold the value. */
  holders: Binding[];
  /** What each mention of a holder does, and each closure that ends the duty. */
  uses: Map<ts.Node, { of: Binding; fate: Fate }>;
  /** The keys of `uses` that end the duty. */
  endings: ts.Node[];
}

/** Every place that has to do with the value or its variables, in source order. */
export function placesOf({ scopes }: Flow, { start, holders, uses }: Obligation): ts.Node[] {
  const names = holders.flatMap((it) => [...it.declarations, ...scopes.referencesTo(it)]);
  return [start, ...names, ...uses.keys()].sort((one, other) => one.end - other.end);
}

/** `fate`, with what the project's functions do with a value that is lent to them. */
export function settled(following: Following, fate: Fate): Fate {
  if (fate.is !== "kept") return fate;
  if (following.duty.isLenient && isTakenByChild(following, fate)) return GONE;
  return (fate.loan && fateOfLoan(following, fate.loan)) ?? fate;
}

function obligationOf(
  following: Following,
  start: ts.Node,
  first: Fate,
  { holders, mentions }: Followed,
): Obligation | undefined {
  const { flow, duty } = following;
  const uses: Obligation["uses"] = new Map();
  for (const { node, of, closure, fate: seen } of mentions) {
    const fate = settled(following, seen);
    if (!closure) uses.set(node, { of, fate });
    else if (fate.is !== "ended") continue;
    else if (flow.ts.isFunctionDeclaration(closure) || closure.pos < start.end) return undefined;
    else uses.set(closure, { of, fate: { is: "ended", how: fate.how === "finished" ? "finished" : "gone" } });
  }
  const endings = [...uses].flatMap(([node, { fate }]) => (fate.is === "ended" ? [node] : []));
  const isGuess = [first, ...mentions.map(({ fate }) => fate)].some((fate) => fate.is === "kept" && fate.isGuess);
  return {
    duty: isGuess ? inferredDuty(duty) : duty,
    start,
    owner: flow.ownerOf(start),
    first,
    holders,
    uses,
    endings,
  };
}

/** The callback's other parameter, such as `done`, finishes the value. */
function siblingMentionsOf(
  { flow, duty, context }: Following,
  start: ts.ParameterDeclaration,
  of: Binding,
): Mention[] | undefined {
  const sibling = start.parent.parameters[duty.ways.byParameter ?? -1];
  const variable = sibling && flow.localAt(sibling.name);
  if (!variable) return sibling ? undefined : [];
  const called = { context, flow, duty: { ...duty, by: [], isCalled: true } };
  return followFrom(called, variable)?.mentions.map((mention) => ({ ...mention, of }));
}

function traceParameter(following: Following, start: ts.ParameterDeclaration): Obligation | undefined {
  const to = following.flow.localAt(start.name);
  const [followed, others] = to ? [followFrom(following, to), siblingMentionsOf(following, start, to)] : [];
  if (!to || !followed || !others) return undefined;
  return obligationOf(
    following,
    start,
    { is: "moved", to, write: start },
    { ...followed, mentions: [...followed.mentions, ...others] },
  );
}

/** Whoever else holds an object that the function did not make may finish it, so there only a half-done job counts. */
function traceReceiver({ context, flow, duty: given }: Following, start: Invocation): Obligation | undefined {
  const { ts } = flow;
  const receiver = receiverOf(ts, start);
  const name = receiver && mentionNodeOf(ts, receiver);
  if (!receiver || !name || !isReference(ts, receiver) || !ts.isMemberName(name)) return undefined;
  const local = ts.isIdentifier(receiver) ? flow.localAt(receiver) : undefined;
  const isMade = (value: ts.Expression): boolean => {
    const made = unwrapAwait(ts, value);
    return ts.isNewExpression(made) || (isInvocation(ts, made) && !!dutyOfCall(context, made));
  };
  const values = local && !ts.isParameter(local.name.parent) ? valuesPutIn(flow, local) : [];
  const isOwned = values.length > 0 && values.every(isMade);
  const duty: Duty = { ...given, ways: { ...given.ways, owed: isOwned ? given.ways.owed : "if-finished" } };
  const following = { context, flow, duty };
  const followed = local ? followFrom(following, local) : followReference(following, receiver, flow.ownerOf(start));
  const to = followed?.holders[0];
  return to && obligationOf(following, start, { is: "moved", to, write: start }, followed);
}

/** Follows the value through the variables of its function. Nothing if there is no duty left, or it cannot be followed. */
export function traceObligation(
  following: Following,
  start: Invocation | ts.ParameterDeclaration,
): Obligation | undefined {
  const { flow, duty } = following;
  if (flow.ts.isParameter(start)) return traceParameter(following, start);
  if (duty.isOnReceiver) return traceReceiver(following, start);
  const first = settled(following, fateOf(following, start));
  if (first.is === "ended") return undefined;
  if (first.is === "kept" && duty.ways.byReceiver) {
    const onReceiver: Duty = { ...duty, by: duty.ways.byReceiver, isCalled: false, isOnReceiver: true, ways: {} };
    return traceReceiver({ ...following, duty: onReceiver }, start);
  }
  const followed = first.is === "moved" ? followFrom(following, first.to) : { holders: [], mentions: [] };
  return followed && obligationOf(following, start, first, followed);
}
