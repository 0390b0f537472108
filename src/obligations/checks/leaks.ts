// A path on which a value is lost while it is open.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { flowAround, isOutOfScope, writtenBy, type Flow, type Graph } from "../../flow/graph";
import { findPath, mayFindPath, type Found, type Problem } from "../../flow/search";
import type { Step } from "../../flow/step";
import { leapsIn } from "../../flow/stretches";
import { isAccess, isInvocation, memberNameOf } from "../../syntax/expressions";
import { memoize } from "../../syntax/memo";
import type { Place, Root } from "../../syntax/places";
import type { TypeScript } from "../../syntax/typescript";
import type { Obligation } from "../obligation";
import type { Effect } from "../tracking/effects";
import { isLent, withoutGuesses } from "../tracking/trail";
import { owesNothingAfter } from "./excuses";
import { oracleFor } from "./oracle";
import { countsAsThrow, type Throws } from "./throws";

export interface Leak {
  path: Step[];
  /** The place that held the value last. */
  holder: Place;
  /** Whether its last step writes over that place. */
  isOverwritten: boolean;
  /** What it is inferred from, if it rests on a reading of the code that is likely, but not certain. */
  guess: string | undefined;
}

/** Where the value is at one step. With no holder and no write ahead, the obligation has not started. */
interface Holding {
  holders: readonly Root[];
  /** The write that the value is on its way to. */
  moving?: (Effect & { is: "moved" }) | undefined;
  /** Whether none of the protocol's `onlyAfter` has been called yet. */
  isIdle?: boolean | undefined;
}

function isGone(step: Step, root: Root): boolean {
  if (root === "this") return step.kind === "exit";
  // Of loops, only a `for…of` or `for…in` has an `expression` and a scope, and each turn of those has a new variable.
  const isTurn = step.kind === "turn" && step.node === root.scope;
  return isOutOfScope(step, root) || (isTurn && "expression" in root.scope && !!root.scope.expression);
}

/** Whether `step` is one of the many that evaluate a part of a statement and do nothing to the value. */
function passesBy({ ts }: Flow, { uses }: Obligation, step: Step, { holders }: Holding): boolean {
  const { kind, node } = step;
  const isIdle = kind === "enter" || (kind === "done" && ts.isIdentifier(node) && !uses.has(node));
  return isIdle && !holders.some((it) => isGone(step, it));
}

/** Whether `node` is a call of one of the protocol's `onlyAfter`, or a loan to what may call one. */
function wakes(ts: TypeScript, { value, uses }: Obligation, node: ts.Node): boolean {
  const effect = uses.get(node)?.effect;
  const name = isAccess(ts, node.parent) && node.parent.expression === node ? memberNameOf(ts, node.parent) : undefined;
  return (
    (!!effect && isLent(effect)) ||
    (!!value.protocol.onlyAfter?.includes(name ?? "") && (!!effect || isInvocation(ts, node)))
  );
}

/** Whether the value starts with nothing to finish. What a helper gives may have been set to work there. */
export function startsIdle(ts: TypeScript, obligation: Obligation): boolean {
  const { value, start, first } = obligation;
  return !!value.protocol.onlyAfter && !value.isPassedOn && !isLent(first) && !wakes(ts, obligation, start);
}

/** Where the value is after `step`; nothing once the obligation has ended. */
function transfer(flow: Flow, { uses }: Obligation, step: Step, state: Holding): Holding | undefined {
  const { moving } = state;
  const holders = state.holders.filter((it) => !isGone(step, it));
  // What was on its way through a literal may be a promise that has just failed.
  if (step.kind === "throws") return holders.length > 0 && !moving?.isGuess ? { holders } : undefined;
  if (step.kind !== "done") return { holders, moving };
  const use = uses.get(step.node);
  if (use && holders.includes(use.of) && use.effect.is !== "borrowed")
    return use.effect.is === "moved" && !moving ? { holders, moving: use.effect } : undefined;
  const others = holders.filter(
    (holder) => holder !== writtenBy(flow, step.node) && (moving?.write !== step.node || holder !== moving.to.root),
  );
  return moving?.write === step.node ? { holders: [...others, moving.to.root] } : { holders: others, moving };
}

export interface Search {
  /** Whether to look for a path that an unwritten throw starts, or for a written one. */
  unwinding: boolean;
  throws: Throws;
}

function problemFor(
  context: ProgramContext,
  graph: Graph,
  obligation: Obligation,
  { unwinding, throws }: Search,
  trustsCode: boolean,
): Problem<Holding> {
  const { ts } = context;
  const { first, start, landmarks } = obligation;
  const flow = flowAround(context, start);
  const roots = [...obligation.holders.keys()];
  const moving = first.is === "moved" ? first : undefined;
  const opened: Holding = moving?.write === start ? { holders: [moving.to.root] } : { holders: [], moving };
  opened.isIdle = startsIdle(ts, obligation);
  const startsAgain = !!ts.findAncestor(start, (it) => ts.isIterationStatement(it, false));
  const counts = memoize((node: ts.Node) => countsAsThrow(context, obligation, throws, node));
  const ignored = !unwinding ? "uncaught" : throws === "waits" ? "synchronous" : "none";
  return {
    oracle: oracleFor(flow, graph, obligation, trustsCode),
    opened,
    leap: leapsIn(flow, graph, ignored, landmarks, start),
    initial: ts.isParameter(start) ? opened : { holders: [] },
    keyOf: ({ holders, moving, isIdle }) =>
      [...roots.map((it) => holders.includes(it)), moving?.write.end, isIdle].join(),
    after(step, state) {
      if (state.holders.length === 0 && !state.moving) {
        if (step.kind !== "done" || step.node !== start) return step.kind === "fault" ? [] : [state];
        return startsAgain ? [opened, state] : [opened];
      }
      if (passesBy(flow, obligation, step, state)) return [state];
      if (owesNothingAfter(flow, obligation, step, state.holders) || (step.kind === "throws" && !counts(step.node)))
        return [];
      const next = transfer(flow, obligation, step, state);
      if (next && state.isIdle) next.isIdle = !(step.kind === "done" && wakes(ts, obligation, step.node));
      if (!next || next.holders.length > 0 || next.moving) return next ? [next] : [];
      return step.unwinding === unwinding && !next.isIdle ? "found" : [];
    },
  };
}

/** What is given up by `byOnFailure` before anything was done with it has lost nothing. */
function givesUpUnused({ start, uses }: Obligation, path: Step[]): boolean {
  const opened = path.findLastIndex(({ kind, node }) => kind === "done" && node === start);
  const effects = path.slice(opened + 1).flatMap(({ kind, node }) => (kind === "done" && uses.get(node)?.effect) || []);
  return effects.length > 0 && effects.every((effect) => effect.is === "borrowed" && effect.endsFailure);
}

function leakOn(context: ProgramContext, graph: Graph, obligation: Obligation, search: Search): Leak | undefined {
  const flow = flowAround(context, obligation.start);
  const find = (trustsCode: boolean): Found<Holding> | undefined =>
    findPath(flow, graph, problemFor(context, graph, obligation, search, trustsCode));
  const likely = find(true);
  const certain = likely && find(false);
  const { path = [], state, isGuess = false } = certain ?? likely ?? {};
  const [root, last] = [state?.holders.at(-1), path.at(-1)];
  if (!root || !last || givesUpUnused(obligation, path)) return undefined;
  const holder = { root, path: obligation.holders.get(root) ?? [] };
  const guess = isGuess || !certain ? "how the conditions on this path read" : undefined;
  return { path, holder, isOverwritten: !isGone(last, root), guess };
}

/** A path that rests on no guess about the value comes first, so that a warning never hides an error. */
export function findLeak(context: ProgramContext, obligation: Obligation, search: Search): Leak | undefined {
  const { start, first, owner, uses, holders, hasGuesses } = obligation;
  const flow = flowAround(context, start);
  const graph = first.is === "moved" ? flow.graphOf(owner) : undefined;
  if (!graph) return undefined;
  const sure = leakOn(
    context,
    graph,
    hasGuesses ? { ...obligation, ...withoutGuesses(uses, { flow, holders }) } : obligation,
    search,
  );
  const guessed = !sure && hasGuesses ? leakOn(context, graph, obligation, search) : undefined;
  return guessed ? { ...guessed, guess: "how the value is used on this path" } : sure;
}

/** Whether every written path finishes the value, whichever way its conditions go. */
export function isAlwaysFinished(context: ProgramContext, obligation: Obligation): boolean {
  const flow = flowAround(context, obligation.start);
  const graph = flow.graphOf(obligation.owner);
  return (
    !!graph &&
    !mayFindPath(flow, graph, problemFor(context, graph, obligation, { unwinding: false, throws: "all" }, false))
  );
}
