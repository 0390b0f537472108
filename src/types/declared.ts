import type ts from "typescript";
import { boundNames } from "../syntax/declarations";
import { isInlineFunction, isPlainAssignment, unwrap } from "../syntax/expressions";
import { containerOf, isProperty, isTypeDeclaration } from "../syntax/holders";
import { expectedTypeOf } from "./callbacks";
import { resultOf } from "./calls";
import type { Checking } from "./checking";
import { writtenNameOf } from "./members";
import { isCallable, isNothing, membersOfUnion, promisedBy, typeAt } from "./shapes";

/** The type of the value that a variable, property or parameter holds; nothing for other declarations. */
function heldTypeOf({ ts, checker }: Checking, declaration: ts.Node): ts.Type | undefined {
  if (ts.isExportAssignment(declaration)) return checker.getTypeAtLocation(declaration.expression);
  if (isPlainAssignment(ts, declaration)) return checker.getTypeAtLocation(declaration.right);
  const isHolder = ts.isVariableDeclaration(declaration) || ts.isParameter(declaration) || isProperty(ts, declaration);
  return isHolder ? checker.getTypeAtLocation(declaration).getNonNullableType() : undefined;
}

/** The signatures of a function, or of the function that a declaration holds. */
export function signaturesOf(checking: Checking, declaration: ts.Node): readonly ts.Signature[] {
  const { ts, checker } = checking;
  if (ts.isFunctionLike(declaration)) return [checker.getSignatureFromDeclaration(declaration) ?? []].flat();
  return heldTypeOf(checking, declaration)?.getCallSignatures() ?? [];
}

export function mayBeCalled(checking: Checking, declaration: ts.Node): boolean {
  const { ts } = checking;
  const held = heldTypeOf(checking, declaration);
  if (held && (held.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown) || held.getConstructSignatures().length > 0))
    return true;
  return !ts.isSetAccessor(declaration) && signaturesOf(checking, declaration).length > 0;
}

export function returnsNothing(checking: Checking, declaration: ts.Node): boolean {
  const { Void, Undefined, Never } = checking.ts.TypeFlags;
  const signatures = signaturesOf(checking, declaration);
  return (
    signatures.length > 0 &&
    signatures.every((signature) => signature.getReturnType().flags & (Void | Undefined | Never))
  );
}

export function implementsOverloads({ ts, checker }: Checking, declaration: ts.Node): boolean {
  return (
    ts.isFunctionLike(declaration) && !ts.isAccessor(declaration) && !!checker.isImplementationOfOverload(declaration)
  );
}

/** The type that a `@mustConsume` speaks of: the declared one, a function's result, or the object of a method that has none. */
function valueTypesOf(checking: Checking, declaration: ts.Node): ts.Type[] {
  const { ts } = checking;
  if (isTypeDeclaration(ts, declaration)) return [typeAt(checking, declaration)];
  const container = containerOf(ts, declaration);
  return signaturesOf(checking, declaration)
    .map(resultOf)
    .map((result) =>
      container && isNothing(checking, promisedBy(checking, result) ?? result) ? typeAt(checking, container) : result,
    );
}

export function givesFunction(checking: Checking, declaration: ts.Node): boolean {
  return valueTypesOf(checking, declaration).some((type) => isCallable(promisedBy(checking, type) ?? type));
}

/** The methods of a type, or of a function's result; nothing if it could have any. */
export function methodNamesOf(checking: Checking, declaration: ts.Node): string[] | undefined {
  const { ts, checker } = checking;
  const { Any, Unknown, StringLike, NumberLike, BooleanLike } = ts.TypeFlags;
  const results = valueTypesOf(checking, declaration);
  const types = results.flatMap((type) => [type, ...membersOfUnion(promisedBy(checking, type) ?? type)]);
  if (types.some(({ flags }) => flags & (Any | Unknown))) return undefined;
  const instances = ts.isClassExpression(declaration)
    ? types.flatMap((type) => type.getConstructSignatures().map((it) => it.getReturnType()))
    : types;
  const isData = (member: ts.Symbol): boolean =>
    !!(checker.getTypeOfSymbol(member).getNonNullableType().flags & (StringLike | NumberLike | BooleanLike));
  const methods = instances.flatMap((type) => type.getApparentProperties()).filter((member) => !isData(member));
  return [...new Set(methods.map(writtenNameOf))];
}

export function parameterNamesOf(checking: Checking, declaration: ts.Node): string[] {
  const { ts } = checking;
  const value =
    "initializer" in declaration && declaration.initializer
      ? unwrap(ts, declaration.initializer as ts.Expression)
      : declaration; // A declaration's initializer is an expression.
  const signatures = isInlineFunction(ts, value)
    ? [value]
    : signaturesOf(checking, declaration).flatMap(({ declaration: it }) =>
        it && !ts.isJSDocSignature(it) ? [it] : [],
      );
  return signatures.flatMap(({ parameters }) =>
    parameters.flatMap(({ name }) => boundNames(ts, name).map(({ text }) => text)),
  );
}

/** The signatures that the callers of a function see: those that its place asks for, and its own. */
export function outwardSignaturesOf(checking: Checking, declaration: ts.FunctionLikeDeclaration): ts.Signature[] {
  const { ts, checker } = checking;
  const named = declaration.name && checker.getSymbolAtLocation(declaration.name)?.declarations;
  const expected = expectedTypeOf(checking, declaration)?.getNonNullableType().getCallSignatures() ?? [];
  const own = (named ?? [declaration]).filter(ts.isFunctionLike).flatMap((it) => signaturesOf(checking, it));
  return [...expected, ...own];
}
