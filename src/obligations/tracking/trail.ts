// All that a function does with the value in one of its places. The values that go to the same place share this.
import type ts from "typescript";
import type { Flow } from "../../flow/graph";
import { isSelf } from "../../syntax/expressions";
import { perObject } from "../../syntax/memo";
import { placeAt, startsWith, type Path, type Root } from "../../syntax/places";
import { isWritten } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { ends, ESCAPED, type Effect, type Tracked } from "./effects";
import type { Followed } from "./follow";
import { withLoansSeen } from "./loans";

export interface Use {
  of: Root;
  effect: Effect;
}

export interface Trail {
  /** Where in each root the value may come to be. */
  holders: ReadonlyMap<Root, Path>;
  /** What each mention of a holder does, and each closure that ends the obligation. */
  uses: ReadonlyMap<ts.Node, Use>;
  /** The keys of `uses` that end the obligation, in source order. */
  endings: readonly ts.Node[];
  /** Where a holder is given another value, in source order. */
  overwrites: readonly ts.Node[];
  /** All of those and the holders' declarations, in source order. Nothing else bears on the value. */
  landmarks: readonly ts.Node[];
  /** Where the first closure stands that may end the obligation. It may run at any time after that. */
  firstClosure: number;
  /** Whether the function also calls what ends the obligation once it has failed. */
  endsFailure: boolean;
  isLent: boolean;
  hasGuesses: boolean;
}

const inOrder = (nodes: ts.Node[]): ts.Node[] => nodes.sort((one, other) => one.end - other.end);

export function isLent(effect: Effect): boolean {
  return !ends(effect) && (!!effect.isGuess || (effect.is === "borrowed" && !!effect.loan?.argument));
}

function overwritesOf({ ts, scopes }: Flow, holders: Trail["holders"]): ts.Node[] {
  const mentions = [...holders.keys()].flatMap((root) => (root === "this" ? [] : scopes.referencesTo(root)));
  return inOrder(mentions.filter((it) => isWritten(ts, it)));
}

export function createTrail(flow: Flow, holders: Trail["holders"], uses: Trail["uses"]): Trail {
  const { ts } = flow;
  const effects = [...uses.values()].map(({ effect }) => effect);
  const endings = inOrder([...uses].flatMap(([node, { effect }]) => (ends(effect) ? node : [])));
  const overwrites = overwritesOf(flow, holders);
  const declarations = [...holders.keys()].flatMap((root) => (root === "this" ? [] : root.declarations));
  const closures = endings.filter((it) => !ts.isIdentifier(it) && !isSelf(ts, it));
  return {
    holders,
    uses,
    endings,
    overwrites,
    landmarks: inOrder([...declarations, ...overwrites, ...uses.keys()]),
    // A function declaration can be called from the start of its block.
    firstClosure: closures.some(ts.isFunctionDeclaration) ? -1 : (closures[0]?.pos ?? Infinity),
    endsFailure: effects.some((it) => it.is === "borrowed" && it.endsFailure),
    isLent: effects.some(isLent),
    hasGuesses: effects.some((it) => it.isGuess && !ends(it)),
  };
}

export function trailOf(tracked: Tracked, followed: Followed): Trail {
  const { flow } = tracked;
  const uses = new Map<ts.Node, Use>();
  const closing = new Map<Root, ts.Node>();
  const mentions = withLoansSeen(tracked, followed.mentions, overwritesOf(flow, followed.holders));
  for (const { node, of, closure, effect } of mentions) {
    if (!closure) uses.set(node, { of, effect });
    else if (ends(effect)) {
      uses.set(closure, { of, effect: effect.is === "released" ? { is: "released" } : ESCAPED });
      if (!closing.has(of)) closing.set(of, closure);
    } else if (effect.isGuess && !uses.has(closure))
      uses.set(closure, { of, effect: { is: "borrowed", isGuess: true } });
  }
  // A closure that was made before its variable got the value may finish it all the same.
  for (const use of uses.values()) {
    const { effect } = use;
    if (effect.is === "moved" && (closing.get(effect.to.root)?.pos ?? Infinity) < effect.write.end)
      use.effect = ESCAPED;
  }
  return createTrail(flow, followed.holders, uses);
}

/** The trail as far as a mark promises to follow it. */
export const withoutGuesses = perObject(
  (uses: Trail["uses"], { flow, holders }: { flow: Flow } & Pick<Trail, "holders">) => {
    const sure = [...uses].map(([node, use]): [ts.Node, Use] => {
      const { of, effect } = use;
      return [node, effect.isGuess && !ends(effect) ? { of, effect: ESCAPED } : use];
    });
    return createTrail(flow, holders, new Map(sure));
  },
);

export const NO_TRAIL: Trail = {
  ...{ holders: new Map(), uses: new Map(), endings: [], overwrites: [], landmarks: [], firstClosure: Infinity },
  ...{ endsFailure: false, isLent: false, hasGuesses: false },
};

/** Whether `node` names a holder of the value, or with `orAround` an object on the way to one. */
export function namesHolder(ts: TypeScript, { holders }: Trail, node: ts.Node, orAround = false): Root | undefined {
  const place = placeAt(ts, node);
  const path = place && holders.get(place.root);
  return path && startsWith(path, place.path) && (orAround || path.length === place.path.length)
    ? place.root
    : undefined;
}
