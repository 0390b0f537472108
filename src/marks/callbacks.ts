import type ts from "typescript";
import { withWrappers } from "../syntax/expressions";
import { membersOfUnion, type Checking } from "./symbols";

function resultTypesOf(callback: ts.Type): ts.Type[] {
  return membersOfUnion(callback).flatMap((member) =>
    member.getCallSignatures().map((signature) => signature.getReturnType()),
  );
}

function someOverloadTakes({ ts, checker }: Checking, callback: ts.Expression): boolean {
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

/** Whether `callback` goes where a function that returns `void` is expected, so that its result is lost. */
export function isVoidCallback(checking: Checking, callback: ts.Expression): boolean {
  const { ts, checker } = checking;
  const expected = checker.getContextualType(callback);
  const results = expected ? resultTypesOf(expected) : [];
  const isVoid = (type: ts.Type): boolean =>
    membersOfUnion(type).every(({ flags }) => flags & (ts.TypeFlags.Void | ts.TypeFlags.Undefined)) &&
    membersOfUnion(type).some(({ flags }) => flags & ts.TypeFlags.Void);
  return results.length > 0 && results.every(isVoid) && !someOverloadTakes(checking, callback);
}
