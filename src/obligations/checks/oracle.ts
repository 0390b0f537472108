// What the search for a path must know about the value that it follows.
import type ts from "typescript";
import type { PathOracle } from "../../flow/certainty";
import type { Flow, Graph } from "../../flow/graph";
import { alwaysPrecedes, leavesBefore } from "../../flow/regions";
import type { Step } from "../../flow/step";
import { asksQuestion, namesState } from "../../specs/guesses";
import { calleeOf, isAccess, isInvocation, lastNameOf, memberNameOf } from "../../syntax/expressions";
import { lazy } from "../../syntax/memo";
import { splitReference, startsWith } from "../../syntax/places";
import type { TypeScript } from "../../syntax/typescript";
import { contains, runsApart } from "../../syntax/walk";
import { isTypeGuard } from "../../types/values";
import type { Obligation } from "../obligation";
import { BORROWED, ends } from "../tracking/effects";
import { namesHolder } from "../tracking/trail";

/** Whether `node` names the value, a member of it, or something that holds it. */
function isOfValue(ts: TypeScript, { uses, holders, value }: Obligation, node: ts.Node): boolean {
  const { first, path } = splitReference(ts, node);
  const of = runsApart(ts, first) ? undefined : uses.get(first)?.of;
  // The other members of the object that a receiver is taken from have nothing to do with it.
  return !!of && (!value.isOnReceiver || startsWith(path, holders.get(of) ?? []));
}

export function roleOf({ ts, checking }: Flow, obligation: Obligation, node: ts.Node): "state" | "work" | undefined {
  const isAbout = (it: ts.Node): boolean => isOfValue(ts, obligation, it);
  if (!isInvocation(ts, node)) {
    const isArgument = isInvocation(ts, node.parent) && !!namesHolder(ts, obligation, node);
    // With no mark to say what the value is, only a name shows that a property is its state.
    const isOther = !!obligation.value.isUndone && isAccess(ts, node) && !namesState(memberNameOf(ts, node));
    return isAbout(node) && !isOther ? (isArgument ? "work" : "state") : undefined;
  }
  const given = ts.isCallExpression(node) ? node.arguments : [];
  const isMethod = isAbout(calleeOf(ts, node));
  if (!isMethod && !given.some(isAbout)) return undefined;
  const name = lastNameOf(ts, calleeOf(ts, node));
  const isNamedSo =
    (asksQuestion(name) && !obligation.value.isUndone) || (given.length === (isMethod ? 0 : 1) && namesState(name));
  return isNamedSo || isTypeGuard(checking, node) ? "state" : isMethod ? "work" : undefined;
}

/** The endings that a path may come to from `step`, before it is at `fork` again. */
function endingsAfter({ uses }: Obligation, step: Step, fork: Step): Set<ts.Node> {
  const steps = new Set([step]);
  for (const { kind, next } of steps)
    if (kind !== "throws" && kind !== "fault") for (const it of next()) if (it !== fork) steps.add(it);
  const isEnding = ({ kind, node }: Step): boolean => kind === "done" && ends(uses.get(node)?.effect ?? BORROWED);
  return new Set([...steps].filter(isEnding).map(({ node }) => node));
}

/** The side of a state question that passes an ending by is the one on which the value needs none. */
function isExcused(graph: Graph, obligation: Obligation, step: Step): boolean {
  const fork = graph.forkOf(step);
  const other = fork?.next().find((it) => it !== step);
  if (!fork || !other) return false;
  const reached = endingsAfter(obligation, step, fork);
  return [...endingsAfter(obligation, other, fork)].some((ending) => !reached.has(ending));
}

/** Whether the value is open on every run that comes to `step`, which, being written, is taken to be reached by some. */
function isOpenAt({ ts }: Flow, { start, endings, uses }: Obligation, { kind, node }: Step): boolean {
  const isWork = kind === "throws" || (kind === "done" && uses.has(node));
  if ((!isWork && kind !== "jump") || !alwaysPrecedes(ts, start, node)) return false;
  const loop = ts.findAncestor(node, (it) => (contains(it, start) ? "quit" : ts.isIterationStatement(it, false)));
  return endings.every((ending) =>
    ending.pos < Math.max(node.pos, loop?.end ?? 0) ? isWork && leavesBefore(ts, ending, node) : true,
  );
}

/** With `trustsCode`, a statement counts as reached because somebody wrote it, however the conditions before it relate. */
export function oracleFor(flow: Flow, graph: Graph, obligation: Obligation, trustsCode: boolean): PathOracle {
  const { owner, start, endings, uses, overwrites } = obligation;
  return {
    owner,
    start,
    events: lazy(() => [
      ...endings,
      ...[...uses].flatMap(([node, { effect }]) => (effect.is === "moved" ? [node] : [])),
      ...overwrites.filter((it) => !contains(it.parent, start)),
    ]),
    roleOf: (node) => roleOf(flow, obligation, node),
    isExcused: (step) => isExcused(graph, obligation, step),
    vouchedFor(path) {
      if (endings.length === 0 && !path.at(-1)?.unwinding) return path.length;
      return trustsCode ? path.findLastIndex((step) => isOpenAt(flow, obligation, step)) : -1;
    },
  };
}
