import type ts from "typescript";
import { blockScopedNames, isUsing } from "../../syntax/declarations";
import { hasModifier } from "../../syntax/expressions";
import type { TypeScript } from "../../syntax/typescript";
import { someBelow } from "../../syntax/walk";
import type { Lowering } from "./lowering";

/** Turns `{ a, b: [c = 1] }` as declared into the same as assigned. The names are kept, so that exports follow them. */
export function toAssignmentTarget(ts: TypeScript, name: ts.BindingName): ts.Expression {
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

/** The assignments that do what the initialisers of `list` do. */
export function toAssignments(ts: TypeScript, list: ts.VariableDeclarationList): ts.Expression[] {
  return list.declarations.flatMap(({ name, initializer }) => {
    if (!initializer) return [];
    // The printer finds a comment such as a purity annotation by the position of the `=`.
    const equals = ts.setTextRange(ts.factory.createToken(ts.SyntaxKind.EqualsToken), {
      pos: -1,
      end: initializer.pos,
    });
    return ts.factory.createBinaryExpression(toAssignmentTarget(ts, name), equals, initializer);
  });
}

/** The assignments of a variable statement, as one statement that keeps its place and comments. */
export function toAssignmentStatement(ts: TypeScript, statement: ts.VariableStatement): ts.Statement {
  const { factory } = ts;
  const assignments = toAssignments(ts, statement.declarationList);
  const replacement =
    assignments.length > 0
      ? factory.createExpressionStatement(assignments.reduce(factory.createComma))
      : factory.createEmptyStatement();
  return ts.setTextRange(replacement, statement);
}

/** `let a, b;` for names of the source, each tied to its declaration. */
export function declareAhead({ ts, build }: Lowering, names: ts.Identifier[]): ts.Statement[] {
  const declarations = names.map((name) => {
    const copy = ts.setOriginalNode(ts.factory.createIdentifier(name.text), name);
    const type = ts.isVariableDeclaration(name.parent) ? name.parent.type : undefined;
    return ts.factory.createVariableDeclaration(copy, undefined, type ?? build.type("any"));
  });
  return declarations.length > 0 ? [build.declare("let", ...declarations)] : [];
}

/**
 * A class stays a declaration, because decorators and other passes treat an expression differently.
 *
 *     class C {}    const publish = (value) => C = value; { class C {} publish(C); }
 */
function lowerSplitClass(lowering: Lowering, node: ts.ClassDeclaration, outer: ts.Identifier): ts.Statement[] {
  const { ts, build } = lowering;
  const { factory } = ts;
  const publish = lowering.uniqueName("publish");
  const value = lowering.name("value");
  const parameter = factory.createParameterDeclaration(undefined, undefined, value, undefined, build.type("unknown"));
  const setter = factory.createArrowFunction(
    undefined,
    undefined,
    [parameter],
    undefined,
    undefined,
    factory.createAssignment(outer, value),
  );
  const publishIt = (): ts.Statement =>
    factory.createExpressionStatement(
      factory.createCallExpression(publish, undefined, [factory.createIdentifier(outer.text)]),
    );
  // Where static fields are compiled to assignments, the code that they call can see the class already.
  const callsEarly = node.members.some(
    (member) =>
      (ts.isClassStaticBlockDeclaration(member) ||
        (ts.isPropertyDeclaration(member) && hasModifier(ts, member, ts.SyntaxKind.StaticKeyword))) &&
      someBelow(ts, member, ts.isCallLikeExpression),
  );
  const members = [factory.createClassStaticBlockDeclaration(build.block([publishIt()])), ...node.members];
  const declaration = callsEarly
    ? factory.updateClassDeclaration(
        node,
        node.modifiers,
        node.name,
        node.typeParameters,
        node.heritageClauses,
        members,
      )
    : node;
  return [build.declare("const", build.variable(publish, setter)), build.block([declaration, publishIt()])];
}

/**
 * An enum or namespace fills the object that its name holds, so it is handed the outer one through a merge.
 *
 *     enum E { A = f() }    const shared = E || (E = {}); { enum E {} E = shared; enum E { A = f() } }
 */
function lowerSplitMerge(lowering: Lowering, node: ts.Statement, outer: ts.Identifier): ts.Statement[] {
  const { ts, build } = lowering;
  const { factory } = ts;
  const shared = lowering.uniqueName("shared");
  const object = factory.createLogicalOr(
    outer,
    factory.createAssignment(outer, factory.createObjectLiteralExpression()),
  );
  const isConstant = hasModifier(ts, node, ts.SyntaxKind.ConstKeyword);
  const inner = factory.createIdentifier(outer.text);
  // A constant enum runs no code and may leave none, so it is copied out afterwards.
  if (isConstant)
    return [
      build.declare("let", build.variable(shared, undefined, "any")),
      build.block([node, build.assign(shared, inner)]),
      build.assign(outer, shared),
    ];
  return [
    build.declare("const", build.variable(shared, object)),
    build.block([factory.createEnumDeclaration(undefined, inner, []), build.assign(inner, shared), node]),
  ];
}

/**
 * Rewrites a declaration whose names are now declared before the `try`:
 *
 *     const a = f();    a = f();
 *     using r = f();    using held = r = f();
 */
export function lowerSplitDeclaration(lowering: Lowering, statement: ts.Statement): ts.Statement[] {
  const { ts, build } = lowering;
  const { factory } = ts;
  if (!ts.isVariableStatement(statement))
    return blockScopedNames(ts, statement).flatMap((name) => {
      const outer = ts.setOriginalNode(factory.createIdentifier(name.text), name);
      return ts.isClassDeclaration(statement)
        ? lowerSplitClass(lowering, statement, outer)
        : lowerSplitMerge(lowering, statement, outer);
    });
  if (!isUsing(ts, statement)) return [toAssignmentStatement(ts, statement)];
  const held = toAssignments(ts, statement.declarationList).map((value) =>
    build.variable(lowering.uniqueName("held"), value),
  );
  const list = factory.updateVariableDeclarationList(statement.declarationList, held);
  return [factory.updateVariableStatement(statement, statement.modifiers, list)];
}
