import type ts from "typescript";
import type { TypeScript } from "./typescript";

export type Invocation = ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression;
export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;
type Wrapping = ts.ParenthesizedExpression | ts.AssertionExpression | ts.SatisfiesExpression | ts.NonNullExpression;

/** Syntax that leaves a value as it is: parentheses, `as`, `<T>`, `satisfies` and `!`. */
export function isWrapper(ts: TypeScript, node: ts.Node): node is Wrapping {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node)
  );
}

export function unwrap(ts: TypeScript, expression: ts.Expression): ts.Expression {
  while (isWrapper(ts, expression)) expression = expression.expression;
  return expression;
}

export function unwrapAwait(ts: TypeScript, expression: ts.Expression): ts.Expression {
  while (isWrapper(ts, expression) || ts.isAwaitExpression(expression)) expression = expression.expression;
  return expression;
}

/** `node` with all the wrappers around it. */
export function withWrappers(ts: TypeScript, node: ts.Node): ts.Node {
  while (isWrapper(ts, node.parent)) node = node.parent;
  return node;
}

/** `node` with all the wrappers and `await`s around it. */
export function withAwait(ts: TypeScript, node: ts.Node): ts.Node {
  while (isWrapper(ts, node.parent) || ts.isAwaitExpression(node.parent)) node = node.parent;
  return node;
}

export function isInvocation(ts: TypeScript, node: ts.Node): node is Invocation {
  return ts.isCallExpression(node) || ts.isNewExpression(node) || ts.isTaggedTemplateExpression(node);
}

export function isAccess(ts: TypeScript, node: ts.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

export function calleeOf(ts: TypeScript, call: Invocation): ts.Expression {
  return unwrap(ts, ts.isTaggedTemplateExpression(call) ? call.tag : call.expression);
}

/** The call that has `node` as its callee. */
export function callOf(ts: TypeScript, node: ts.Node): ts.CallExpression | undefined {
  const callee = withWrappers(ts, node);
  return ts.isCallExpression(callee.parent) && callee.parent.expression === callee ? callee.parent : undefined;
}

/** The name in `a.name` and `a["name"]`, and `Symbol.name` for `a[Symbol.name]`. */
export function memberNameOf(ts: TypeScript, access: Access): string | undefined {
  if (ts.isPropertyAccessExpression(access)) return access.name.text;
  const key = access.argumentExpression;
  if (ts.isStringLiteralLike(key)) return key.text;
  const isSymbol = ts.isPropertyAccessExpression(key) && ts.isIdentifier(key.expression);
  return isSymbol && key.expression.getText() === "Symbol" ? `Symbol.${key.name.text}` : undefined;
}

/** The last name of a reference: `b` for both `b` and `a.b`. */
export function lastNameOf(ts: TypeScript, expression: ts.Expression): string | undefined {
  if (ts.isIdentifier(expression)) return expression.text;
  return isAccess(ts, expression) ? memberNameOf(ts, expression) : undefined;
}

/** The object that a method is called on. */
export function receiverOf(ts: TypeScript, call: Invocation): ts.Expression | undefined {
  const callee = calleeOf(ts, call);
  return isAccess(ts, callee) ? unwrap(ts, callee.expression) : undefined;
}

/** Whether `expression` only reads a variable, `this`, or a property of those. */
export function isReference(ts: TypeScript, expression: ts.Expression): boolean {
  let root = unwrap(ts, expression);
  while (isAccess(ts, root)) root = unwrap(ts, root.expression);
  return ts.isIdentifier(root) || root.kind === ts.SyntaxKind.ThisKeyword || root.kind === ts.SyntaxKind.SuperKeyword;
}

export function isInlineFunction(ts: TypeScript, node: ts.Node): node is ts.ArrowFunction | ts.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

export function isAssignmentOperator(ts: TypeScript, kind: ts.SyntaxKind): boolean {
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

export function isPlainAssignment(ts: TypeScript, node: ts.Node): node is ts.AssignmentExpression<ts.EqualsToken> {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
}

export function isShortCircuit(ts: TypeScript, kind: ts.SyntaxKind): boolean {
  const { AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;
  return kind === AmpersandAmpersandToken || kind === BarBarToken || kind === QuestionQuestionToken;
}

export function isIncrement(ts: TypeScript, node: ts.Node): boolean {
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return false;
  return node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken;
}

export function hasModifier(ts: TypeScript, node: ts.Node, kind: ts.ModifierSyntaxKind): boolean {
  return ts.canHaveModifiers(node) && !!node.modifiers?.some((modifier) => modifier.kind === kind);
}

export function isAsync(ts: TypeScript, node: ts.Node): boolean {
  return hasModifier(ts, node, ts.SyntaxKind.AsyncKeyword);
}

export function isGenerator(node: ts.Node): boolean {
  return "asteriskToken" in node && node.asteriskToken !== undefined;
}

/** A declaration's name as text, if it has a plain one. */
export function nameOf(ts: TypeScript, declaration: ts.Node): string | undefined {
  // `getNameOfDeclaration` takes any node, and gives nothing for one that declares nothing.
  const name = ts.getNameOfDeclaration(declaration as ts.Declaration);
  return name && (ts.isMemberName(name) || ts.isStringLiteralLike(name)) ? name.text : undefined;
}

const MAX_EXCERPT = 40;

/** A short piece of the user's code, for a message. */
export function excerptOf(node: ts.Node): string {
  const text = node.getText().replace(/\s+(\??\.(?!\.))?/g, (_, dot?: string) => dot ?? " ");
  if (text.length <= MAX_EXCERPT) return text;
  // It starts with a whole word: the first that fits, or else the last.
  const starts = [...text.matchAll(/[\p{ID_Continue}$#]+/gu)].map(({ index }) => index);
  const start = starts.find((index) => text.length - index < MAX_EXCERPT) ?? starts.at(-1) ?? 0;
  return start === 0 ? text : `…${text.slice(start)}`;
}

export function argumentsOf(ts: TypeScript, call: Invocation): readonly ts.Expression[] {
  return ts.isTaggedTemplateExpression(call) ? [] : (call.arguments ?? []);
}

export function isSelf(ts: TypeScript, node: ts.Node): boolean {
  return node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword;
}
