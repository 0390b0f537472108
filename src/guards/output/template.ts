// Turns code of ours into nodes: it is parsed with a name in each hole, and those names are then replaced.
import type ts from "typescript";
import { markAsSynthesized, outputOf, syntaxErrorsOf } from "../../syntax/internals";
import type { TypeScript } from "../../syntax/typescript";
import { flatten, type Code, type Hole } from "../lower/code";

export type Position = "statement" | "expression" | "member" | "property";
type Filled = Exclude<Hole, { is: "line" }>;

/** What goes before and after the code, for it to parse in each position. */
const FRAMES: Record<Position, [string, string]> = {
  statement: ["async function* f() {", "}"],
  expression: ["async function* f() { (", ") }"],
  member: ["class C {", "}"],
  property: ["({", "})"],
};

/** Past this depth the code is not indented further, which keeps the output linear in the number of guards. */
const MAX_INDENT = 10;
const HOLE = "$hole$";

export function positionOf(ts: TypeScript, node: ts.Node): Position {
  if (ts.isShorthandPropertyAssignment(node)) return "property";
  if (ts.isClassElement(node)) return "member";
  return ts.isBlock(node) || ts.isStatement(node) ? "statement" : "expression";
}

function nodesIn(ts: TypeScript, file: ts.SourceFile, position: Position): readonly ts.Node[] {
  const [frame] = file.statements;
  if (frame && ts.isClassDeclaration(frame)) return frame.members;
  const statements = frame && ts.isFunctionDeclaration(frame) ? (frame.body?.statements ?? []) : file.statements;
  const [first] = statements;
  if (
    position === "statement" ||
    !first ||
    !ts.isExpressionStatement(first) ||
    !ts.isParenthesizedExpression(first.expression)
  )
    return statements;
  const { expression } = first.expression;
  return position === "property" && ts.isObjectLiteralExpression(expression) ? expression.properties : [expression];
}

function spell(
  ts: TypeScript,
  lowered: Code,
  position: Position,
): { text: string; holes: Filled[]; lines: [number, ts.Node][] } {
  const [holes, lines]: [Filled[], [number, ts.Node][]] = [[], []];
  let [text] = FRAMES[position];
  for (const part of flatten(lowered))
    if (typeof part === "string") text += part;
    else if (part.is === "line") lines.push([(text += " ").length, part.node]);
    else {
      const name = `${HOLE}${holes.push(part) - 1}`;
      const isBlock = ts.isBlock(part.node) && part.is !== "place";
      text += isBlock ? `{ ${name} }` : positionOf(ts, part.node) === "expression" ? name : `${name};`;
    }
  return { text: text + FRAMES[position][1], holes, lines };
}

export function parseCode(
  ts: TypeScript,
  context: ts.TransformationContext,
  lowered: Code,
  position: Position,
  fill: (hole: Filled) => readonly ts.Node[],
): ts.Node[] {
  const { text, holes, lines } = spell(ts, lowered, position);
  const file = ts.createSourceFile("guard.ts", text, ts.ScriptTarget.Latest);
  if (syntaxErrorsOf(file).length > 0) throw new Error(`the code for a guard does not parse: ${text.slice(0, 200)}`);

  const named = (node: ts.Node | undefined): Filled | undefined =>
    node && ts.isIdentifier(node) && node.text.startsWith(HOLE)
      ? holes[Number(node.text.slice(HOLE.length))]
      : undefined;
  function holeAt(node: ts.Node): Filled | undefined {
    const [only, another] = ts.isBlock(node) ? node.statements : Array.of(node);
    const inner =
      only && ts.isExpressionStatement(only) ? only.expression : ts.isPropertyDeclaration(node) ? node.name : node;
    const hole = another ? undefined : named(inner);
    if (!hole) return undefined;
    const isBlock = ts.isBlock(hole.node) && hole.is !== "place";
    return isBlock === ts.isBlock(node) && (positionOf(ts, hole.node) === "expression") === (inner === node)
      ? hole
      : undefined;
  }

  // For ES5, the compiler lifts the variable of a `catch` out to its async function or generator, under a new name.
  // It finds the uses by their symbol, which ours lack, but it leaves alone a name that it made itself.
  const liftsCatches = outputOf(ts, file, context.getCompilerOptions()).target < ts.ScriptTarget.ES2015;
  const caught: { text: string; name: ts.Identifier }[] = [];
  function convertCatch(clause: ts.CatchClause, { text }: ts.Identifier): ts.Node {
    caught.push({ text, name: ts.factory.createUniqueName(text) });
    const converted = ts.visitEachChild(clause, convert, context);
    caught.pop();
    return converted;
  }

  let depth = 0;
  function convert(node: ts.Node): ts.Node | readonly ts.Node[] {
    const hole = holeAt(node);
    if (hole) return fill(hole);
    const renamed = ts.isIdentifier(node) && caught.findLast(({ text }) => text === node.text);
    if (renamed) return renamed.name;
    const origin =
      ts.isThrowStatement(node) || ts.isExpressionStatement(node)
        ? lines.findLast(([start]) => start <= node.pos + 1)?.[1]
        : undefined;
    markAsSynthesized(ts, node);
    if (liftsCatches && ts.isCatchClause(node) && node.variableDeclaration)
      if (ts.isIdentifier(node.variableDeclaration.name)) return convertCatch(node, node.variableDeclaration.name);
    // The printer finds a comment such as a purity annotation by the position of the `=`.
    const value = ts.isBinaryExpression(node) ? named(node.right) : undefined;
    if (ts.isBinaryExpression(node) && value?.is === "node" && value.hasOwnComments) {
      const equals = ts.setTextRange(ts.factory.createToken(ts.SyntaxKind.EqualsToken), {
        pos: -1,
        end: value.node.pos,
      });
      const [left, right] = [node.left, node.right].map((side) => ts.visitNode(side, convert, ts.isExpression));
      if (left && right) return ts.factory.createBinaryExpression(left, equals, right);
    }
    if (!ts.isBlock(node)) {
      const converted = ts.visitEachChild(node, convert, context);
      return origin ? ts.setSourceMapRange(converted, origin) : converted;
    }
    depth++;
    const block = ts.factory.createBlock(ts.visitNodes(node.statements, convert, ts.isStatement), true);
    return depth-- > MAX_INDENT ? ts.setEmitFlags(block, ts.EmitFlags.SingleLine) : block;
  }
  return nodesIn(ts, file, position).flatMap(convert);
}
