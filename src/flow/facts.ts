import type ts from "typescript";
import { isAccess, isSelf } from "../syntax/expressions";
import { firstDefined } from "../syntax/memo";
import { findOwn } from "../syntax/walk";
import { claimOf, keyOf, keyOfWork } from "./claims";
import type { Flow } from "./graph";
import { ANYTHING, intersect, isEmpty, type Range } from "./ranges";
import { conditionOfLoop } from "./regions";
import type { Step } from "./step";
import { writesAt } from "./writes";

/** What is known on a path, by the key of an expression. */
export type Facts = Map<string, Range>;

/** The keys whose facts, and those of whatever is made of them, no longer hold after `step`. */
function outdatedBy(flow: Flow, step: Step): string[] {
  const { ts } = flow;
  if (step.kind === "done" && !ts.isIdentifier(step.node) && !isSelf(ts, step.node))
    return [keyOfWork(step.node), ...writesAt(flow, step).map(({ key }) => key)];
  const condition = step.kind === "turn" ? conditionOfLoop(ts, step.node) : undefined;
  if (!condition) return [];
  // A call in a loop's body may change its condition, but for the function's own variables.
  const isOuter = (it: ts.Node): it is ts.Node =>
    isAccess(ts, it) || it.kind === ts.SyntaxKind.ThisKeyword || (ts.isIdentifier(it) && !flow.localAt(it));
  return findOwn(ts, condition, isOuter).map((it) => keyOf(flow, it));
}

/** Brings `facts` past `step`, and notes only the keys that are tracked. Gives the key whose facts rule the step out. */
export function advance(flow: Flow, facts: Facts, step: Step, tracks: (key: string) => boolean): string | undefined {
  for (const outdated of facts.size > 0 ? outdatedBy(flow, step) : [])
    for (const key of facts.keys()) if (key.includes(outdated)) facts.delete(key);
  for (const { key, range } of writesAt(flow, step)) if (tracks(key)) facts.set(key, range);
  const claim = claimOf(flow, step);
  if (!claim || !tracks(claim.key)) return undefined;
  const range = intersect(facts.get(claim.key) ?? ANYTHING, claim.range);
  facts.set(claim.key, range);
  return isEmpty(range) ? claim.key : undefined;
}

/** The key whose facts rule `path` out, if one does. */
export function contradictionIn(flow: Flow, path: readonly Step[]): string | undefined {
  const tested = new Set(path.map((step) => claimOf(flow, step)?.key));
  const facts: Facts = new Map();
  return firstDefined(path, (step) => advance(flow, facts, step, (key) => tested.has(key)));
}
