import type ts from "typescript";
import type { Lowering } from "./lowering";

/**
 * The one helper, called only when a guard throws during a failure:
 *
 *     function suppress(error, suppressed) {
 *       const { Object, Error, SuppressedError } = globalThis;
 *       if (Object.is(error, suppressed) || ("cause" in Object(error) && Object.is(error.cause, suppressed)))
 *         return error;
 *       const message = "…";
 *       return typeof SuppressedError === "function"
 *         ? new SuppressedError(error, suppressed, message)
 *         : Object.assign(new Error(message), { name: "SuppressedError", error, suppressed });
 *     }
 */
export function createJoinErrors({ ts, build }: Lowering, name: ts.Identifier): ts.Statement {
  const { factory } = ts;
  const id = factory.createIdentifier;
  const text = factory.createStringLiteral;
  const member = (object: string, key: string): ts.Expression =>
    factory.createPropertyAccessExpression(id(object), key);
  const call = (callee: ts.Expression, ...values: ts.Expression[]): ts.Expression =>
    factory.createCallExpression(callee, undefined, values);
  const isEarlier = (value: ts.Expression): ts.Expression => call(member("Object", "is"), value, id("suppressed"));
  const construct = (type: string, ...values: string[]): ts.Expression =>
    factory.createNewExpression(
      id(type),
      undefined,
      values.map((value) => id(value)),
    );

  const globals = ["Object", "Error", "SuppressedError"].map((key) =>
    factory.createBindingElement(undefined, undefined, key),
  );
  const hasCause = factory.createBinaryExpression(
    text("cause"),
    ts.SyntaxKind.InKeyword,
    call(id("Object"), id("error")),
  );
  const keepsEarlier = factory.createLogicalOr(
    isEarlier(id("error")),
    factory.createLogicalAnd(hasCause, isEarlier(member("error", "cause"))),
  );
  const fields = factory.createObjectLiteralExpression([
    factory.createPropertyAssignment("name", text("SuppressedError")),
    factory.createShorthandPropertyAssignment("error"),
    factory.createShorthandPropertyAssignment("suppressed"),
  ]);
  const joined = build.choose(
    factory.createStrictEquality(factory.createTypeOfExpression(id("SuppressedError")), text("function")),
    construct("SuppressedError", "error", "suppressed", "message"),
    call(member("Object", "assign"), construct("Error", "message"), fields),
  );
  const parameters = ["error", "suppressed"].map((key) =>
    factory.createParameterDeclaration(undefined, undefined, key, undefined, build.type("any")),
  );
  const body = build.block([
    build.declare("const", build.variable(factory.createObjectBindingPattern(globals), id("globalThis"), "any")),
    factory.createIfStatement(keepsEarlier, factory.createReturnStatement(id("error"))),
    build.declare(
      "const",
      build.variable("message", text("A scope guard threw while another error was on its way out.")),
    ),
    factory.createReturnStatement(joined),
  ]);
  return factory.createFunctionDeclaration(
    undefined,
    undefined,
    name,
    undefined,
    parameters,
    build.type("unknown"),
    body,
  );
}
