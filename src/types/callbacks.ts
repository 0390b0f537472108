import type ts from "typescript";
import { isAccess, nameOf, unwrap, withWrappers } from "../syntax/expressions";
import { memoize } from "../syntax/memo";
import { callSignaturesOf, membersOfUnion, symbolAt, type Checking } from "./symbols";

/** What becomes of the result of a function that is passed on. */
export interface Callbacks {
  /** The type that the place of a function expression, a reference, or a method of an object literal asks for. */
  expectedTypeOf(node: ts.Node): ts.Type | undefined;
  /** False when the declaration of `reference` already shows that it holds no function. */
  mayBeFunction(reference: ts.Expression): boolean;
  /** False when declarations already show that the result of `callback` is not lost. It resolves no call. */
  mayBeVoid(callback: ts.Node): boolean;
  /** Whether `callback` goes where a function that returns `void` is expected, so that its result is lost. */
  isVoid(callback: ts.Node): boolean;
}

function signaturesOf(callback: ts.Type): ts.Signature[] {
  return membersOfUnion(callback).flatMap(callSignaturesOf);
}

function resultTypesOf(callback: ts.Type): ts.Type[] {
  return signaturesOf(callback).map((signature) => signature.getReturnType());
}

export function createCallbacks(checking: Checking): Callbacks {
  const { ts, checker } = checking;

  function isVoidType(type: ts.Type): boolean {
    const members = membersOfUnion(type);
    return (
      members.every(({ flags }) => flags & (ts.TypeFlags.Void | ts.TypeFlags.Undefined)) &&
      members.some(({ flags }) => flags & ts.TypeFlags.Void)
    );
  }

  function callAround(callback: ts.Node): { call: ts.CallExpression | ts.NewExpression; index: number } | undefined {
    const argument = withWrappers(ts, callback);
    const call = argument.parent;
    const isCall = ts.isCallExpression(call) || ts.isNewExpression(call);
    return isCall ? { call, index: call.arguments?.findIndex((given) => given === argument) ?? -1 } : undefined;
  }

  /** Whether a function's declared type leaves it open that it ignores the result of a callback. */
  const mayIgnoreResults = memoize((callee: ts.Symbol): boolean => {
    const signatures = membersOfUnion(checker.getTypeOfSymbol(callee)).flatMap((it) => [
      ...it.getCallSignatures(),
      ...it.getConstructSignatures(),
    ]);
    const mayIgnore = (type: ts.Type): boolean => {
      const element = checker.isArrayType(type) || checker.isTupleType(type) ? type.getNumberIndexType() : undefined;
      return (
        [type, ...(element ? [element] : [])].flatMap(resultTypesOf).some(isVoidType) ||
        !!(type.flags & (ts.TypeFlags.IndexedAccess | ts.TypeFlags.Conditional))
      );
    };
    return (
      signatures.length === 0 ||
      signatures.some(({ parameters }) => parameters.some((it) => mayIgnore(checker.getTypeOfSymbol(it))))
    );
  });

  /** A parameter with no written type is left out, because its type takes a check of the call around its function. */
  function mayBeFunction(reference: ts.Expression): boolean {
    if (!ts.isIdentifier(reference)) return true;
    const declaration = symbolAt(checking, reference)?.valueDeclaration;
    if (!declaration || !(ts.isParameter(declaration) || ts.isVariableDeclaration(declaration)))
      return !!declaration && !ts.isClassLike(declaration);
    const { type, initializer } = declaration;
    if (type) return !ts.isToken(type) && !ts.isArrayTypeNode(type);
    const value = initializer && unwrap(ts, initializer);
    return (
      !!value &&
      !ts.isLiteralExpression(value) &&
      !ts.isArrayLiteralExpression(value) &&
      !ts.isObjectLiteralExpression(value) &&
      !ts.isNewExpression(value)
    );
  }

  function mayBeVoid(callback: ts.Node): boolean {
    const { parent } = callback;
    if (ts.isVariableDeclaration(parent)) return !!parent.type && isVoid(callback);
    const callee = callAround(callback)?.call.expression;
    const symbol = callee && (ts.isIdentifier(callee) || isAccess(ts, callee)) ? symbolAt(checking, callee) : undefined;
    return !symbol || !!mayIgnoreResults(symbol);
  }

  function someOverloadTakes(callback: ts.Node): boolean {
    const { call, index = -1 } = callAround(callback) ?? {};
    if (!call) return false;
    const callee = checker.getTypeAtLocation(call.expression).getNonNullableType();
    const overloads = ts.isCallExpression(call) ? callee.getCallSignatures() : callee.getConstructSignatures();
    if (overloads.length < 2) return false;
    const given = resultTypesOf(checker.getTypeAtLocation(callback));
    return overloads.some(({ parameters: { [index]: parameter }, typeParameters }) =>
      (parameter ? resultTypesOf(checker.getTypeOfSymbol(parameter)) : []).some(
        (wanted) =>
          !isVoidType(wanted) && (typeParameters ?? given.some((type) => checker.isTypeAssignableTo(type, wanted))),
      ),
    );
  }

  function expectedTypeOf(node: ts.Node): ts.Type | undefined {
    if (ts.isExpression(node)) return checker.getContextualType(node);
    const object = ts.isObjectLiteralExpression(node.parent) ? checker.getContextualType(node.parent) : undefined;
    const member = object?.getNonNullableType().getProperty(nameOf(ts, node) ?? "");
    // With no type to fit, an object literal is its own context.
    return member && !member.declarations?.some((it) => it === node) ? checker.getTypeOfSymbol(member) : undefined;
  }

  function isVoid(callback: ts.Node): boolean {
    const expected = expectedTypeOf(callback);
    const signatures = expected ? signaturesOf(expected) : [];
    return (
      signatures.length > 0 && signatures.every((it) => isVoidType(it.getReturnType())) && !someOverloadTakes(callback)
    );
  }

  return { expectedTypeOf, mayBeFunction, mayBeVoid, isVoid };
}
