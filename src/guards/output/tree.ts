// The lowering as a transformer of the compiler's tree.
import type ts from "typescript";
import type { Options } from "../../options/options";
import type { TypeScript } from "../../syntax/typescript";
import { isGuardBlock } from "../guard";
import { lowerStatements } from "../lower/block";
import { flatten, type Code, type Hole } from "../lower/code";
import { planLowering } from "../lower/file";
import { REPLACED } from "../lower/guard";
import { declareHelpers } from "../lower/helpers";
import { replacementOf, unloweredIn, type Lowering } from "../lower/lowering";
import { parseCode, positionOf, type Position } from "./template";
import { commentsOfPlace, hasTrailingTag, statementAfter, withoutBraces, withStatements } from "./tree-comments";

interface Building {
  lowering: Lowering;
  context: ts.TransformationContext;
}

/** Turns `{ a, b: [c = 1] }` as declared into the same as assigned. The names are kept, so that exports follow them. */
function toAssignmentTarget(ts: TypeScript, name: ts.BindingName): ts.Expression {
  const { factory } = ts;
  const withDefault = ({ name: inner, initializer }: ts.BindingElement): ts.Expression =>
    initializer ? factory.createAssignment(toAssignmentTarget(ts, inner), initializer) : toAssignmentTarget(ts, inner);
  if (ts.isIdentifier(name)) return name;
  if (ts.isArrayBindingPattern(name))
    return factory.createArrayLiteralExpression(
      name.elements.map((element) => {
        if (!ts.isBindingElement(element)) return element;
        return element.dotDotDotToken ? factory.createSpreadElement(withDefault(element)) : withDefault(element);
      }),
    );
  return factory.createObjectLiteralExpression(
    name.elements.map((element) => {
      if (element.dotDotDotToken) return factory.createSpreadAssignment(withDefault(element));
      const key = element.propertyName ?? (ts.isIdentifier(element.name) ? element.name.text : "");
      return factory.createPropertyAssignment(key, withDefault(element));
    }),
  );
}

function fill(building: Building, hole: Exclude<Hole, { is: "line" }>): readonly ts.Node[] {
  const { lowering, context } = building;
  const { ts } = lowering;
  switch (hole.is) {
    case "place":
      return commentsOfPlace(lowering, hole.node, hole.body);
    case "name":
      return [ts.setOriginalNode(ts.factory.createIdentifier(hole.node.text), hole.node)];
    case "target":
      return [
        toAssignmentTarget(
          ts,
          ts.visitEachChild(hole.node, (it) => visit(building, it), context),
        ),
      ];
    case "inside":
      return [visitInside(building, hole.node)];
    case "statement": {
      const nodes = [visit(building, hole.node)].flat();
      if (hasTrailingTag(lowering, statementAfter(lowering, ts.getOriginalNode(hole.node))))
        for (const node of [hole.node, ...nodes]) ts.setEmitFlags(node, ts.EmitFlags.NoTrailingComments);
      return nodes;
    }
    case "node": {
      const nodes = [visit(building, hole.node)].flat();
      if (!hole.hasOwnComments)
        for (const node of [hole.node, ...nodes]) ts.setEmitFlags(node, ts.EmitFlags.NoComments);
      return hole.mayLoseBraces ? nodes.flatMap((node) => withoutBraces(lowering, node)) : nodes;
    }
  }
}

function build(building: Building, lowered: Code, position: Position): ts.Node[] {
  return parseCode(building.lowering.ts, building.context, lowered, position, (hole) => fill(building, hole));
}

function buildStatements(building: Building, lowered: Code): ts.Statement[] {
  // What is parsed in the position of statements gives statements.
  return build(building, lowered, "statement") as ts.Statement[];
}

function visitInside(building: Building, node: ts.Node): ts.Node {
  const { lowering, context } = building;
  const { ts, guards, dissolved } = lowering;
  const originals = isGuardBlock(ts, node) ? node.statements.map((it) => ts.getOriginalNode(it)) : [];
  if (!isGuardBlock(ts, node) || !originals.some((it) => guards.byStatement.has(it) || dissolved.has(it)))
    return ts.visitEachChild(node, (child) => visit(building, child), context);
  return withStatements(lowering, node, buildStatements(building, lowerStatements(lowering, node.statements)));
}

function visit(building: Building, node: ts.Node): ts.Node | ts.Node[] {
  const { ts, touched } = building.lowering;
  if (!(node.flags & ts.NodeFlags.Synthesized) && !touched.has(node)) return node;
  const replacement = replacementOf(building.lowering, node);
  if (replacement === undefined) return visitInside(building, node);
  const nodes = build(building, replacement, positionOf(ts, node));
  const [only, another] = nodes;
  if (!only || another) return nodes;
  const holdsNode = flatten(replacement).some((part) => typeof part !== "string" && part.is === "inside");
  // A new node that has the range of the old one gets its comments and its place in the source map.
  return holdsNode || only.pos >= 0 ? only : ts.setTextRange(only, node);
}

/** Two hosts may put their transformers in one list, each from its own copy of this module. */
const LOWERED = Symbol.for("loose-ends.lowered");

/** Lowers the guards of a file in a transformer. A file without guards stays as it is. */
export function lowerFile(
  ts: TypeScript,
  context: ts.TransformationContext,
  root: ts.SourceFile,
  options: Options,
): ts.SourceFile {
  const file = ts.getOriginalNode(root, ts.isSourceFile);
  const notes: ts.TransformationContext & { [LOWERED]?: Set<ts.SourceFile> } = context;
  const lowering = notes[LOWERED]?.has(file)
    ? undefined
    : planLowering(ts, file, context.getCompilerOptions(), options, "tree");
  if (!lowering) return root;
  (notes[LOWERED] ??= new Set()).add(file);

  const building = { lowering, context };
  const lowered = visitInside(building, root);
  if (!ts.isSourceFile(lowered) || unloweredIn(lowering)) throw new Error(REPLACED);
  const all = [...lowered.statements, ...buildStatements(building, declareHelpers(lowering))];
  return ts.factory.updateSourceFile(root, ts.setTextRange(ts.factory.createNodeArray(all), lowered.statements));
}
