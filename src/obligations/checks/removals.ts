// A removal of a listener that can match nothing, and a clean-up that adds the listener again.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { keyOf } from "../../flow/claims";
import { flowAround } from "../../flow/graph";
import { endsComponent, mayOnlyPause, removesListeners, tearsDown } from "../../specs/guesses";
import { entryCalledBy, isGlobal, lifetimeEntriesIn, type StopEntry } from "../../specs/lifetimes";
import { bodyCalledBy } from "../../summaries/bodies";
import { namesIn } from "../../summaries/reach";
import { calleeOf, callOf, isAccess, isInvocation, lastNameOf, withWrappers } from "../../syntax/expressions";
import { subjectOf } from "../../syntax/holders";
import { nodesOf } from "../../syntax/nodes";
import { placeAt } from "../../syntax/places";
import type { TypeScript } from "../../syntax/typescript";
import { ownerOf, within } from "../../syntax/walk";
import {
  differenceOf,
  eventOf,
  isFresh,
  listenerAddedBy,
  listenerAt,
  removalsAmong,
  type Listener,
} from "../lifetimes/listeners";

export interface UnmatchedRemoval {
  removal: Listener;
  fault: "handler" | "target" | "event" | "capture" | "adds";
  /** The adding that it was meant to undo, where that is clear. */
  added?: Listener | undefined;
}

/** The function or class at the top of the file that `node` stands in, or else the file. */
function topAround(ts: TypeScript, node: ts.Node): ts.Node {
  let top: ts.Node = node.getSourceFile();
  ts.findAncestor(node, (it) => {
    if (ts.isClassLike(it) || ts.isFunctionLike(it)) top = it;
    return false;
  });
  return top;
}

function keyOfHandler(context: ProgramContext, { handler, call }: Listener): string | undefined {
  const { ts } = context;
  const place = handler && placeAt(ts, handler);
  return place && `${place.root === "this" ? topAround(ts, call).pos : ""}${keyOf(flowAround(context, call), handler)}`;
}

/** Whether each mention of a handler's name is its declaration, a call of it, or in one of `listeners`, so that nothing else adds it. */
function isOnlyIn(ts: TypeScript, { handler, call }: Listener, listeners: readonly Listener[]): boolean {
  const name = handler && lastNameOf(ts, handler);
  const root = handler && placeAt(ts, handler)?.root;
  // Whoever gave a handler may have added it too, but then this code would not add it itself.
  const isDeclaredHere = root === "this" || (!!root && !ts.findAncestor(root.name, ts.isImportDeclaration));
  const isHarmless = (it: ts.Node): boolean => {
    const whole = isAccess(ts, it.parent) && it.parent.expression !== it ? it.parent : it;
    const { parent } = withWrappers(ts, whole);
    const isPassed = isInvocation(ts, parent)
      ? !callOf(ts, whole)
      : ts.isShorthandPropertyAssignment(parent) || ts.isJsxExpression(parent);
    return !isPassed || listeners.some((listener) => listener.call === parent);
  };
  const scope = root && root !== "this" ? root.scope : topAround(ts, call);
  return isDeclaredHere && within(namesIn(ts, call.getSourceFile()).get(name ?? "") ?? [], scope).every(isHarmless);
}

/** Whether `call` stands in a function that another returns, or in a method that is named like a tear-down. */
function isInCleanUp(ts: TypeScript, call: ts.Node): boolean {
  const owner = ownerOf(ts, call);
  if (ts.isSourceFile(owner)) return false;
  const { parent } = withWrappers(ts, owner);
  const name = ts.isCallExpression(parent) ? lastNameOf(ts, calleeOf(ts, parent)) : subjectOf(ts, owner);
  return (
    ts.isReturnStatement(parent) ||
    (tearsDown(name) && !mayOnlyPause(name)) ||
    endsComponent(name) ||
    removesListeners(name)
  );
}

function faultsOfHandler(context: ProgramContext, adds: Listener[], removals: Listener[]): UnmatchedRemoval[] {
  const { ts } = context;
  const [first] = [...adds, ...removals];
  if (!first || !isOnlyIn(ts, first, [...adds, ...removals])) return [];
  const left = adds.filter((added) => removals.every((removal) => differenceOf(context, added, removal)));
  const idle = removals.filter((removal) => adds.every((added) => differenceOf(context, added, removal)));
  const mismatches = idle.flatMap((removal): UnmatchedRemoval[] => {
    const [added, another] =
      left.length > 1 ? left.filter((it) => eventOf(context, it) === eventOf(context, removal)) : left;
    const fault = added && differenceOf(context, added, removal);
    return fault ? [{ removal, fault, added: another ? undefined : added }] : [];
  });
  const again = left
    .filter(({ call }) => isInCleanUp(ts, call))
    .flatMap((removal): UnmatchedRemoval[] => {
      const isSame = (it: Listener): boolean =>
        it.target?.getText() === removal.target?.getText() && it.event?.getText() === removal.event?.getText();
      const added = left.find((it) => !isInCleanUp(ts, it.call) && isSame(it));
      return added ? [{ removal, fault: "adds", added }] : [];
    });
  return [...mismatches, ...again];
}

/** Listeners of one family are removed by the same methods. */
function familyOf({ removedBy, handler, isAuthored }: StopEntry): string {
  return [removedBy, handler, isAuthored].join();
}

/** Whether `call` is of an emitter that one of `kin` speaks of. A preset knows nothing of the project's own. */
function isDescribedBy(context: ProgramContext, kin: readonly StopEntry[], call: ts.CallExpression): boolean {
  if (!kin[0]?.isAuthored) return !bodyCalledBy(context, call);
  const withRemovers = kin.map((entry) => {
    const names = [entry.name ?? []].flat();
    const removers = names.flatMap((name) => entry.removedBy?.map((it) => name.replace(/[^.]*$/, () => it)) ?? []);
    return { ...entry, name: [...names, ...removers] };
  });
  return !!entryCalledBy(context, withRemovers, call);
}

export function unmatchedRemovalsIn(context: ProgramContext, file: ts.SourceFile): UnmatchedRemoval[] {
  const { ts } = context;
  const { mustStop } = lifetimeEntriesIn(context);
  const families = new Map(
    mustStop.flatMap((entry) => (entry.removedBy && !entry.once ? [[familyOf(entry), entry] as const] : [])),
  );
  const { identifiers } = nodesOf(ts, file);
  const callsOf = (names: readonly string[]): ts.CallExpression[] =>
    names
      .flatMap((name) => identifiers.get(name) ?? [])
      .flatMap((it) => callOf(ts, isAccess(ts, it.parent) && it.parent.expression !== it ? it.parent : it) ?? []);
  const found = [...families].flatMap(([family, entry]) => {
    const kin = mustStop.filter((it) => familyOf(it) === family);
    const names = new Set(kin.flatMap(({ name = [] }) => name).map((it) => it.replace(/.*\./, "")));
    // A function of the project that has the same name may take other arguments.
    const isPlain = ({ call, handler }: Listener): boolean =>
      !!handler && (isAccess(ts, call.expression) || isGlobal(ts, call.expression));
    const adds = callsOf([...names])
      .map((call) => listenerAt(ts, call, entry))
      .filter(isPlain);
    const removals = removalsAmong(ts, callsOf(entry.removedBy ?? []), entry).filter(isPlain);
    const byHandler = new Map<string, { adds: Listener[]; removals: Listener[] }>();
    for (const [side, listeners] of [
      ["adds", adds],
      ["removals", removals],
    ] as const)
      for (const listener of listeners) {
        const key = keyOfHandler(context, listener);
        if (key !== undefined)
          byHandler
            .set(key, byHandler.get(key) ?? { adds: [], removals: [] })
            .get(key)
            ?.[side].push(listener);
      }
    const fresh = removals
      .filter(({ handler }) => isFresh(ts, handler))
      .map((removal): UnmatchedRemoval => ({ removal, fault: "handler" }));
    const faults = [...byHandler.values()].flatMap((it) =>
      it.adds.length + it.removals.length > 1 ? faultsOfHandler(context, it.adds, it.removals) : [],
    );
    return [...fresh, ...faults].filter(
      ({ removal: { call } }) => !!listenerAddedBy(context, call, entry) && isDescribedBy(context, kin, call),
    );
  });
  return found.filter(({ removal }, index) => found.findIndex((it) => it.removal.call === removal.call) === index);
}
