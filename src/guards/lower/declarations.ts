import type ts from "typescript";
import { blockScopedNames, isUsing } from "../../syntax/declarations";
import type { TypeScript } from "../../syntax/typescript";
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
  return list.declarations.flatMap(({ name, initializer }) =>
    initializer ? [ts.factory.createAssignment(toAssignmentTarget(ts, name), initializer)] : [],
  );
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
 * Rewrites a declaration whose names are now declared before the `try`:
 *
 *     const a = f();    a = f();
 *     using r = f();    using held = r = f();
 *     class C {}        let carried; { class C {} carried = C; } C = carried;
 *
 * A class, enum or namespace stays a declaration, because decorators and other passes treat expressions differently.
 */
export function lowerSplitDeclaration(lowering: Lowering, statement: ts.Statement): ts.Statement[] {
  const { ts, build } = lowering;
  const { factory } = ts;
  if (!ts.isVariableStatement(statement))
    return blockScopedNames(ts, statement).flatMap((name) => {
      const carried = lowering.uniqueName("carried");
      return [
        build.declare("let", build.variable(carried, undefined, "any")),
        build.block([statement, build.assign(carried, factory.createIdentifier(name.text))]),
        build.assign(ts.setOriginalNode(factory.createIdentifier(name.text), name), carried),
      ];
    });
  if (!isUsing(ts, statement)) return [toAssignmentStatement(ts, statement)];
  const held = toAssignments(ts, statement.declarationList).map((value) =>
    build.variable(lowering.uniqueName("held"), value),
  );
  const list = factory.updateVariableDeclarationList(statement.declarationList, held);
  return [factory.updateVariableStatement(statement, statement.modifiers, list)];
}
