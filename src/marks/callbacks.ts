import type ts from "typescript";
import { nameOf, withWrappers } from "../syntax/expressions";
import { membersOfUnion, type Checking } from "./symbols";

function resultTypesOf(callback: ts.Type): ts.Type[] {
  return membersOfUnion(callback).flatMap((member) =>
    member.getCallSignatures().map((signature) => signature.getReturnType()),
  );
}

function someOverloadTakes({ ts, checker }: Checking, callback: ts.Node): boolean {
  const argument = withWrappers(ts, callback);
  const call = argument.parent;
  if (!ts.isCallExpression(call) && !ts.isNewExpression(call)) return false;
  const callee = checker.getTypeAtLocation(call.expression).getNonNullableType();
  const overloads = ts.isCallExpression(call) ? callee.getCallSignatures() : callee.getConstructSignatures();
  if (overloads.length < 2) return false;
  const index = call.arguments?.findIndex((given) => given === argument) ?? -1;
  const given = resultTypesOf(checker.getTypeAtLocation(callback));
  return overloads.some((overload) => {
    const parameter = overload.parameters[index];
    return (parameter ? resultTypesOf(checker.getTypeOfSymbol(parameter)) : []).some(
      (wanted) =>
        !(wanted.flags & ts.TypeFlags.Void) &&
        (overload.typeParameters ?? given.some((type) => checker.isTypeAssignableTo(type, wanted))),
    );
  });
}

/** The type that the place of a function expression, a reference, or a method of an object literal asks for. */
export function expectedTypeOf({ ts, checker }: Checking, node: ts.Node): ts.Type | undefined {
  if (ts.isExpression(node)) return checker.getContextualType(node);
  const object = ts.isObjectLiteralExpression(node.parent) ? checker.getContextualType(node.parent) : undefined;
  const member = object?.getNonNullableType().getProperty(nameOf(ts, node) ?? "");
  // With no type to fit, an object literal is its own context.
  return member && !member.declarations?.some((it) => it === node) ? checker.getTypeOfSymbol(member) : undefined;
}

/** Whether `callback` goes where a function that returns `void` is expected, so that its result is lost. */
export function isVoidCallback(checking: Checking, callback: ts.Node): boolean {
  const { ts } = checking;
  const expected = expectedTypeOf(checking, callback);
  const results = expected ? resultTypesOf(expected) : [];
  const isVoid = (type: ts.Type): boolean =>
    membersOfUnion(type).every(({ flags }) => flags & (ts.TypeFlags.Void | ts.TypeFlags.Undefined)) &&
    membersOfUnion(type).some(({ flags }) => flags & ts.TypeFlags.Void);
  return results.length > 0 && results.every(isVoid) && !someOverloadTakes(checking, callback);
}
