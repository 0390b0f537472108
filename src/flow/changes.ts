// The ways in which a function changes what a condition reads, other than the plain assignments that a path follows.
import type ts from "typescript";
import { runsLate } from "../guards/guard";
import { isAccess, isPlainAssignment, withAwait, withWrappers } from "../syntax/expressions";
import { isWritten } from "../syntax/scopes";
import { contains, runsApart, walk } from "../syntax/walk";
import { isPrimitive } from "../types/values";
import { keyOf } from "./claims";
import type { Change, Flow } from "./graph";
import { alwaysPrecedes, isChoice } from "./regions";

/** The mentions of the variable `root`, or of `this`. */
function mentionsOfRoot({ ts, scopes }: Flow, owner: ts.Node, root: ts.Node): readonly ts.Node[] {
  const binding = ts.isIdentifier(root) ? scopes.bindingOf(root) : undefined;
  if (binding) return scopes.referencesTo(binding);
  const mentions: ts.Node[] = [];
  walk(ts, owner, (node) => {
    if (node.kind === root.kind && node.getText() === root.getText()) mentions.push(node);
    return true;
  });
  return mentions;
}

function changeAt(flow: Flow, mention: ts.Node): Change | undefined {
  const { ts, checking } = flow;
  let node = withWrappers(ts, mention);
  while (isAccess(ts, node.parent) && node.parent.expression === node) node = withWrappers(ts, node.parent);
  const { parent } = node;
  if (flow.handleSetBy(parent)) return { node, how: "assigned" };
  if (isWritten(ts, node)) {
    const isPlain = isPlainAssignment(ts, parent) || (ts.isBinaryExpression(parent) && isChoice(ts, parent));
    return { node, how: isPlain ? "assigned" : "counted" };
  }
  const isForEffect = ts.isCallExpression(parent) && ts.isExpressionStatement(withAwait(ts, parent).parent);
  const isAlias = node === mention && (ts.isVariableDeclaration(parent) || ts.isObjectLiteralElement(parent));
  const isTouched = (isForEffect || isAlias || ts.isDeleteExpression(parent)) && !isPrimitive(checking, mention);
  return isTouched ? { node, how: "touched" } : undefined;
}

/** The changes to the variable `root`, or to `this`, and to their properties. */
export function changesTo(flow: Flow, owner: ts.Node, root: ts.Node): Change[] {
  const key = `${owner.pos} ${owner.end}${keyOf(flow, root)}`;
  const changes = flow.changes.get(key) ?? mentionsOfRoot(flow, owner, root).flatMap((it) => changeAt(flow, it) ?? []);
  flow.changes.set(key, changes);
  return changes;
}

/**
 * Whether `reference` may tell which way the function went since the value was made, in a way that the path does not show.
 * `isConstant` says that the path last assigned it a constant.
 */
export function isChangedUnseen(
  { flow, owner, start }: { flow: Flow; owner: ts.Node; start: ts.Node },
  root: ts.Node,
  reference: ts.Node,
  isConstant: boolean,
): boolean {
  const { ts } = flow;
  const runsLater = !!ts.findAncestor(reference, (it) =>
    contains(it, start) ? "quit" : runsLate(flow.guards, it) || ts.isIterationStatement(it, false),
  );
  const isInGuard = !!ts.findAncestor(reference, (it) => runsLate(flow.guards, it));
  return changesTo(flow, owner, root).some(({ node, how }) => {
    const isOther = how !== "touched" && !keyOf(flow, reference).startsWith(keyOf(flow, node));
    if (isOther || (how === "touched" && reference === root && isConstant)) return false;
    // Another function may run at any time. What a module's other functions do to an object is its state, like any input's.
    if (flow.ownerOf(node) !== owner) return how !== "touched" || (contains(owner, node) && runsApart(ts, owner));
    if (how === "counted") return true;
    if (isConstant) return how === "touched";
    const mayComeBetween = node.pos >= start.end && (node.pos < reference.pos || runsLater || isInGuard);
    return mayComeBetween && !alwaysPrecedes(ts, node, reference);
  });
}
