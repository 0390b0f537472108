import type ts from "typescript";
import { boundNames } from "../syntax/declarations";
import { isInlineFunction, isPlainAssignment, unwrap } from "../syntax/expressions";
import { closestTo, normalize } from "../syntax/spelling";
import { namesAndReason, type Tag } from "../syntax/tags";
import type { TypeScript } from "../syntax/typescript";
import { isTypeDeclaration, membersOfUnion, promisedBy, type Checking } from "./symbols";

/** The declaration that a tag on `target` speaks of: the first variable of a statement, the assignment of another. */
export function taggedDeclaration(ts: TypeScript, target: ts.Node): ts.Node {
  if (ts.isVariableStatement(target)) return target.declarationList.declarations[0] ?? target;
  return ts.isExpressionStatement(target) && isPlainAssignment(ts, target.expression) ? target.expression : target;
}

/** The type of the value that a variable, property or parameter holds; nothing for other declarations. */
function heldTypeOf({ ts, checker }: Checking, declaration: ts.Node): ts.Type | undefined {
  if (ts.isExportAssignment(declaration)) return checker.getTypeAtLocation(declaration.expression);
  if (isPlainAssignment(ts, declaration)) return checker.getTypeAtLocation(declaration.right);
  const isHolder = ts.isVariableDeclaration(declaration) || ts.isParameter(declaration) || isProperty(ts, declaration);
  return isHolder ? checker.getTypeAtLocation(declaration).getNonNullableType() : undefined;
}

export function isProperty(ts: TypeScript, node: ts.Node): boolean {
  if (ts.isParameter(node)) return ts.isParameterPropertyDeclaration(node, node.parent);
  return (
    ts.isPropertyDeclaration(node) ||
    ts.isPropertySignature(node) ||
    ts.isPropertyAssignment(node) ||
    ts.isShorthandPropertyAssignment(node) ||
    ts.isNamedTupleMember(node)
  );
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

/** The methods of a type, or of a function's result; nothing if it could have any. */
export function methodNamesOf(checking: Checking, declaration: ts.Node): string[] | undefined {
  const { ts, checker } = checking;
  const { Any, Unknown, StringLike, NumberLike, BooleanLike } = ts.TypeFlags;
  const results = isTypeDeclaration(ts, declaration)
    ? [checker.getTypeAtLocation(declaration)]
    : signaturesOf(checking, declaration).map((it) => it.getReturnType());
  const types = results.flatMap((type) => [type, ...membersOfUnion(promisedBy(checking, type) ?? type)]);
  if (types.some(({ flags }) => flags & (Any | Unknown))) return undefined;
  const instances = ts.isClassExpression(declaration)
    ? types.flatMap((type) => type.getConstructSignatures().map((it) => it.getReturnType()))
    : types;
  const isData = (member: ts.Symbol): boolean =>
    !!(checker.getTypeOfSymbol(member).getNonNullableType().flags & (StringLike | NumberLike | BooleanLike));
  const methods = instances.flatMap((type) => type.getApparentProperties()).filter((member) => !isData(member));
  // The checker names a symbol's property `__@dispose@12`.
  return [...new Set(methods.map(({ name }) => name.replace(/^__@(\w+)@\d+$/, "Symbol.$1")))];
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

/** Swagger and schema tools have a `@consumes` and a `@writeOnly` too. Ours stand on functions, and the first names a parameter. */
export function isOtherToolsTag(checking: Checking, tag: Tag): boolean {
  if (tag.name !== "consumes" && tag.name !== "writeOnly") return false;
  const declaration = tag.target && taggedDeclaration(checking.ts, tag.target);
  if (!declaration || checking.ts.isAccessor(declaration) || signaturesOf(checking, declaration).length === 0)
    return true;
  if (tag.name === "writeOnly") return false;
  const [first] = namesAndReason(tag).names;
  const parameters = parameterNamesOf(checking, declaration);
  if (first === undefined || !/^[\p{ID_Continue}$]+$/u.test(first)) return true;
  // `@consumer tx` is two guesses away from ours.
  return tag.misspelt
    ? !parameters.some((name) => normalize(name) === normalize(first))
    : closestTo(first, parameters) === undefined;
}
