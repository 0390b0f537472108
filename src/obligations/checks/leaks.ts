import type ts from "typescript";
import type { ProgramContext } from "../../context";
import type { PathOracle } from "../../flow/certainty";
import { flowAround, isOutOfScope, writtenBy, type Flow, type Graph } from "../../flow/graph";
import { findPath, mayFindPath, type Found, type Problem } from "../../flow/search";
import type { Step } from "../../flow/step";
import { leapsIn } from "../../flow/stretches";
import { memoize } from "../../syntax/memo";
import type { Binding } from "../../syntax/scopes";
import { placesOf, type Obligation } from "../obligation";
import { owesNothingAfter } from "./excuses";
import { oracleFor } from "./oracle";
import { countsAsThrow, type Throws } from "./throws";

/** A path on which the value is lost while it is open. */
export interface Leak {
  path: Step[];
  /** The variable that held the value last. */
  holder: Binding;
  /** Whether its last step writes over that variable. */
  isOverwritten: boolean;
  /** Whether it rests on a reading of the code that is likely, but not certain. */
  isGuess: boolean;
}

/** Where the value is at one step. With no holder and no write ahead, the duty has not started. */
interface Holding {
  holders: readonly Binding[];
  /** The assignment that the value is on its way to. */
  moving?: { to: Binding; write: ts.Node } | undefined;
}

/** Whether `step` is one of the many that evaluate a part of a statement and do nothing to the value. */
function passesBy({ ts }: Flow, { uses }: Obligation, step: Step, { holders }: Holding): boolean {
  const { kind, node } = step;
  const isIdle = kind === "enter" || (kind === "done" && ts.isIdentifier(node) && !uses.has(node));
  return isIdle && !holders.some((it) => isOutOfScope(step, it));
}

/** Where the value is after `step`; nothing once the duty has ended. */
function transfer(flow: Flow, { uses }: Obligation, step: Step, state: Holding): Holding | undefined {
  const { moving } = state;
  const holders = state.holders.filter((it) => !isOutOfScope(step, it));
  if (step.kind === "throws") return holders.length > 0 ? { holders } : undefined;
  if (step.kind !== "done") return { holders, moving };
  const use = uses.get(step.node);
  if (use && holders.includes(use.of) && use.fate.is !== "kept")
    return use.fate.is === "moved" ? { holders, moving: use.fate } : undefined;
  const others = holders.filter((holder) => holder !== writtenBy(flow, step.node));
  return moving?.write === step.node ? { holders: [...others, moving.to] } : { holders: others, moving };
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
  oracle: PathOracle,
): Problem<Holding> {
  const { first, start, holders: all } = obligation;
  const flow = flowAround(context, start);
  const moving = first.is === "moved" ? first : undefined;
  const opened: Holding = moving?.write === start ? { holders: [moving.to] } : { holders: [], moving };
  const startsAgain = !!context.ts.findAncestor(start, (it) => context.ts.isIterationStatement(it, false));
  const counts = memoize((node: ts.Node) => countsAsThrow(context, obligation, throws, node));
  return {
    oracle,
    opened,
    leap: leapsIn(
      flow,
      graph,
      !unwinding ? "uncaught" : throws === "waits" ? "synchronous" : "none",
      placesOf(flow, obligation),
    ),
    initial: context.ts.isParameter(start) ? opened : { holders: [] },
    keyOf: (state) =>
      `${all.map((it) => Number(state.holders.includes(it))).join("")} ${state.moving?.write.end ?? ""}`,
    after(step, state) {
      if (state.holders.length === 0 && !state.moving) {
        if (step.kind !== "done" || step.node !== start) return step.kind === "fault" ? [] : [state];
        return startsAgain ? [opened, state] : [opened];
      }
      if (passesBy(flow, obligation, step, state)) return [state];
      if (owesNothingAfter(flow, obligation, step, state.holders) || (step.kind === "throws" && !counts(step.node)))
        return [];
      const next = transfer(flow, obligation, step, state);
      if (!next || next.holders.length > 0 || next.moving) return next ? [next] : [];
      return step.unwinding === unwinding ? "found" : [];
    },
  };
}

/** What is given up by `byOnFailure` before anything was done with it has lost nothing. */
function givesUpUnused({ start, uses }: Obligation, path: Step[]): boolean {
  const opened = path.findLastIndex(({ kind, node }) => kind === "done" && node === start);
  const fates = path.slice(opened + 1).flatMap(({ kind, node }) => (kind === "done" && uses.get(node)?.fate) || []);
  return fates.length > 0 && fates.every((fate) => fate.is === "kept" && fate.endsFailure);
}

export function findLeak(context: ProgramContext, obligation: Obligation, search: Search): Leak | undefined {
  const flow = flowAround(context, obligation.start);
  const graph = obligation.first.is === "moved" ? flow.graphOf(obligation.owner) : undefined;
  if (!graph) return undefined;
  const find = (trustsCode: boolean): Found<Holding> | undefined =>
    findPath(
      flow,
      graph,
      problemFor(context, graph, obligation, search, oracleFor(flow, graph, obligation, trustsCode)),
    );
  const likely = find(true);
  const certain = likely && find(false);
  const { path = [], state, isGuess = false } = certain ?? likely ?? {};
  if (givesUpUnused(obligation, path)) return undefined;
  const [holder, last] = [state?.holders.at(-1), path.at(-1)];
  return holder && last && { path, holder, isOverwritten: !isOutOfScope(last, holder), isGuess: isGuess || !certain };
}

/** Whether every written path finishes the value, whichever way its conditions go. */
export function isAlwaysFinished(context: ProgramContext, obligation: Obligation): boolean {
  const flow = flowAround(context, obligation.start);
  const graph = flow.graphOf(obligation.owner);
  const search: Search = { unwinding: false, throws: "all" };
  return (
    !!graph &&
    !mayFindPath(flow, graph, problemFor(context, graph, obligation, search, oracleFor(flow, graph, obligation, false)))
  );
}
