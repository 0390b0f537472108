// A row of statements with no branch in it changes nothing for a value that it does not mention, so a search leaps over it.
import type ts from "typescript";
import { memoize, perObject } from "../syntax/memo";
import { indexAt } from "../syntax/walk";
import type { Flow, Graph } from "./graph";
import { namesBehindConditions, namesWrittenAt } from "./names";
import type { Step } from "./step";

/** The throws that a search has no use for: those that leave the function at once, or those that wait for nothing. */
export type Ignored = "uncaught" | "synchronous" | "none";

/** The steps at which the statements of one row begin, and those statements. */
interface Stretch {
  steps: Step[];
  statements: ts.Node[];
}

/** In a smaller graph there is too little to leap over. */
const MIN_STEPS = 64;

function isIgnored({ ts }: Flow, ignored: Ignored, { kind, node, next }: Step): boolean {
  if (kind !== "throws") return false;
  if (ignored === "uncaught") return next()[0]?.kind === "exit";
  return ignored === "synchronous" && (ts.isCallExpression(node) || ts.isNewExpression(node));
}

function findStretches(flow: Flow, graph: Graph, ignored: Ignored): Map<Step, Stretch> {
  const { ts } = flow;
  const decisive = namesBehindConditions(flow, graph.steps);
  const isPlain = ({ kind, node }: Step): boolean =>
    kind === "enter" && (ts.isExpressionStatement(node) || ts.isVariableStatement(node));
  const following = (first: Step): Step | undefined => {
    for (let step = first; ;) {
      const [next, another] = step.next().filter((it) => !isIgnored(flow, ignored, it));
      if (!next || another || (next.kind !== "enter" && next.kind !== "done")) return undefined;
      if (next.node.pos < first.node.pos || next.node.end > first.node.end)
        return next.node.pos === first.node.end && next.node.parent === first.node.parent ? next : undefined;
      if (namesWrittenAt(flow, next).some(({ name }) => decisive.has(name))) return undefined;
      step = next;
    }
  };
  const stretches = new Map<Step, Stretch>();
  for (const first of graph.steps) {
    const stretch: Stretch = { steps: [], statements: [] };
    for (let step: Step | undefined = first; step && isPlain(step) && !stretches.has(step); step = following(step)) {
      stretches.set(step, stretch);
      stretch.steps.push(step);
      stretch.statements.push(step.node);
    }
  }
  return stretches;
}

const stretchesIn = perObject((graph: Graph, flow: Flow) =>
  memoize((ignored: Ignored) => findStretches(flow, graph, ignored)),
);

/** Gives the function that leads from a step to the next one that may matter. `mentions` are in source order. */
export function leapsIn(
  flow: Flow,
  graph: Graph,
  ignored: Ignored,
  mentions: readonly ts.Node[],
  start: ts.Node,
): (step: Step) => Step {
  const stretches = graph.steps.length < MIN_STEPS ? undefined : stretchesIn(graph, flow)(ignored);
  return (step) => {
    const stretch = stretches?.get(step);
    if (!stretch) return step;
    const next = mentions[indexAt(mentions, step.node.pos)]?.pos ?? Infinity;
    const until = start.end > step.node.pos ? Math.min(next, start.pos) : next;
    return stretch.steps[indexAt(stretch.statements, Math.max(until, step.node.pos))] ?? stretch.steps.at(-1) ?? step;
  };
}
