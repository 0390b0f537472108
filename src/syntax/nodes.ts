import type ts from "typescript";
import type { Invocation } from "./expressions";
import { append, memoize, perFile } from "./memo";
import { mayHoldGuards } from "./tag-names";
import { spellingsOfFile } from "./tags";
import type { TypeScript } from "./typescript";
import { walk } from "./walk";

/** The nodes that rules start from, in source order. One walk finds them all. */
export interface Nodes {
  /** In a file with no guard, this leaves out the types and overloads that have no `typeof` in them, and so name no value. */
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
  classes: ts.ClassLikeDeclaration[];
  /** Values given to a property or a JSX attribute. */
  propertyValues: ts.Expression[];
  /** The values of `return` statements. */
  returned: ts.Expression[];
  labels: ts.LabeledStatement[];
  jsx: ts.Node[];
}

export const fileMayHoldGuards = perFile((ts, file) => mayHoldGuards(file.text, spellingsOfFile(ts, file)));

interface Collecting extends Nodes {
  text: string;
  /** Where the word `typeof` next stands; nothing if every type is to be looked into. */
  nextTypeof: number | undefined;
}

/** Much of a file may be types, which only the lowering looks into. Nodes must come in source order. */
function mayNameValue(type: ts.Node, found: Collecting): boolean {
  if (found.nextTypeof === undefined) return true;
  if (found.nextTypeof >= 0 && found.nextTypeof < type.pos) found.nextTypeof = found.text.indexOf("typeof", type.pos);
  return found.nextTypeof >= 0 && found.nextTypeof < type.end;
}

/** Each stands at the kind of node that it takes, and gives false to pass over its children. A table is much faster than a chain of tests. */
type Collectors = (((node: never, found: Collecting) => unknown) | undefined)[];

const collectorsOf = memoize((ts: TypeScript): Collectors => {
  const Kind = ts.SyntaxKind;
  const collectors: Collectors = new Array<undefined>(Kind.Count).fill(undefined);
  const on = <Node extends ts.Node>(
    kinds: Node["kind"][],
    collect: (node: Node, found: Collecting) => unknown,
  ): void => {
    for (const kind of kinds) collectors[kind] = collect;
  };
  collectors.fill(mayNameValue, Kind.FirstTypeNode, Kind.LastTypeNode + 1);
  on([Kind.TypeParameter, Kind.InterfaceDeclaration], mayNameValue);
  on<ts.Identifier>([Kind.Identifier], (node, found) => append(found.identifiers, node.text, node));
  on<ts.ExpressionStatement>([Kind.ExpressionStatement], (node, found) => found.dropped.push(node.expression));
  on<Invocation>([Kind.CallExpression, Kind.NewExpression, Kind.TaggedTemplateExpression], (node, found) =>
    found.invocations.push(node),
  );
  on<ts.VoidExpression>([Kind.VoidExpression], (node, found) => found.voided.push(node.expression));
  on<ts.AwaitExpression>([Kind.AwaitExpression], (node, found) => found.awaits.push(node));
  on<ts.VariableDeclaration>([Kind.VariableDeclaration], (node, found) => found.variables.push(node));
  on<ts.ReturnStatement>(
    [Kind.ReturnStatement],
    (node, found) => node.expression && found.returned.push(node.expression),
  );
  on<ts.ClassLikeDeclaration>([Kind.ClassDeclaration, Kind.ClassExpression], (node, found) => found.classes.push(node));
  on<ts.LabeledStatement>([Kind.LabeledStatement], (node, found) => found.labels.push(node));
  on<ts.PropertyAssignment | ts.PropertyDeclaration>(
    [Kind.PropertyAssignment, Kind.PropertyDeclaration],
    (node, found) => node.initializer && found.propertyValues.push(node.initializer),
  );
  on<ts.ShorthandPropertyAssignment>([Kind.ShorthandPropertyAssignment], (node, found) =>
    found.propertyValues.push(node.name),
  );
  on([Kind.JsxOpeningElement, Kind.JsxSelfClosingElement, Kind.JsxOpeningFragment], (node, found) =>
    found.jsx.push(node),
  );
  on<ts.JsxExpression>(
    [Kind.JsxExpression],
    (node, found) => node.expression && found.propertyValues.push(node.expression),
  );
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
    // An overload is as good as a type, but for a computed name.
    (node, found) =>
      node.body
        ? found.functions.push(node)
        : node.name?.kind === Kind.ComputedPropertyName || mayNameValue(node, found),
  );
  on<ts.BinaryExpression>([Kind.BinaryExpression], (node, found) => {
    if (node.operatorToken.kind === Kind.CommaToken) found.dropped.push(node.left);
    else if (node.operatorToken.kind === Kind.EqualsToken) found.assignments.push(node);
  });
  on<ts.ForStatement>([Kind.ForStatement], ({ initializer, incrementor }, found) => {
    if (initializer && !ts.isVariableDeclarationList(initializer)) found.dropped.push(initializer);
    if (incrementor) found.dropped.push(incrementor);
  });
  return collectors;
});

export const nodesOf = perFile((ts, file): Nodes => {
  const { text } = file;
  const found: Collecting = {
    identifiers: new Map(),
    dropped: [],
    voided: [],
    awaits: [],
    invocations: [],
    variables: [],
    assignments: [],
    functions: [],
    classes: [],
    propertyValues: [],
    returned: [],
    labels: [],
    jsx: [],
    text,
    nextTypeof: fileMayHoldGuards(ts, file) ? undefined : text.indexOf("typeof"),
  };
  const collectors = collectorsOf(ts) ?? [];
  // The node is of the kind that its collector takes.
  walk(ts, file, (node) => collectors[node.kind]?.(node as never, found) !== false);
  return found;
});
