// What the lowering decides, in a form that both outputs take: text of ours, with holes for the user's code.
import type ts from "typescript";
import { unwrap } from "../../syntax/expressions";
import type { TypeScript } from "../../syntax/typescript";

export type Hole =
  /** A node of the source, itself lowered. */
  | { is: "node"; node: ts.Node; hasOwnComments: boolean; mayLoseBraces?: boolean }
  /** The same without the node's own rewrite, for a rewrite that wraps it. */
  | { is: "inside"; node: ts.Node }
  /** A statement of a block, with the comments and blank lines around it. */
  | { is: "statement"; node: ts.Statement }
  /** What is left where a statement stood: its comments, but for those of `body`, which goes elsewhere. */
  | { is: "place"; node: ts.Statement; body: ts.Node | undefined }
  /** A name or pattern that was declared, and is now assigned to. */
  | { is: "target"; node: ts.BindingName }
  /** A further mention of a declared name. */
  | { is: "name"; node: ts.Identifier }
  /** A new line, indented as `node` is. The text that follows stands for that node in a source map. */
  | { is: "line"; node: ts.Node };

export type Code = string | Hole | readonly Code[];

export function code(texts: TemplateStringsArray, ...parts: Code[]): Code {
  return texts.flatMap((text, index) => [text, parts[index] ?? ""]);
}

/** A loop, because guards nest hundreds deep. */
export function flatten(root: Code): (string | Hole)[] {
  const parts: (string | Hole)[] = [];
  const pending = [root];
  for (let next = pending.pop(); next !== undefined; next = pending.pop())
    if (typeof next !== "string" && !("is" in next)) for (const part of next.toReversed()) pending.push(part);
    else if (next !== "") parts.push(next);
  return parts;
}

export function join(parts: readonly Code[], separator = " "): Code {
  return parts.filter((part) => part !== "").flatMap((part, index) => (index > 0 ? [separator, part] : [part]));
}

export function source(node: ts.Node): Hole {
  return { is: "node", node, hasOwnComments: true };
}

/** A node whose surrounding comments stay in the place that it leaves. */
export function moved(node: ts.Node): Hole {
  return { is: "node", node, hasOwnComments: false };
}

export function mention(node: ts.Identifier): Hole {
  return { is: "name", node };
}

export function lineAt(node: ts.Node): Hole {
  return { is: "line", node };
}

function loneBlockIn(ts: TypeScript, statements: Code): (Hole & { is: "node" }) | undefined {
  const [first, another] = flatten(statements);
  return !another && typeof first === "object" && first.is === "node" && ts.isBlock(first.node) ? first : undefined;
}

/** A block that does what `statements` do, with no needless braces. */
export function asBlock(ts: TypeScript, statements: Code): Code {
  return loneBlockIn(ts, statements) ?? code`{ ${statements} }`;
}

/** The same as a part of a list of statements. */
export function asStatements(ts: TypeScript, statements: Code, declares: boolean): Code {
  const block = loneBlockIn(ts, statements);
  return block ? { ...block, mayLoseBraces: true } : declares ? code`{ ${statements} }` : statements;
}

/** An expression, with enough parentheses for any operator to take it. */
export function operand(ts: TypeScript, value: ts.Expression, hole: Code = source(value)): Code {
  return ts.isLeftHandSideExpression(value) ? hole : code`(${hole})`;
}

/** Whether the value is a function or class that takes the name of what it is assigned to. */
export function isAnonymous(ts: TypeScript, value: ts.Expression): boolean {
  const inner = unwrap(ts, value);
  return ts.isArrowFunction(inner) || ((ts.isFunctionExpression(inner) || ts.isClassExpression(inner)) && !inner.name);
}

/** An expression for the right of `=`, written so that an anonymous function or class gets no name there. */
export function nameless(ts: TypeScript, value: ts.Expression, hole: Code = source(value)): Code {
  if (isAnonymous(ts, value)) return code`[${hole}][0]`;
  return ts.isBinaryExpression(value) && value.operatorToken.kind === ts.SyntaxKind.CommaToken ? code`(${hole})` : hole;
}

/** The statement that evaluates an expression. One that starts with `{`, `function` or `class` would read as another. */
export function evaluate(ts: TypeScript, value: ts.Expression, hole: Code = source(value)): Code {
  const original = ts.getOriginalNode(value);
  const isAmbiguous = original.pos < 0 || /^(?:\{|(?:async\s+)?function\b|class\b|@)/.test(original.getText());
  return isAmbiguous ? code`(${hole});` : code`${hole};`;
}
