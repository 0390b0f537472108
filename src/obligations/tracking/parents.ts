// Closing a parent, such as a pool or a browser, finishes all that it gave.
import type ts from "typescript";
import { keyOf } from "../../flow/claims";
import type { Flow } from "../../flow/graph";
import { valuesPutIn } from "../../flow/reads";
import { isOwn } from "../../specs/origins";
import {
  calleeOf,
  isAccess,
  isInvocation,
  lastNameOf,
  memberNameOf,
  receiverOf,
  unwrapAwait,
  withWrappers,
} from "../../syntax/expressions";
import { runsApart, someBelow } from "../../syntax/walk";
import { declarationCalledBy } from "../../types/calls";
import { dutyOfCall, markedDutyOf } from "../starts/calls";
import { fateOf, GONE, type Fate, type Following } from "./effects";
import { followFrom } from "./mentions";

/** Whether `scope` calls one of `closers` on `parent`, or with no parent on anything. */
function isClosedIn(flow: Flow, scope: ts.Node, closers: readonly string[], parent?: ts.Node): boolean {
  const { ts } = flow;
  return someBelow(ts, scope, (node) => {
    if (!isAccess(ts, node) || !closers.includes(memberNameOf(ts, node) ?? "")) return false;
    return !parent || keyOf(flow, node.expression) === keyOf(flow, parent);
  });
}

/** Whether the value that `start` gives has a parent that answers for it. `scope` is how long the value lives. */
export function isLeftToParent(
  { context, flow, duty }: Following,
  start: ts.Node,
  scope = flow.ownerOf(start),
): boolean {
  const { ts, scopes } = flow;
  const closers = [...(duty.ways.byParent ?? []), ...(duty.isOnReceiver ? [] : (duty.ways.byReceiver ?? []))];
  const around = ts.isParameter(start) ? withWrappers(ts, start.parent).parent : start;
  const isThen = ts.isCallExpression(around) && lastNameOf(ts, calleeOf(ts, around)) === "then";
  const call = (isThen ? receiverOf(ts, around) : undefined) ?? around;
  if (closers.length === 0 || !isInvocation(ts, call)) return false;
  const declaration = declarationCalledBy(context, call);
  // Which object a helper took it from is not known here.
  if (declaration && isOwn(context, declaration))
    return isClosedIn(
      flow,
      scope,
      closers.filter((name) => !duty.by.includes(name)),
    );

  const seen = new Set<ts.Node>();
  for (let parent = receiverOf(ts, call); parent && !seen.has(parent);) {
    seen.add(parent);
    parent = unwrapAwait(ts, parent);
    if (isInvocation(ts, parent)) {
      if (dutyOfCall(context, parent)) return true;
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

/** Whether something that the value gave, and that must be finished itself, leaves the function and so takes its parent along. */
export function isTakenByChild(following: Following, fate: Fate, seen = new Set<ts.Node>()): boolean {
  const { context, flow } = following;
  const call = fate.is === "kept" && !fate.loan?.argument ? fate.loan?.call : undefined;
  const duty = call && !seen.has(call) ? markedDutyOf(context, call) : undefined;
  if (!call || !duty?.ways.byParent) return false;
  seen.add(call);
  const child = { context, flow, duty };
  const first = fateOf(child, call);
  const fates = first.is === "moved" ? (followFrom(child, first.to)?.mentions.map((it) => it.fate) ?? [GONE]) : [first];
  return fates.some((it) => (it.is === "ended" ? it.how !== "finished" : isTakenByChild(child, it, seen)));
}
