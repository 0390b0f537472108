import type ts from "typescript";
import { unwrap } from "../../syntax/expressions";
import type { TypeScript } from "../../syntax/typescript";
import { someBelow } from "../../syntax/walk";

type TypeKeyword = "any" | "unknown";

/** Short forms of the factory calls that the lowering makes most. */
export interface Builder {
  block(statements: readonly ts.Statement[]): ts.Block;
  /** One statement that does what `statements` do. */
  single(statements: readonly ts.Statement[]): ts.Statement;
  /** A block that does what `statements` do, with no needless braces inside it. */
  asBlock(statements: readonly ts.Statement[]): ts.Block;
  assign(target: ts.Expression, value: ts.Expression): ts.Statement;
  evaluate(value: ts.Expression): ts.Statement;
  declare(kind: "let" | "const", ...declarations: ts.VariableDeclaration[]): ts.Statement;
  variable(name: string | ts.BindingName, value?: ts.Expression, type?: TypeKeyword): ts.VariableDeclaration;
  /** Nothing in a JavaScript file. */
  type(keyword: TypeKeyword): ts.TypeNode | undefined;
  choose(condition: ts.Expression, whenTrue: ts.Expression, whenFalse: ts.Expression): ts.Expression;
  /** `value`, written so that assigning it gives an anonymous function or class no name. */
  nameless(value: ts.Expression): ts.Expression;
}

export function createBuilder(ts: TypeScript, factory: ts.NodeFactory, hasTypes: boolean): Builder {
  const { SyntaxKind, NodeFlags } = ts;
  const block = (statements: readonly ts.Statement[]): ts.Block => factory.createBlock(statements, true);
  const type = (keyword: TypeKeyword): ts.TypeNode | undefined =>
    hasTypes
      ? factory.createKeywordTypeNode(keyword === "any" ? SyntaxKind.AnyKeyword : SyntaxKind.UnknownKeyword)
      : undefined;
  return {
    block,
    type,
    single: (statements) => (statements.length === 1 && statements[0] ? statements[0] : block(statements)),
    asBlock: ([first, ...rest]) =>
      first && rest.length === 0 && ts.isBlock(first) ? first : block(first ? [first, ...rest] : []),
    assign: (target, value) => factory.createExpressionStatement(factory.createAssignment(target, value)),
    evaluate: (value) => {
      // The factory knows that a statement cannot start with `function` or `{`, but not of `class`.
      const start = value.pos >= 0 ? value.pos : ts.getOriginalNode(value).pos;
      const startsWithClass = someBelow(ts, value, (node) => ts.isClassExpression(node) && node.pos === start);
      return factory.createExpressionStatement(startsWithClass ? factory.createParenthesizedExpression(value) : value);
    },
    declare: (kind, ...declarations) =>
      factory.createVariableStatement(
        undefined,
        factory.createVariableDeclarationList(declarations, kind === "let" ? NodeFlags.Let : NodeFlags.Const),
      ),
    variable: (name, value, keyword) =>
      factory.createVariableDeclaration(name, undefined, keyword && type(keyword), value),
    choose: (condition, whenTrue, whenFalse) =>
      factory.createConditionalExpression(condition, undefined, whenTrue, undefined, whenFalse),
    nameless: (value) => {
      const inner = unwrap(ts, value);
      const isAnonymous =
        ts.isArrowFunction(inner) || ((ts.isFunctionExpression(inner) || ts.isClassExpression(inner)) && !inner.name);
      return isAnonymous
        ? factory.createElementAccessExpression(factory.createArrayLiteralExpression([value]), 0)
        : value;
    },
  };
}
