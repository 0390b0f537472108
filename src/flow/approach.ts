// One way from a function's entry to each step, worked out once for all the values that the function opens.
import type ts from "typescript";
import { append, perObject } from "../syntax/memo";
import { valueReferencesIn } from "../syntax/scopes";
import { findOwn } from "../syntax/walk";
import { changesTo } from "./changes";
import { claimOf } from "./claims";
import { advance, type Facts } from "./facts";
import type { Flow, Graph } from "./graph";
import { namesBehindConditions, namesTestedAt, namesWrittenAt } from "./names";
import { isEmpty } from "./ranges";
import type { Step } from "./step";

/** A step's place in the tree of ways. The steps that it leads to are numbered from `first` to `last`. */
interface Reached {
  first: number;
  last: number;
  from: Reached | undefined;
}

interface Approaches {
  reached: Map<Step, Reached>;
  /** The steps that test or write each name, or put it in a variable. */
  touching: Map<string, Reached[]>;
}

/** Whether a branch on a flag can be taken depends on the conditions that set the flag, which only a search weighs. */
function testsFlag(flow: Flow, owner: ts.Node, { test }: Step): boolean {
  const { ts } = flow;
  const isThis = (it: ts.Node): it is ts.Node => it.kind === ts.SyntaxKind.ThisKeyword;
  const roots = test ? [...valueReferencesIn(ts, test.subject), ...findOwn(ts, test.subject, isThis)] : [];
  return roots.some((root) => changesTo(flow, owner, root).some(({ how }) => how === "assigned"));
}

const approachesIn = perObject((graph: Graph, flow: Flow): Approaches => {
  const { reached, touching }: Approaches = { reached: new Map(), touching: new Map() };
  const tested = new Set(graph.steps.map((step) => claimOf(flow, step)?.key));
  const tracks = (key: string): boolean => tested.has(key) && !key.startsWith(" #");
  const pending: [Step, Facts, Reached?][] = [[graph.entry, new Map()]];
  for (let item = pending.pop(); item; item = pending.pop()) {
    const [step, facts, from] = item;
    const claim = claimOf(flow, step);
    if (reached.has(step) || (claim && isEmpty(claim.range)) || testsFlag(flow, graph.owner, step)) continue;
    if (advance(flow, facts, step, tracks) !== undefined) continue;
    const place = { first: reached.size, last: reached.size, from };
    reached.set(step, place);
    const written = namesWrittenAt(flow, step).flatMap(({ name, sources }) => [name, ...sources]);
    for (const name of [...namesTestedAt(flow, step), ...written]) append(touching, name, place);
    for (const [index, next] of step.next().entries()) pending.push([next, index > 0 ? new Map(facts) : facts, place]);
  }
  for (const { last, from } of [...reached.values()].reverse()) if (from) from.last = Math.max(from.last, last);
  return { reached, touching };
});

/** Whether some way leads to the first step of `path` that has no bearing on any of its conditions. */
export function standsAlone(flow: Flow, graph: Graph, path: readonly Step[]): boolean {
  const { reached, touching } = approachesIn(graph, flow);
  const start = path[0] && reached.get(path[0]);
  if (!start) return false;
  const comesBefore = ({ first, last }: Reached): boolean => first < start.first && start.first <= last;
  return ![...namesBehindConditions(flow, path, path[0]?.node)].some((name) => touching.get(name)?.some(comesBefore));
}
