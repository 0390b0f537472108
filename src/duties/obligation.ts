import type ts from "typescript";
import type { Binding } from "../syntax/scopes";
import { mayEnd } from "./borrowers";
import { inferredDuty, type Duty } from "./duty";
import { fateOf, GONE, type Fate, type Following } from "./fates";
import { followFrom } from "./mentions";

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

/** `fate`, with what the project's functions do with a value that is lent to them. */
function settled(following: Following, fate: Fate): Fate {
  return fate.is === "kept" && fate.loans?.some((loan) => mayEnd(following, loan)) ? GONE : fate;
}

function firstFateOf(following: Following, start: ts.Node): Fate {
  const { flow } = following;
  if (!flow.ts.isParameter(start)) return settled(following, fateOf(following, start));
  const to = flow.localAt(start.name);
  return to ? { is: "moved", to, write: start } : GONE;
}

/** Follows the value through the variables of its function. Nothing if there is no duty left, or it cannot be followed. */
export function traceObligation(following: Following, start: ts.Node): Obligation | undefined {
  const { flow, duty } = following;
  const first = firstFateOf(following, start);
  const followed = first.is === "moved" ? followFrom(following, first.to) : { holders: [], mentions: [] };
  if (first.is === "ended" || !followed) return undefined;
  const uses: Obligation["uses"] = new Map();
  for (const { node, of, closure, fate: seen } of followed.mentions) {
    const fate = settled(following, seen);
    if (!closure) uses.set(node, { of, fate });
    else if (fate.is === "kept") continue;
    else if (flow.ts.isFunctionDeclaration(closure) || closure.pos < start.end) return undefined;
    else uses.set(closure, { of, fate: GONE });
  }
  const endings = [...uses].flatMap(([node, { fate }]) => (fate.is === "ended" ? [node] : []));
  const fates = [first, ...followed.mentions.map(({ fate }) => fate)];
  const isGuess = fates.some((fate) => fate.is === "kept" && fate.isGuess);
  const owed = isGuess ? inferredDuty(duty) : duty;
  return { duty: owed, start, owner: flow.ownerOf(start), first, holders: followed.holders, uses, endings };
}
