// Where a value is used although, on every path, a finisher has returned.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { flowAround, isOutOfScope, type Flow } from "../../flow/graph";
import { valuesPutIn } from "../../flow/reads";
import { branchAround } from "../../flow/regions";
import type { Step } from "../../flow/step";
import { leapsIn } from "../../flow/stretches";
import { markedValueOf } from "../../specs/owed-values";
import { ANY_NAME } from "../../specs/protocols";
import { kindOfVariable } from "../../syntax/declarations";
import {
  calleeOf,
  callOf,
  isAccess,
  isInvocation,
  lastNameOf,
  withWrappers,
  type Invocation,
} from "../../syntax/expressions";
import { append } from "../../syntax/memo";
import type { Binding } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { within } from "../../syntax/walk";
import { mayBePromise } from "../../types/shapes";
import type { Obligation } from "../obligation";
import { ends } from "../tracking/effects";
import { roleOf } from "./oracle";

/** `finishing` lasts until the finisher's promise has been awaited. `unknown` follows a hand-on, or a finisher that failed. */
type Phase = "open" | "finishing" | "finished" | "unknown";

export interface LateUse {
  call: Invocation;
  isFinisher: boolean;
  /** One of the calls that finished the value. */
  finisher: ts.Node;
  /** Whether it rests on following the value further than a mark promises. */
  isGuess: boolean;
}

/** The method that is called on a mention, or else the call that finishes it. */
function callAt(ts: TypeScript, { uses }: Obligation, mention: ts.Node): Invocation | undefined {
  const { parent } = withWrappers(ts, mention);
  const effect = uses.get(mention)?.effect;
  return (
    (isAccess(ts, parent) ? callOf(ts, parent) : undefined) ?? (effect?.is === "released" ? effect.call : undefined)
  );
}

/** Whether `node` stands in a branch that asks the value for its state first. */
function isAskedFirst(flow: Flow, obligation: Obligation, node: ts.Node): boolean {
  const { ts } = flow;
  const branch = branchAround(ts, node, obligation.start);
  if (!branch) return false;
  const asks = (it: ts.Node): boolean =>
    roleOf(flow, obligation, callOf(ts, it.parent) ?? (isInvocation(ts, it.parent) ? it.parent : it)) === "state";
  const before = within(obligation.landmarks, { pos: branch.parent.pos, end: branch.pos });
  return before.some(asks) || isAskedFirst(flow, obligation, branch.parent);
}

/** Whether the method that is called on `mention` opens the value again. */
function reopens(context: ProgramContext, obligation: Obligation, mention: ts.Node): boolean {
  const call = callAt(context.ts, obligation, mention);
  const begun = call && markedValueOf(context, call);
  return !!begun?.isOnReceiver && begun.finishers.some((name) => obligation.value.finishers.includes(name));
}

function phaseAfter(
  context: ProgramContext,
  obligation: Obligation,
  finishers: Set<ts.Node>,
  { kind, node }: Step,
  phase: Phase,
): Phase {
  const { ts } = context;
  const effect = kind === "done" ? obligation.uses.get(node)?.effect : undefined;
  if (effect && phase === "finished" && reopens(context, obligation, node)) return "open";
  if (phase === "finished" || phase === "unknown") return phase;
  if (phase === "finishing")
    return kind === "throws" ? "unknown" : kind === "done" && ts.isAwaitExpression(node) ? "finished" : phase;
  if (kind === "done" && finishers.has(node)) {
    const { parent } = withWrappers(ts, node);
    if (ts.isAwaitExpression(parent)) return "finishing";
    return mayBePromise(context, node) && !ts.isExpressionStatement(parent) ? "unknown" : "finished";
  }
  return effect && ends(effect) && !(effect.is === "released" && effect.call) ? "unknown" : phase;
}

/** The phases that the value may be in at each of its mentions. A path that cannot be taken only adds to them. */
function phasesAtUses(
  context: ProgramContext,
  obligation: Obligation,
  holder: Binding,
  finishers: Set<ts.Node>,
): Map<ts.Node, Phase[]> {
  const { start, owner, first, uses, landmarks } = obligation;
  const flow = flowAround(context, start);
  const graph = flow.graphOf(owner);
  if (!graph) return new Map();
  const leap = leapsIn(flow, graph, "uncaught", landmarks, start);
  const written = first.is === "moved" ? first.write : start;
  const roots = context.ts.isParameter(start) ? [graph.entry] : graph.after(written).flatMap((it) => it.next());
  const queue = roots.map((step): [Step, Phase] => [step, "open"]);
  const [seen, found] = [new Map<Step, Phase[]>(), new Map<ts.Node, Phase[]>()];
  for (const [step, phase] of queue) {
    if (
      seen.get(step)?.includes(phase) ||
      isOutOfScope(step, holder) ||
      (step.kind === "done" && step.node === written)
    )
      continue;
    append(seen, step, phase);
    if (step.kind === "done" && uses.has(step.node)) append(found, step.node, phase);
    const after = phaseAfter(context, obligation, finishers, step, phase);
    for (const next of step.next()) queue.push([leap(next), after]);
  }
  return found;
}

/** The first variable that holds the value, if each of its holders holds this value and no other. */
function soleHolderOf(flow: Flow, { holders, overwrites, start }: Obligation): Binding | undefined {
  const { ts } = flow;
  const roots = [...holders].flatMap(([root, path]) => (root === "this" || path.length > 0 ? [] : root));
  const [first, ...others] = roots;
  if (!first || roots.length < holders.size || overwrites.length > 1) return undefined;
  const values = valuesPutIn(flow, first);
  const isAlone = values.length <= (ts.isParameter(start) ? 0 : 1) && !values.some((it) => branchAround(ts, start, it));
  const isAlias = (it: Binding): boolean => {
    const [value, another] = valuesPutIn(flow, it);
    return !!value && !another && kindOfVariable(ts, it.name) === "const" && ts.isIdentifier(value);
  };
  return isAlone && others.every(isAlias) ? first : undefined;
}

export function lateUsesOf(context: ProgramContext, obligation: Obligation): LateUse[] {
  const { ts } = context;
  const { value, uses, holders, start } = obligation;
  const { afterwards = [] } = value.protocol;
  const flow = flowAround(context, start);
  const holder = value.isOnReceiver || afterwards.includes(ANY_NAME) ? undefined : soleHolderOf(flow, obligation);
  if (!holder) return [];
  const effects = [...uses.values()].map(({ effect }) => effect);
  const finishers = new Set<ts.Node>(effects.flatMap((effect) => (effect.is === "released" && effect.call) || []));
  if (finishers.size === 0) return [];
  const isGuess = holders.size > 1 || effects.some((it) => it.isGuess);
  return [...phasesAtUses(context, obligation, holder, finishers)].flatMap(([node, phases]) => {
    const call = callAt(ts, obligation, node);
    if (!call || phases.some((it) => it !== "finished") || isAskedFirst(flow, obligation, node)) return [];
    const isFinisher = finishers.has(call);
    const isFine =
      afterwards.includes(lastNameOf(ts, calleeOf(ts, call)) ?? "") ||
      reopens(context, obligation, node) ||
      (!isFinisher && roleOf(flow, obligation, call) === "state");
    const earlier =
      [...finishers].findLast((it) => it !== call && it.pos < call.pos) ?? [...finishers].find((it) => it !== call);
    return isFine || !earlier ? [] : { call, isFinisher, finisher: earlier, isGuess };
  });
}
