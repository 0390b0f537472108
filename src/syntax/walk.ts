import type ts from "typescript";
import { isSelf } from "./expressions";
import type { TypeScript } from "./typescript";

export function childrenOf(ts: TypeScript, node: ts.Node): ts.Node[] {
  const children: ts.Node[] = [];
  ts.forEachChild(node, (child) => void children.push(child));
  return children;
}

const MAX_RECURSION = 200;

/**
 * Visits `root` and all below it in source order; `visit` returns false to pass over a node's children.
 * Recursion is quickest, but the parser accepts expressions far deeper than the call stack allows, so past
 * some depth it keeps its own stack.
 */
export function walk(ts: TypeScript, root: ts.Node, visit: (node: ts.Node) => boolean | undefined): void {
  const {
    forEachChild,
    SyntaxKind: { FirstNode },
  } = ts;
  let depth = 0;
  function descend(node: ts.Node): void {
    if (visit(node) === false || node.kind < FirstNode) return;
    if (++depth < MAX_RECURSION) forEachChild(node, descend);
    else {
      const pending = childrenOf(ts, node).reverse();
      for (let next = pending.pop(); next; next = pending.pop())
        if (visit(next) !== false) for (const child of childrenOf(ts, next).reverse()) pending.push(child);
    }
    depth--;
  }
  descend(root);
}

/** Whether the code below `node` runs at another time than the code around it. */
export function runsApart(ts: TypeScript, node: ts.Node): boolean {
  return ts.isFunctionLike(node) || ts.isClassStaticBlockDeclaration(node) || ts.isPropertyDeclaration(node);
}

/** Whether `part` of a member runs with the code around the member, as a computed key and a decorator do. */
function runsOutside(ts: TypeScript, part: ts.Node): boolean {
  return ts.isComputedPropertyName(part) || ts.isDecorator(part);
}

/** The nodes at or below `root` that pass `test`, without those of nested functions. */
export function findOwn<Found extends ts.Node>(
  ts: TypeScript,
  root: ts.Node,
  test: (node: ts.Node) => node is Found,
): Found[] {
  const found: Found[] = [];
  const visit = (node: ts.Node): boolean => {
    if (test(node)) found.push(node);
    if (!runsApart(ts, node)) return true;
    for (const part of childrenOf(ts, node)) if (runsOutside(ts, part)) walk(ts, part, visit);
    return false;
  };
  walk(ts, root, visit);
  return found;
}

export function someBelow(ts: TypeScript, root: ts.Node, test: (node: ts.Node) => boolean): boolean {
  let found = false;
  walk(ts, root, (node) => !(found ||= test(node)));
  return found;
}

/** The function, static block, field, namespace or file that `node` runs as a part of. */
export function ownerOf(ts: TypeScript, node: ts.Node): ts.Node {
  for (let inner = node; ; inner = inner.parent) {
    const { parent } = inner;
    if ((runsApart(ts, parent) && !runsOutside(ts, inner)) || ts.isModuleBlock(parent) || ts.isSourceFile(parent))
      return parent;
  }
}

export function contains(outer: ts.TextRange, inner: ts.TextRange): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end;
}

/** The index of the first of `nodes` that ends after `position`. */
export function indexAt(nodes: readonly { end: number }[], position: number): number {
  let low = 0;
  for (let high = nodes.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((nodes[middle]?.end ?? 0) <= position) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Those of `nodes`, which are in source order and do not nest, that stand in `outer`. */
export function within<Node extends ts.Node>(nodes: readonly Node[], outer: ts.TextRange): Node[] {
  return nodes.slice(indexAt(nodes, outer.pos), indexAt(nodes, outer.end));
}

/** The mentions of a function's own `this` and `super`, also in its arrows. */
export function findOwnSelves(ts: TypeScript, owner: ts.Node): ts.Node[] {
  const found: ts.Node[] = [];
  walk(ts, owner, (node) => {
    if (isSelf(ts, node)) found.push(node);
    return node === owner || ts.isArrowFunction(node) || !runsApart(ts, node);
  });
  return found;
}
