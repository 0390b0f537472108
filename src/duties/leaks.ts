import type ts from "typescript";
import type { Scene } from "../flow/certainty";
import { claimOf } from "../flow/claims";
import { isOutOfScope, writtenBy, type Flow } from "../flow/graph";
import { allows } from "../flow/ranges";
import { findPath, mayFindPath, type Quest } from "../flow/search";
import type { Step } from "../flow/step";
import { unwrapAwait } from "../syntax/expressions";
import type { Binding } from "../syntax/scopes";
import { NULLISH, OBJECT } from "../types/values";
import type { Obligation } from "./obligation";
import { sceneOf } from "./scene";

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
export interface Holding {
  holders: readonly Binding[];
  /** The assignment that the value is on its way to. */
  moving?: { to: Binding; write: ts.Node } | undefined;
}

/** Whether, past `step`, there is no value, or no telling whether it is finished. */
function owesNothingAfter(flow: Flow, { duty, endings, uses }: Obligation, step: Step, { holders }: Holding): boolean {
  const { ts, guards } = flow;
  const holds = (node: ts.Node): boolean =>
    holders.some((it) => it === (uses.get(node)?.of ?? (ts.isIdentifier(node) && flow.scopes.bindingOf(node))));
  // A promise that rejects never gave a value.
  if (step.kind === "throws") return ts.isAwaitExpression(step.node) && holds(unwrapAwait(ts, step.node));
  if (step.kind === "verdict") {
    // Which returns count as failures is not known, so a guard and a written call may share the work.
    const isInGuard = (node: ts.Node): boolean => !!ts.findAncestor(node, (it) => guards.byStatement.has(it));
    return endings.some(isInGuard) && !endings.every(isInGuard);
  }
  const claim = claimOf(flow, step);
  if (!claim || !holds(claim.subject)) return step.kind === "fault";
  return duty.isWide ? !!claim.range.only?.every((it) => NULLISH.includes(it)) : !allows(claim.range, OBJECT);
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

/** Looks for a path that loses the value: after a throw that is not written, or else by what is written. */
function questFor(flow: Flow, obligation: Obligation, scene: Scene, unwinding: boolean): Quest<Holding> {
  const { first, start, holders: all } = obligation;
  const moving = first.is === "moved" ? first : undefined;
  return {
    scene,
    initial: { holders: moving?.write === start ? [moving.to] : [] },
    keyOf: (state) =>
      `${all.map((it) => Number(state.holders.includes(it))).join("")} ${state.moving?.write.end ?? ""}`,
    after(step, state) {
      if (state.holders.length === 0 && !state.moving)
        return step.kind === "fault"
          ? []
          : step.kind === "done" && step.node === start
            ? [{ ...state, moving }, state]
            : [state];
      const next = owesNothingAfter(flow, obligation, step, state)
        ? undefined
        : transfer(flow, obligation, step, state);
      if (!next || next.holders.length > 0 || next.moving) return next ? [next] : [];
      return step.unwinding === unwinding ? "found" : [];
    },
  };
}

export function findLeak(flow: Flow, obligation: Obligation, unwinding: boolean): Leak | undefined {
  const graph = obligation.first.is === "moved" ? flow.graphOf(obligation.owner) : undefined;
  if (!graph) return undefined;
  const quest = (trustsCode: boolean): Quest<Holding> =>
    questFor(flow, obligation, sceneOf(flow, graph, obligation, trustsCode), unwinding);
  const likely = findPath(flow, graph, quest(true));
  const certain = likely && findPath(flow, graph, quest(false));
  const { path = [], state, isGuess = false } = certain ?? likely ?? {};
  const [holder, last] = [state?.holders.at(-1), path.at(-1)];
  return holder && last && { path, holder, isOverwritten: !isOutOfScope(last, holder), isGuess: isGuess || !certain };
}

/** Whether every written path finishes the value, whichever way its conditions go. */
export function isAlwaysFinished(flow: Flow, obligation: Obligation): boolean {
  const graph = flow.graphOf(obligation.owner);
  return (
    !!graph && !mayFindPath(flow, graph, questFor(flow, obligation, sceneOf(flow, graph, obligation, false), false))
  );
}
