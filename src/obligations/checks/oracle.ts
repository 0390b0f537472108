// What the search for a path must know about the value that it follows.
import type ts from "typescript";
import type { PathOracle } from "../../flow/certainty";
import type { Flow, Graph } from "../../flow/graph";
import { alwaysPrecedes, leavesBefore } from "../../flow/regions";
import type { Step } from "../../flow/step";
import { calleeOf, isAccess, isInvocation, isWrapper, lastNameOf } from "../../syntax/expressions";
import { isWritten } from "../../syntax/scopes";
import { contains, runsApart } from "../../syntax/walk";
import { isTypeGuard } from "../../types/values";
import type { Obligation } from "../obligation";

const QUESTION = /^(?:is|has|was|can|in|did|should|needs)(?![a-z])/;
const STATE_WORDS =
  /open|clos|done|activ|alive|state|status|finish|complet|releas|commit|roll|ended|destroy|dispos|pending|connected|transaction/i;

export function roleOf(flow: Flow, { uses }: Obligation, node: ts.Node): "state" | "work" | undefined {
  const { ts, checking } = flow;
  const isOfValue = (it: ts.Node | undefined): boolean => {
    while (it && !uses.has(it) && (isAccess(ts, it) || isWrapper(ts, it))) it = it.expression;
    return !!it && uses.has(it) && !runsApart(ts, it);
  };
  if (!isInvocation(ts, node)) {
    const isArgument = isInvocation(ts, node.parent) && uses.has(node);
    return isOfValue(node) ? (isArgument ? "work" : "state") : undefined;
  }
  const given = ts.isCallExpression(node) ? node.arguments : [];
  const isMethod = isOfValue(calleeOf(ts, node));
  if (!isMethod && !given.some(isOfValue)) return undefined;
  const name = lastNameOf(ts, calleeOf(ts, node)) ?? "";
  const isNamedSo = QUESTION.test(name) || (given.length === (isMethod ? 0 : 1) && STATE_WORDS.test(name));
  return isNamedSo || isTypeGuard(checking, node) ? "state" : isMethod ? "work" : undefined;
}

/** The endings that a path may come to from `step`, before it is at `fork` again. */
function endingsAfter({ endings }: Obligation, step: Step, fork: Step): Set<ts.Node> {
  const steps = new Set([step]);
  for (const { kind, next } of steps)
    if (kind !== "throws" && kind !== "fault") for (const it of next()) if (it !== fork) steps.add(it);
  return new Set([...steps].flatMap(({ kind, node }) => (kind === "done" && endings.includes(node) ? [node] : [])));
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
  const { owner, start, endings, uses, holders } = obligation;
  const moves = [...uses].flatMap(([node, { fate }]) => (fate.is === "moved" ? [node] : []));
  const overwrites = holders.flatMap((it) =>
    flow.scopes.referencesTo(it).filter((mention) => isWritten(flow.ts, mention)),
  );
  return {
    owner,
    start,
    events: [...endings, ...moves, ...overwrites.filter((it) => !contains(it.parent, start))],
    roleOf: (node) => roleOf(flow, obligation, node),
    isExcused: (step) => isExcused(graph, obligation, step),
    vouchedFor(path) {
      if (endings.length === 0 && !path.at(-1)?.unwinding) return path.length;
      return trustsCode ? path.findLastIndex((step) => isOpenAt(flow, obligation, step)) : -1;
    },
  };
}
