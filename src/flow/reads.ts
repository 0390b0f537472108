import type ts from "typescript";
import { quickly } from "../prefilter/shortcut";
import { isPlainAssignment } from "../syntax/expressions";
import { isJump } from "../syntax/jumps";
import { memoize, perObject } from "../syntax/memo";
import { isInType, isWritten, type Binding } from "../syntax/scopes";
import { contains, indexAt } from "../syntax/walk";
import { neverReturns } from "../types/calls";
import { isOutOfScope, writtenBy, type Flow, type Graph } from "./graph";
import type { Step } from "./step";

/** For one variable and its reads: whether some path from a write comes to a read before the variable is given another value. */
export type Reaches = (write: ts.Node) => boolean;

function liveWritesOf(flow: Flow, variable: Binding): Reaches {
  const { ts, scopes } = flow;
  const owner = flow.ownerOf(variable.name);
  const mentions = scopes.referencesTo(variable);
  const reads = mentions.filter((it) => !(isPlainAssignment(ts, it.parent) && it.parent.left === it));
  if (reads.length === 0) return () => false;
  const isOnlyWrite = reads.length === mentions.length && variable.declarations.length === 1;
  const isTimeless = (it: ts.Identifier): boolean =>
    isInType(ts, it) ||
    ts.isExportSpecifier(it.parent) ||
    flow.ownerOf(it) !== owner ||
    !!ts.findAncestor(it, (node) => (node === owner ? "quit" : ts.isClassLike(node)));
  return isOnlyWrite || reads.some(isTimeless) ? () => true : reachesOf(flow, variable, reads);
}

const liveWritesIn = perObject((flow: Flow) => memoize((variable: Binding) => liveWritesOf(flow, variable)));

/** Whether some path may read what `write` puts in the local `variable`. True too when that cannot be told. */
export function mayBeRead(flow: Flow, variable: Binding, write: ts.Node): boolean {
  return !!liveWritesIn(flow)(variable)?.(write);
}

/** Whether `read` follows with no jump in between, which needs no graph to see. */
function plainlyLeadsTo({ ts }: Flow, write: ts.Node, read: ts.Node): boolean {
  const around = ts.findAncestor(write, (it) => contains(it, read));
  const leaves = ts.findAncestor(write, (it) =>
    it === around ? "quit" : ts.isBlock(it) && isJump(ts, it.statements.at(-1)),
  );
  return !!around && ts.isBlock(around) && !leaves;
}

/** `reads` are in source order. What one search learns of a step serves all later ones, so many writes cost little more than one. */
export function reachesOf(flow: Flow, variable: Binding, reads: readonly ts.Node[]): Reaches {
  const { ts, checking, scopes } = flow;
  const overwrites = scopes.referencesTo(variable).filter((it) => isWritten(ts, it));
  const isRead = new Set(reads);
  const leadsToRead = new Map<Step, boolean>();
  const isClear = ({ kind, node }: Step): boolean =>
    kind !== "done" || !ts.isCallExpression(node) || !neverReturns(checking, node);

  function findsWay(firsts: Step[], isPassable: (step: Step) => boolean): boolean {
    const cameFrom = new Map(firsts.map((step): [Step, Step | undefined] => [step, undefined]));
    for (const step of cameFrom.keys()) {
      const known = (step.kind === "done" && isRead.has(step.node)) || leadsToRead.get(step);
      if (known) {
        const way: Step[] = [];
        for (let it: Step | undefined = step; it; it = cameFrom.get(it)) way.push(it);
        if (!way.every(isPassable)) return false;
        for (const it of way) leadsToRead.set(it, true);
        return true;
      }
      const isLost = isOutOfScope(step, variable) || (step.kind === "done" && writtenBy(flow, step.node) === variable);
      if (known === undefined && !isLost)
        for (const next of step.next()) if (!cameFrom.has(next)) cameFrom.set(next, step);
    }
    for (const step of cameFrom.keys()) leadsToRead.set(step, false);
    return false;
  }

  return (write) => {
    const [read, overwrite] = [reads, overwrites].map((nodes) => nodes[indexAt(nodes, write.end)]);
    if (read && !(overwrite && overwrite.end <= read.pos) && plainlyLeadsTo(flow, write, read)) return true;
    const owner = flow.ownerOf(write);
    const stepsAfterIn = (graph: Graph | undefined): Step[] => graph?.after(write).flatMap((it) => it.next()) ?? [];
    // The real graph asks about every call in the function, and a way in the sketch only about its own.
    if (quickly(checking, () => findsWay(stepsAfterIn(flow.sketchOf(owner)), isClear))) return true;
    const firsts = stepsAfterIn(flow.graphOf(owner));
    return firsts.length === 0 || findsWay(firsts, () => true);
  };
}

/** The initialiser of a variable, and all that is assigned to it. */
export function valuesPutIn({ ts, scopes }: Flow, variable: Binding): ts.Expression[] {
  const declaration = variable.name.parent;
  const first = ts.isVariableDeclaration(declaration) && declaration.initializer ? [declaration.initializer] : [];
  const writes = scopes.referencesTo(variable).filter((it) => isWritten(ts, it));
  return [...first, ...writes.flatMap(({ parent }) => (ts.isBinaryExpression(parent) ? [parent.right] : []))];
}
