import type ts from "typescript";
import type { Invocation } from "./expressions";
import { append, perFile } from "./memo";
import { mayHoldGuards } from "./tag-names";
import type { TypeScript } from "./typescript";
import { walk } from "./walk";

/** The nodes that rules start from, in source order. One walk finds them all. */
export interface Nodes {
  /** In a file with no guard, this leaves out the types that have no `typeof` in them, and so name no value. */
  identifiers: Map<string, ts.Identifier[]>;
  /** Expressions whose value goes nowhere: statements, the left of a comma, and the outer parts of a `for` header. */
  dropped: ts.Expression[];
  /** The operands of `void`. */
  voided: ts.Expression[];
  awaits: ts.AwaitExpression[];
  invocations: Invocation[];
  variables: ts.VariableDeclaration[];
  assignments: ts.BinaryExpression[];
  functions: ts.FunctionLikeDeclaration[];
  /** Values given to a property or a JSX attribute. */
  propertyValues: ts.Expression[];
  labels: ts.LabeledStatement[];
  jsx: ts.Node[];
}

export const fileMayHoldGuards = perFile((_, { text }) => mayHoldGuards(text));

/** Much of a file may be types, which only the lowering looks into. The test must be given nodes in source order. */
function createTypeTest(ts: TypeScript, file: ts.SourceFile): (node: ts.Node) => boolean {
  if (fileMayHoldGuards(ts, file)) return () => false;
  const { FirstTypeNode, LastTypeNode, InterfaceDeclaration, TypeParameter } = ts.SyntaxKind;
  let nextTypeof = file.text.indexOf("typeof");
  return (node) => {
    const { kind } = node;
    if ((kind < FirstTypeNode || kind > LastTypeNode) && kind !== TypeParameter && kind !== InterfaceDeclaration)
      return false;
    if (nextTypeof >= 0 && nextTypeof < node.pos) nextTypeof = file.text.indexOf("typeof", node.pos);
    return nextTypeof < 0 || nextTypeof >= node.end;
  };
}

export const nodesOf = perFile((ts, file): Nodes => {
  const nodes: Nodes = {
    identifiers: new Map(),
    dropped: [],
    voided: [],
    awaits: [],
    invocations: [],
    variables: [],
    assignments: [],
    functions: [],
    propertyValues: [],
    labels: [],
    jsx: [],
  };
  const Kind = ts.SyntaxKind;
  const collectors: ((node: never) => unknown)[] = [];
  const on = <Node extends ts.Node>(kinds: Node["kind"][], collect: (node: Node) => unknown): void => {
    for (const kind of kinds) collectors[kind] = collect;
  };
  on<ts.Identifier>([Kind.Identifier], (node) => append(nodes.identifiers, node.text, node));
  on<ts.ExpressionStatement>([Kind.ExpressionStatement], (node) => nodes.dropped.push(node.expression));
  on<Invocation>([Kind.CallExpression, Kind.NewExpression, Kind.TaggedTemplateExpression], (node) =>
    nodes.invocations.push(node),
  );
  on<ts.VoidExpression>([Kind.VoidExpression], (node) => nodes.voided.push(node.expression));
  on<ts.AwaitExpression>([Kind.AwaitExpression], (node) => nodes.awaits.push(node));
  on<ts.VariableDeclaration>([Kind.VariableDeclaration], (node) => nodes.variables.push(node));
  on<ts.LabeledStatement>([Kind.LabeledStatement], (node) => nodes.labels.push(node));
  on<ts.PropertyAssignment | ts.PropertyDeclaration>(
    [Kind.PropertyAssignment, Kind.PropertyDeclaration],
    (node) => node.initializer && nodes.propertyValues.push(node.initializer),
  );
  on<ts.ShorthandPropertyAssignment>([Kind.ShorthandPropertyAssignment], (node) =>
    nodes.propertyValues.push(node.name),
  );
  on([Kind.JsxOpeningElement, Kind.JsxSelfClosingElement, Kind.JsxOpeningFragment], (node) => nodes.jsx.push(node));
  on<ts.JsxExpression>([Kind.JsxExpression], (node) => node.expression && nodes.propertyValues.push(node.expression));
  on<ts.FunctionLikeDeclaration>(
    [
      Kind.FunctionDeclaration,
      Kind.FunctionExpression,
      Kind.ArrowFunction,
      Kind.MethodDeclaration,
      Kind.Constructor,
      Kind.GetAccessor,
      Kind.SetAccessor,
    ],
    (node) => node.body && nodes.functions.push(node),
  );
  on<ts.BinaryExpression>([Kind.BinaryExpression], (node) => {
    if (node.operatorToken.kind === Kind.CommaToken) nodes.dropped.push(node.left);
    else if (node.operatorToken.kind === Kind.EqualsToken) nodes.assignments.push(node);
  });
  on<ts.ForStatement>([Kind.ForStatement], ({ initializer, incrementor }) => {
    if (initializer && !ts.isVariableDeclarationList(initializer)) nodes.dropped.push(initializer);
    if (incrementor) nodes.dropped.push(incrementor);
  });
  // Each collector is filed under the kinds that it takes. A table is much faster here than a chain of tests.
  const namesNoValue = createTypeTest(ts, file);
  walk(ts, file, (node) => {
    if (namesNoValue(node)) return false;
    collectors[node.kind]?.(node as never);
    return true;
  });
  return nodes;
});
