import type ts from "typescript";
import { isEmpty, type Facts, type Reasoner } from "../flow/facts";
import { isOutOfScope, writtenBy, type Flow, type Graph } from "../flow/graph";
import type { Step } from "../flow/step";
import type { Binding } from "../syntax/scopes";
import type { Doubts } from "./doubts";
import type { Obligation } from "./obligation";

/** A path on which the value is lost while it is open. */
export interface Leak {
  path: Step[];
  /** The variable that held the value last. */
  holder: Binding;
  /** Whether its last step writes over that variable. */
  isOverwritten: boolean;
}

export interface Question {
  flow: Flow;
  reasoner: Reasoner;
  obligation: Obligation;
  isInDoubt: Doubts;
  /** Whether to look for a path that an unwritten throw starts, or for a written one. */
  unwinding: boolean;
}

/** Where the value is at one step. With no holder and no write ahead, the duty has not started. */
interface State {
  holding: readonly Binding[];
  /** The assignment that the value is on its way to. */
  moving?: { to: Binding; write: ts.Node };
  facts: Facts;
}

interface Visit {
  step: Step;
  state: State;
  from?: Visit;
}

/** Past these, the analysis cannot tell, and stays silent. */
const MAX_RELATED_CONDITIONS = 16;
const MAX_VISITS_PER_STEP = 64;

function pathTo(last: Visit): Step[] {
  const path: Step[] = [];
  for (let visit: Visit | undefined = last; visit; visit = visit.from) path.push(visit.step);
  return path.reverse();
}

/** Runs over pairs of a step and a state until no new pair turns up. Paths are never listed; one is kept to show. */
function search(
  { flow, reasoner, obligation, isInDoubt, unwinding }: Question,
  graph: Graph,
  roots: Visit[],
  tracked: Set<string>,
): Leak | undefined {
  const { first, start, uses, holders } = obligation;

  const seen = new Map<Step, Set<string>>();
  const queue: Visit[] = [];

  function enqueue(visit: Visit): void {
    const { holding, moving, facts } = visit.state;
    const held = holders.map((holder) => Number(holding.includes(holder))).join("");
    const key = `${held} ${moving?.write.end ?? ""} ${facts.size > 0 ? JSON.stringify([...facts].sort()) : ""}`;
    const keys = seen.get(visit.step) ?? new Set();
    if (keys.has(key)) return;
    seen.set(visit.step, keys.add(key));
    queue.push(visit);
  }

  /** The state after `step`; nothing once the duty has ended. */
  function transfer(step: Step, { holding, moving, facts }: State): State | undefined {
    if (step.kind === "throws") return holding.length > 0 ? { holding, facts } : undefined;
    if (step.kind !== "done") return { holding, moving, facts };
    const use = uses.get(step.node);
    if (use && holding.includes(use.of) && use.fate.is !== "kept")
      return use.fate.is === "moved" ? { holding, moving: use.fate, facts } : undefined;
    const written = writtenBy(flow, step.node);
    const others = holding.filter((holder) => holder !== written);
    return moving?.write === step.node
      ? { holding: [...others, moving.to], facts }
      : { holding: others, moving, facts };
  }

  roots.forEach(enqueue);
  for (const visit of queue) {
    if (queue.length > MAX_VISITS_PER_STEP * graph.size) return undefined;
    const { step } = visit;
    const claim = reasoner.claimOf(step);
    const facts =
      tracked.size > 0 ? reasoner.advance(visit.state.facts, step, (key) => tracked.has(key)) : visit.state.facts;
    if (typeof facts === "string" || (claim && isEmpty(claim.range))) continue;
    const goOn = (state: State): void => step.next().forEach((next) => enqueue({ step: next, state, from: visit }));

    const { holding, moving } = visit.state;
    const holder = holding.at(-1);
    if (!holder && !moving) {
      if (step.kind === "done" && step.node === start && first.is === "moved") goOn({ holding, moving: first, facts });
      // A search that begins at the start has no use for what else follows it.
      if (visit.from ?? step === graph.entry) goOn({ holding, facts });
      continue;
    }
    if (isInDoubt(step, claim, holding)) continue;
    const state = transfer(step, { holding: holding.filter((it) => !isOutOfScope(step, it)), moving, facts });
    if (state && (state.holding.length > 0 || state.moving)) goOn(state);
    else if (state && holder && step.unwinding === unwinding)
      return { path: pathTo(visit), holder, isOverwritten: !isOutOfScope(step, holder) };
  }
  return undefined;
}

/** The condition whose facts rule `path` out, if one does. */
function contradictionIn(reasoner: Reasoner, path: Step[]): string | undefined {
  const counts = new Map<string, number>();
  for (const claim of path.flatMap((step) => reasoner.claimOf(step) ?? []))
    counts.set(claim.key, (counts.get(claim.key) ?? 0) + 1);
  const written = new Set(path.flatMap((step) => reasoner.keyWrittenBy(step) ?? []));
  // A condition that is tested once, and never set, contradicts nothing.
  const tracks = (key: string): boolean => (counts.get(key) ?? 0) + Number(written.has(key)) > 1;
  let facts: Facts | string = new Map();
  for (const step of path) if (typeof (facts = reasoner.advance(facts, step, tracks)) === "string") return facts;
  return undefined;
}

/**
 * Finds a path that loses the value.
 * Conditions are taken as independent at first. Only when the path that turns up contradicts itself is the
 * condition at fault tracked, and the search run again; so the usual cost is one pass over the graph.
 */
export function findLeak(question: Question): Leak | undefined {
  const { flow, reasoner, obligation } = question;
  const { owner, start, first } = obligation;
  const graph = flow.graphOf(owner);
  if (!graph || first.is !== "moved") return undefined;
  const isParameter = first.write === start;
  const state: State = { holding: isParameter ? [first.to] : [], facts: new Map() };
  const tracked = new Set<string>();
  const from = (steps: Step[]): Leak | undefined =>
    search(
      question,
      graph,
      steps.map((step) => ({ step, state })),
      tracked,
    );
  // What comes before the start matters only to rule a path out.
  if (!isParameter && !from(graph.after(start))) return undefined;
  while (tracked.size <= MAX_RELATED_CONDITIONS) {
    const leak = from([graph.entry]);
    const key = leak && contradictionIn(reasoner, leak.path);
    if (key === undefined) return leak;
    if (tracked.has(key)) break;
    tracked.add(key);
  }
  return undefined;
}
