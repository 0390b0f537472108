import { standsAlone } from "./approach";
import { judge, type PathOracle } from "./certainty";
import { claimOf } from "./claims";
import { advance, contradictionIn, type Facts } from "./facts";
import type { Flow, Graph } from "./graph";
import { isEmpty } from "./ranges";
import type { Step, Test } from "./step";

/** What a search looks for. It follows some state of its own, beside the facts. */
export interface Problem<State> {
  initial: State;
  /** The state once the oracle's start has been evaluated. */
  opened: State;
  /** The first step from `step` on that may matter. */
  leap(step: Step): Step;
  /** The same for states from which the same can follow. */
  keyOf(state: State): string;
  /** The states after `step`. None where the path is of no more interest. */
  after(step: Step, state: State): State[] | "found";
  oracle: PathOracle;
}

export interface Found<State> {
  path: Step[];
  /** The state before the last step. */
  state: State;
  isGuess: boolean;
}

interface Visit<State> {
  step: Step;
  state: State;
  facts: Facts;
  /** The steps that were reached with the same state and facts. */
  peers: Set<Step>;
  from: Visit<State> | undefined;
}

/** What earlier rounds have learnt. */
interface Refinements {
  tracked: Set<string>;
  avoided: Set<string>;
}

function noRefinements(): Refinements {
  return { tracked: new Set(), avoided: new Set() };
}

/** Past these, the search cannot tell, and finds nothing. */
const MAX_TRACKED = 16;
const MAX_ROUNDS = 48;
const MAX_VISITS_PER_STEP = 64;

/** The same for the copies of a branch in a `finally` or a guard. */
function branchOf({ subject, is, holds }: Test): string {
  return `${subject.pos} ${subject.end} ${typeof is === "object" ? is.equalTo.pos : is} ${String(holds)}`;
}

function pathTo<State>(last: Visit<State>): Step[] {
  const path: Step[] = [];
  for (let visit: Visit<State> | undefined = last; visit; visit = visit.from) path.push(visit.step);
  return path.reverse();
}

/**
 * Runs over pairs of a step and a state until no new pair turns up. Paths are never listed; the shortest is kept.
 * It begins at `starts`, or with none of those at the function's entry.
 */
function search<State>(
  flow: Flow,
  graph: Graph,
  problem: Problem<State>,
  { tracked, avoided }: Refinements,
  starts: readonly Step[],
): Visit<State> | undefined {
  const seen = new Map<string, Set<Step>>();
  const peersOf = (state: State, facts: Facts): Set<Step> => {
    const key = problem.keyOf(state) + (facts.size > 0 ? JSON.stringify([...facts].sort()) : "");
    const peers = seen.get(key) ?? new Set();
    seen.set(key, peers);
    return peers;
  };
  const { initial } = problem;
  const none: Facts = new Map();
  const queue = (starts.length > 0 ? starts : [graph.entry]).map((step): Visit<State> => ({
    step,
    state: initial,
    facts: none,
    peers: peersOf(initial, none),
    from: undefined,
  }));
  for (const visit of queue) {
    if (queue.length > MAX_VISITS_PER_STEP * graph.steps.length) return undefined;
    const { step } = visit;
    const claim = claimOf(flow, step);
    if ((claim && isEmpty(claim.range)) || (step.test && avoided.has(branchOf(step.test)))) continue;
    const facts = tracked.size > 0 ? new Map(visit.facts) : visit.facts;
    if (tracked.size > 0 && advance(flow, facts, step, (key) => tracked.has(key)) !== undefined) continue;
    const states = starts.length > 0 && !visit.from ? [problem.opened] : problem.after(step, visit.state);
    if (states === "found") return visit;
    for (const state of states) {
      // Most steps change nothing.
      const peers = state === visit.state && facts === visit.facts ? visit.peers : peersOf(state, facts);
      for (const next of step.next().map(problem.leap))
        if (!peers.has(next)) {
          peers.add(next);
          queue.push({ step: next, state, facts, peers, from: visit });
        }
    }
  }
  return undefined;
}

/** Whether there is such a path if every branch can be taken that the types allow. */
export function mayFindPath<State>(flow: Flow, graph: Graph, problem: Problem<State>): boolean {
  return !!search(flow, graph, problem, noRefinements(), graph.after(problem.oracle.start));
}

/**
 * Conditions count as independent at first, so the usual cost is one pass. If the path
 * that turns up contradicts itself, the condition at fault is tracked in the next round; if it only may, that branch is avoided.
 */
function refine<State>(
  flow: Flow,
  graph: Graph,
  problem: Problem<State>,
  refinements: Refinements,
  starts: readonly Step[],
): Found<State> | undefined {
  for (let round = 0; round < MAX_ROUNDS && refinements.tracked.size <= MAX_TRACKED; round++) {
    const last = search(flow, graph, problem, refinements, starts);
    if (!last) return undefined;
    const path = pathTo(last);
    const key = contradictionIn(flow, path);
    if (key !== undefined) {
      refinements.tracked.add(key);
      continue;
    }
    const { obstacle, isGuess } = judge(flow, problem.oracle, path);
    if (!obstacle?.test) return { path, state: last.state, isGuess };
    refinements.avoided.add(branchOf(obstacle.test));
  }
  return undefined;
}

/**
 * Finds a path that can be taken. It begins at the oracle's start, so that a function which opens many values is not
 * searched from its entry for each. Only where the code before the start may bear on the answer is that searched too.
 */
export function findPath<State>(flow: Flow, graph: Graph, problem: Problem<State>): Found<State> | undefined {
  const [starts, refinements] = [graph.after(problem.oracle.start), noRefinements()];
  const found = refine(flow, graph, problem, refinements, starts);
  const isSettled =
    starts.length === 0 || (found ? standsAlone(flow, graph, found.path) : refinements.avoided.size === 0);
  return isSettled ? found : refine(flow, graph, problem, noRefinements(), []);
}
