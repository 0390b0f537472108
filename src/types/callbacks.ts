import type ts from "typescript";
import { nameOf, withWrappers } from "../syntax/expressions";
import type { TypeScript } from "../syntax/typescript";
import { perProgram, type Checking } from "./checking";
import { callSignaturesOf, membersOfUnion } from "./shapes";

function signaturesIn(callback: ts.Type): ts.Signature[] {
  return membersOfUnion(callback).flatMap(callSignaturesOf);
}

function resultTypesOf(callback: ts.Type): ts.Type[] {
  return signaturesIn(callback).map((signature) => signature.getReturnType());
}

export function isVoidType({ ts }: Checking, type: ts.Type): boolean {
  const members = membersOfUnion(type);
  return (
    members.every(({ flags }) => flags & (ts.TypeFlags.Void | ts.TypeFlags.Undefined)) &&
    members.some(({ flags }) => flags & ts.TypeFlags.Void)
  );
}

export function callAround(
  ts: TypeScript,
  callback: ts.Node,
): { call: ts.CallExpression | ts.NewExpression; index: number } | undefined {
  const argument = withWrappers(ts, callback);
  const call = argument.parent;
  const isCall = ts.isCallExpression(call) || ts.isNewExpression(call);
  return isCall ? { call, index: call.arguments?.findIndex((given) => given === argument) ?? -1 } : undefined;
}

function someOverloadTakes(checking: Checking, callback: ts.Node): boolean {
  const { ts, checker } = checking;
  const { call, index = -1 } = callAround(ts, callback) ?? {};
  if (!call) return false;
  const callee = checker.getTypeAtLocation(call.expression).getNonNullableType();
  const overloads = ts.isCallExpression(call) ? callee.getCallSignatures() : callee.getConstructSignatures();
  if (overloads.length < 2) return false;
  const given = resultTypesOf(checker.getTypeAtLocation(callback));
  return overloads.some(({ parameters: { [index]: parameter }, typeParameters }) =>
    (parameter ? resultTypesOf(checker.getTypeOfSymbol(parameter)) : []).some(
      (wanted) =>
        !isVoidType(checking, wanted) &&
        (typeParameters ?? given.some((type) => checker.isTypeAssignableTo(type, wanted))),
    ),
  );
}

/** The type that the place of a function expression, a reference, or a method of an object literal asks for. */
export function expectedTypeOf({ ts, checker }: Checking, node: ts.Node): ts.Type | undefined {
  if (ts.isExpression(node)) return checker.getContextualType(node);
  const object = ts.isObjectLiteralExpression(node.parent) ? checker.getContextualType(node.parent) : undefined;
  const member = object?.getNonNullableType().getProperty(nameOf(ts, node) ?? "");
  // With no type to fit, an object literal is its own context.
  return member && !member.declarations?.some((it) => it === node) ? checker.getTypeOfSymbol(member) : undefined;
}

const isVoidFunction = perProgram((checking: Checking, type: ts.Type): boolean => {
  const signatures = signaturesIn(type);
  return signatures.length > 0 && signatures.every((it) => isVoidType(checking, it.getReturnType()));
});

/** Whether the place of `callback` expects a function that returns `void`. */
export function expectsVoid(checking: Checking, callback: ts.Node): boolean {
  const expected = expectedTypeOf(checking, callback);
  return !!expected && !!isVoidFunction(checking, expected);
}

/** Whether the result of `callback` is lost at its place. */
export function isResultIgnored(checking: Checking, callback: ts.Node): boolean {
  return expectsVoid(checking, callback) && !someOverloadTakes(checking, callback);
}
