import type ts from "typescript";
import { isPlainAssignment } from "../syntax/expressions";
import { isInType, isWritten, type Binding } from "../syntax/scopes";
import { contains } from "../syntax/walk";
import { neverReturns } from "../types/calls";
import { isOutOfScope, writtenBy, type Flow, type Graph } from "./graph";
import type { Step } from "./step";

/** Whether some path may read what `write` puts in `variable`. True too when that cannot be told. */
export function mayBeRead(flow: Flow, variable: Binding, write: ts.Node): boolean {
  const { ts, scopes } = flow;
  const owner = flow.ownerOf(write);
  const mentions = scopes.referencesTo(variable);
  const reads = new Set<ts.Node>(mentions.filter((it) => !(isPlainAssignment(ts, it.parent) && it.parent.left === it)));
  if (reads.size === 0) return false;
  const isOnlyWrite = reads.size === mentions.length && variable.declarations.length === 1;
  const isTimeless = (it: ts.Identifier): boolean =>
    isInType(ts, it) ||
    ts.isExportSpecifier(it.parent) ||
    flow.ownerOf(it) !== owner ||
    !!ts.findAncestor(it, (node) => (node === owner ? "quit" : ts.isClassLike(node)));
  if (isOnlyWrite || mentions.some((it) => reads.has(it) && isTimeless(it))) return true;
  return mayReach(flow, variable, write, reads);
}

/** Whether `read` follows with no jump and no other write in between, which needs no graph to see. */
function plainlyLeadsTo({ ts, scopes }: Flow, variable: Binding, write: ts.Node, read: ts.Node): boolean {
  if (read.pos < write.end) return false;
  const around = ts.findAncestor(write, (it) => contains(it, read));
  const jumps = (it: ts.Node | undefined): boolean =>
    !!it && (ts.isReturnStatement(it) || ts.isThrowStatement(it) || ts.isBreakOrContinueStatement(it));
  const leaves = ts.findAncestor(write, (it) =>
    it === around ? "quit" : ts.isBlock(it) && jumps(it.statements.at(-1)),
  );
  const isOverwrite = (it: ts.Node): boolean => it.pos >= write.end && it.end <= read.pos && isWritten(ts, it);
  return !!around && ts.isBlock(around) && !leaves && !scopes.referencesTo(variable).some(isOverwrite);
}

/** The steps, last first, from `write` to one of `reads`. None where the graph does not come to `write`, and nothing if there is no way. */
function wayToRead(
  flow: Flow,
  graph: Graph | undefined,
  variable: Binding,
  write: ts.Node,
  reads: Set<ts.Node>,
): Step[] | undefined {
  const firsts = graph?.after(write).flatMap((step) => step.next()) ?? [];
  const cameFrom = new Map(firsts.map((step): [Step, Step | undefined] => [step, undefined]));
  for (const step of cameFrom.keys()) {
    if (step.kind === "done" && reads.has(step.node)) {
      const way: Step[] = [];
      for (let it: Step | undefined = step; it; it = cameFrom.get(it)) way.push(it);
      return way;
    }
    if (!isOutOfScope(step, variable) && !(step.kind === "done" && writtenBy(flow, step.node) === variable))
      for (const next of step.next()) if (!cameFrom.has(next)) cameFrom.set(next, step);
  }
  return firsts.length === 0 ? [] : undefined;
}

/** Whether some path from `write` comes to one of `reads` before the variable is given another value. */
export function mayReach(flow: Flow, variable: Binding, write: ts.Node, reads: Set<ts.Node>): boolean {
  const { ts, checking } = flow;
  if ([...reads].some((read) => plainlyLeadsTo(flow, variable, write, read))) return true;
  const owner = flow.ownerOf(write);
  // The real graph asks about every call in the function, and a way in the sketch only about its own.
  const sketched = wayToRead(
    flow,
    checking.shortcuts === "none" ? undefined : flow.sketchOf(owner),
    variable,
    write,
    reads,
  );
  const isClear = ({ node }: Step): boolean => !ts.isCallExpression(node) || !neverReturns(checking, node);
  const passed = sketched?.filter(({ kind }) => kind === "done");
  return (!!passed?.length && passed.every(isClear)) || !!wayToRead(flow, flow.graphOf(owner), variable, write, reads);
}

/** The initialiser of a variable, and all that is assigned to it. */
export function valuesPutIn({ ts, scopes }: Flow, variable: Binding): ts.Expression[] {
  const declaration = variable.name.parent;
  const first = ts.isVariableDeclaration(declaration) && declaration.initializer ? [declaration.initializer] : [];
  const writes = scopes.referencesTo(variable).filter((it) => isWritten(ts, it));
  return [...first, ...writes.flatMap(({ parent }) => (ts.isBinaryExpression(parent) ? [parent.right] : []))];
}
