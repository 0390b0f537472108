import type ts from "typescript";
import type { ProgramContext } from "../context";
import { MAY_DISCARD } from "../specs/mark";
import { ownVerdictOf } from "../specs/verdicts";
import { nameOf } from "../syntax/expressions";
import { firstDefined } from "../syntax/memo";
import type { Declared } from "../types/calls";
import { perProgram } from "../types/checking";
import { mayBePromise, type Wrapper } from "../types/shapes";
import { declarationsAt } from "../types/symbols";
import type { Why } from "./reason";

const WRAPPERS = new Map<string, Wrapper>([
  ["Promise", "promise"],
  ["PromiseLike", "promise"],
  ["Array", "array"],
  ["ReadonlyArray", "array"],
]);

function innerNodesOf(context: ProgramContext, node: ts.Node): { inner: readonly ts.Node[]; wrapper?: Wrapper } {
  const { ts } = context;
  if (ts.isUnionTypeNode(node)) return { inner: node.types };
  if (ts.isArrayTypeNode(node)) return { inner: [node.elementType], wrapper: "array" };
  if (ts.isTupleTypeNode(node)) return { inner: node.elements, wrapper: "array" };
  const isTransparent =
    ts.isParenthesizedTypeNode(node) ||
    ts.isNamedTupleMember(node) ||
    ts.isOptionalTypeNode(node) ||
    ts.isTypeAliasDeclaration(node);
  if (isTransparent || (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword))
    return { inner: [node.type] };
  if (!ts.isTypeReferenceNode(node) && !ts.isImportTypeNode(node)) return { inner: [] };
  const name = ts.isTypeReferenceNode(node) ? node.typeName : node.qualifier;
  const declarations = name ? declarationsAt(context, name) : [];
  const wrapper = firstDefined(declarations.filter(ts.isInterfaceDeclaration), (it) =>
    WRAPPERS.get(nameOf(ts, it) ?? ""),
  );
  return wrapper
    ? { inner: node.typeArguments ?? [], wrapper }
    : { inner: declarations.filter(ts.isTypeAliasDeclaration) };
}

/** For what the checker's type forgets: an alias of a primitive, or of a union that was flattened. */
export function whyOfWritten(context: ProgramContext, root: ts.TypeNode, isAwaited: boolean): Why | undefined {
  const paths = new Map<ts.Node, Wrapper[]>([[root, []]]);
  for (const [node, path] of paths) {
    const verdict = context.ts.isTypeAliasDeclaration(node) ? ownVerdictOf(context, node) : undefined;
    if (verdict === MAY_DISCARD) continue;
    const isAwaitedHere = isAwaited && path.length === 0;
    // Awaiting a marked promise uses it.
    if (verdict && !(isAwaitedHere && mayBePromise(context, node))) return { mark: verdict, on: "type", path };
    const { inner, wrapper } = innerNodesOf(context, node);
    const innerPath = wrapper && !(isAwaitedHere && wrapper === "promise") ? [...path, wrapper] : path;
    for (const next of inner) if (!paths.has(next)) paths.set(next, innerPath);
  }
  return undefined;
}

const whyOfReturned = perProgram((context: ProgramContext, written: ts.TypeNode) =>
  whyOfWritten(context, written, false),
);
const whyOfAwaited = perProgram((context: ProgramContext, written: ts.TypeNode) =>
  whyOfWritten(context, written, true),
);

/** The mark on the type that a signature is written to return. */
export function whyOfWrittenResult(
  context: ProgramContext,
  declaration: Declared | undefined,
  isAwaited: boolean,
): Why | undefined {
  const written = declaration?.type;
  if (!written || !context.ts.isTypeNode(written)) return undefined;
  return isAwaited ? whyOfAwaited(context, written) : whyOfReturned(context, written);
}

/** The tuples that a signature is written to return or to promise. */
export function writtenTuplesOf(context: ProgramContext, declaration: Declared | undefined): ts.TupleTypeNode[] {
  const nodes = new Set<ts.Node>(declaration?.type ? [declaration.type] : []);
  for (const node of nodes) {
    const { inner, wrapper } = innerNodesOf(context, node);
    if (wrapper !== "array") for (const next of inner) nodes.add(next);
  }
  return [...nodes].filter(context.ts.isTupleTypeNode);
}
