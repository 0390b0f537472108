// Where a value is used although, on every path, a finisher has returned.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { flowAround, isOutOfScope, type Flow } from "../../flow/graph";
import { valuesPutIn } from "../../flow/reads";
import { branchAround } from "../../flow/regions";
import type { Step } from "../../flow/step";
import { leapsIn } from "../../flow/stretches";
import { mayRunAfter } from "../../prefilter/starts";
import { calleeOf, callOf, isAccess, isInvocation, lastNameOf, withWrappers } from "../../syntax/expressions";
import { append } from "../../syntax/memo";
import type { Binding } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { contains } from "../../syntax/walk";
import { mayBePromise } from "../../types/shapes";
import { placesOf, type Obligation } from "../obligation";
import { roleOf } from "./oracle";

/** `finishing` lasts until the finisher's promise has been awaited. `unknown` follows a hand-on, or a finisher that failed. */
type Phase = "open" | "finishing" | "finished" | "unknown";

export interface LateUse {
  call: ts.CallExpression;
  isFinisher: boolean;
  /** One of the calls that finished the value. */
  finisher: ts.Node;
}

/** The method that is called on a mention, or else the call that finishes it. */
function callAt(ts: TypeScript, { uses }: Obligation, mention: ts.Node): ts.CallExpression | undefined {
  const { parent } = withWrappers(ts, mention);
  const fate = uses.get(mention)?.fate;
  return (isAccess(ts, parent) ? callOf(ts, parent) : undefined) ?? (fate?.is === "ended" ? fate.call : undefined);
}

/** Whether `node` stands in a branch that asks the value for its state first. */
function isAskedFirst(flow: Flow, obligation: Obligation, node: ts.Node): boolean {
  const { ts } = flow;
  const branch = branchAround(ts, node, obligation.start);
  if (!branch) return false;
  const asks = (it: ts.Node): boolean =>
    it.end <= branch.pos &&
    contains(branch.parent, it) &&
    roleOf(flow, obligation, callOf(ts, it.parent) ?? (isInvocation(ts, it.parent) ? it.parent : it)) === "state";
  return [...obligation.uses.keys()].some(asks) || isAskedFirst(flow, obligation, branch.parent);
}

function phaseAfter(
  context: ProgramContext,
  { uses }: Obligation,
  finishers: Set<ts.Node>,
  { kind, node }: Step,
  phase: Phase,
): Phase {
  const { ts } = context;
  if (phase === "finished" || phase === "unknown") return phase;
  if (phase === "finishing")
    return kind === "throws" ? "unknown" : kind === "done" && ts.isAwaitExpression(node) ? "finished" : phase;
  if (kind !== "done") return phase;
  if (finishers.has(node)) {
    const { parent } = withWrappers(ts, node);
    if (ts.isAwaitExpression(parent)) return "finishing";
    return mayBePromise(context, node) && !ts.isExpressionStatement(parent) ? "unknown" : "finished";
  }
  const fate = uses.get(node)?.fate;
  return fate && fate.is !== "kept" && !(fate.is === "ended" && fate.call) ? "unknown" : phase;
}

/** The phases that the value may be in at each of its mentions. A path that cannot be taken only adds to them. */
function phasesAtUses(
  context: ProgramContext,
  obligation: Obligation,
  holder: Binding,
  finishers: Set<ts.Node>,
): Map<ts.Node, Phase[]> {
  const { start, owner, first, uses } = obligation;
  const flow = flowAround(context, start);
  const graph = flow.graphOf(owner);
  if (!graph) return new Map();
  const leap = leapsIn(flow, graph, "uncaught", placesOf(flow, obligation));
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

export function lateUsesOf(context: ProgramContext, obligation: Obligation): LateUse[] {
  const { ts } = context;
  const { duty, uses, holders, start } = obligation;
  const { afterwards = [] } = duty.ways;
  const [holder, another] = holders;
  const flow = flowAround(context, start);
  const finishers = new Set<ts.Node>(
    [...uses.values()].flatMap(({ fate }) => (fate.is === "ended" && fate.call) || []),
  );
  const [finisher] = finishers;
  if (!holder || another || !finisher || duty.isOnReceiver || afterwards.includes("*")) return [];
  const calls = [...uses.keys()].flatMap((node) => callAt(ts, obligation, node) ?? []);
  if (!calls.some((call) => mayRunAfter(context, call, finishers))) return [];
  // The variable must hold this value and no other.
  const values = valuesPutIn(flow, holder);
  if (values.length > (ts.isParameter(start) ? 0 : 1) || values.some((it) => branchAround(ts, start, it))) return [];
  return [...phasesAtUses(context, obligation, holder, finishers)].flatMap(([node, phases]) => {
    const call = callAt(ts, obligation, node);
    if (!call || phases.some((it) => it !== "finished") || isAskedFirst(flow, obligation, node)) return [];
    const isFinisher = finishers.has(call);
    const isFine =
      afterwards.includes(lastNameOf(ts, calleeOf(ts, call)) ?? "") ||
      (!isFinisher && roleOf(flow, obligation, call) === "state");
    const earlier =
      [...finishers].findLast((it) => it !== call && it.pos < call.pos) ?? [...finishers].find((it) => it !== call);
    return isFine || !earlier ? [] : { call, isFinisher, finisher: earlier };
  });
}
