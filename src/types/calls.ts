import type ts from "typescript";
import { nameOf, type Invocation } from "../syntax/expressions";
import { parameterAt } from "../syntax/holders";
import { isThisType } from "../syntax/internals";
import type { Checking } from "./checking";
import {
  callSignaturesOf,
  frozenBy,
  isCallable,
  membersOfIntersection,
  membersOfUnion,
  promisedBy,
  typeAt,
  withoutNullish,
} from "./shapes";
import { symbolAt, valueAt } from "./symbols";

/** A written signature. JSDoc has one of its own, which holds nothing that we read. */
export type Declared = ts.SignatureDeclaration | ts.JSDocSignature;

export function signatureOf({ checker }: Checking, call: Invocation): ts.Signature | undefined {
  return checker.getResolvedSignature(call);
}

/** The signatures that `call` may resolve to, if their results do not depend on its arguments, which are left unchecked. */
export function fixedCandidatesFor(checking: Checking, call: ts.CallExpression): readonly ts.Signature[] | undefined {
  const candidates = callSignaturesOf(withoutNullish(typeAt(checking, call.expression)));
  return candidates.length === 0 || candidates.some(({ typeParameters }) => typeParameters) ? undefined : candidates;
}

export function declarationOf(signature: ts.Signature): Declared | undefined {
  return signature.declaration;
}

export function resultOf(signature: ts.Signature): ts.Type {
  return signature.getReturnType();
}

export function declarationCalledBy(checking: Checking, call: Invocation): Declared | undefined {
  return signatureOf(checking, call)?.declaration;
}

function asDeclared({ ts, checker }: Checking, signature: ts.Signature | undefined): ts.Signature | undefined {
  const declaration = signature?.declaration;
  return declaration && !ts.isJSDocSignature(declaration)
    ? checker.getSignatureFromDeclaration(declaration)
    : undefined;
}

/** The signature that `call` resolves to, as it was declared: with its type parameters and `this`. */
export function declaredSignatureOf(checking: Checking, call: Invocation): ts.Signature | undefined {
  return asDeclared(checking, signatureOf(checking, call));
}

/** The signatures of the function that `reference` is declared to hold. */
export function signaturesHeldBy(checking: Checking, reference: ts.Expression): readonly ts.Signature[] {
  // The declared type is at hand, while the type at this place takes a walk of the control flow.
  const symbol = valueAt(checking, reference);
  const held = symbol && checking.checker.getTypeOfSymbol(symbol);
  if (!held) return [];
  return callSignaturesOf(held.flags & checking.ts.TypeFlags.Object ? held : held.getNonNullableType());
}

export function isLib({ program }: Checking, declaration: ts.Node): boolean {
  return program.isSourceFileDefaultLibrary(declaration.getSourceFile());
}

/** The name of the built-in method that `call` calls, if it is a member of a type that `owner` matches. */
export function builtInNameOf(checking: Checking, call: Invocation, owner: RegExp): string | undefined {
  const { ts } = checking;
  const declaration = declarationCalledBy(checking, call);
  return declaration && isLib(checking, declaration) && owner.test(nameOf(ts, declaration.parent) ?? "")
    ? nameOf(ts, declaration)
    : undefined;
}

function givesThis({ checker }: Checking, signature: ts.Signature | undefined, orPromise = false): boolean {
  if (!signature) return false;
  const self = signature.thisParameter && checker.getTypeOfSymbol(signature.thisParameter);
  const isSelf = (type: ts.Type): boolean =>
    isThisType(type) || (type === self && type.isTypeParameter()) || (type.isIntersection() && type.types.some(isSelf));
  const result = signature.getReturnType();
  const promised =
    orPromise && result.getSymbol()?.name === "Promise" ? checker.getTypeArguments(result as ts.TypeReference) : []; // `Promise` is generic.
  return [result, ...promised].flatMap(membersOfUnion).some(isSelf);
}

function givesArgument({ checker }: Checking, signature: ts.Signature | undefined): boolean {
  if (!signature) return false;
  const givenTypes = (): ts.Type[] =>
    signature.parameters.flatMap((parameter) => membersOfUnion(checker.getTypeOfSymbol(parameter)));
  const isGiven = (type: ts.Type): boolean => {
    if (type.isIntersection()) return type.types.some(isGiven);
    const frozen = frozenBy(type);
    return frozen ? isGiven(frozen) : type.isTypeParameter() && givenTypes().includes(type);
  };
  return isGiven(signature.getReturnType());
}

export function returnsThis(checking: Checking, call: Invocation): boolean {
  return !checking.ts.isNewExpression(call) && givesThis(checking, declaredSignatureOf(checking, call));
}

/** Whether `call` returns `this` or a promise of it. */
export function yieldsThis(checking: Checking, call: Invocation): boolean {
  return !checking.ts.isNewExpression(call) && givesThis(checking, declaredSignatureOf(checking, call), true);
}

export function handsBackArgument(checking: Checking, call: Invocation): boolean {
  return checking.ts.isCallExpression(call) && givesArgument(checking, declaredSignatureOf(checking, call));
}

/** Whether a function returns `this` or one of its arguments. */
export function givesBackInput(checking: Checking, signature: ts.Signature): boolean {
  const declared = asDeclared(checking, signature);
  return givesThis(checking, declared) || givesArgument(checking, declared);
}

/** Whether a parameter takes values of any type, and so may keep whatever it is given. */
export function takesAnything(checking: Checking, parameter: ts.ParameterDeclaration): boolean {
  const { TypeFlags } = checking.ts;
  const declared = typeAt(checking, parameter);
  const isList = parameter.dotDotDotToken && !(declared.flags & TypeFlags.TypeParameter);
  const type = (isList ? declared.getNumberIndexType() : undefined) ?? declared;
  const isOpen = (it: ts.Type): boolean =>
    it.isUnionOrIntersection()
      ? it.types.some(isOpen)
      : !!(it.flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Instantiable));
  return isOpen(type) || isOpen(promisedBy(checking, type) ?? type);
}

/** The declaration of the parameter that `argument` goes to; nothing if that cannot be told. */
export function parameterFor(
  { ts, checker }: Checking,
  call: Invocation,
  argument: ts.Node,
): ts.ParameterDeclaration | undefined {
  const given: readonly ts.Node[] = ts.isTaggedTemplateExpression(call) ? [] : (call.arguments ?? []);
  const index = given.indexOf(argument);
  const declaration = checker.getResolvedSignature(call)?.declaration;
  if (!declaration || ts.isJSDocSignature(declaration) || index < 0 || given.slice(0, index).some(ts.isSpreadElement))
    return undefined;
  return parameterAt(ts, declaration, index);
}

export function neverReturns({ ts, checker }: Checking, call: ts.CallExpression): boolean {
  const signature = checker.getResolvedSignature(call);
  const result = signature?.getReturnType();
  if (!signature || !result || ts.isOptionalChain(call)) return false;
  const predicate = checker.getTypePredicateOfSignature(signature);
  const asserted =
    predicate?.kind === ts.TypePredicateKind.AssertsIdentifier && !predicate.type
      ? call.arguments[predicate.parameterIndex]
      : undefined;
  const settled = ts.isAwaitExpression(call.parent) ? (checker.getAwaitedType(result) ?? result) : result;
  return !!(settled.flags & ts.TypeFlags.Never) || asserted?.kind === ts.SyntaxKind.FalseKeyword;
}

const HARMLESS = /^(?:(?:Readonly|Weak)?(?:Array|Map|Set)|Math|DateConstructor|Console|Performance)$/;

/** Whether `call` is of a built-in that throws on no input, and runs no callback. */
export function isHarmlessBuiltIn(checking: Checking, call: ts.CallExpression): boolean {
  const name = builtInNameOf(checking, call, HARMLESS);
  return !!name && name !== "with" && !call.arguments.some((argument) => isCallable(typeAt(checking, argument)));
}

/** Whether `call` is declared to give a value of whatever type it is used with, as a container's `get` is. */
export function givesTypeParameter(checking: Checking, call: Invocation): boolean {
  const declared = declaredSignatureOf(checking, call)?.getReturnType();
  const given = declared && (promisedBy(checking, declared) ?? declared);
  const isOpen = (type: ts.Type): boolean =>
    !!(type.flags & checking.ts.TypeFlags.Instantiable) ||
    membersOfIntersection(type).some((it) => it.isTypeParameter());
  return !!given && membersOfUnion(given).some(isOpen);
}

/** False for a member or variable that is declared to hold plain data. */
export function mayHoldFunction(checking: Checking, member: ts.Node): boolean {
  const { ts, checker } = checking;
  const symbol = symbolAt(checking, member);
  if (!symbol || !(symbol.flags & (ts.SymbolFlags.Property | ts.SymbolFlags.Variable | ts.SymbolFlags.Accessor)))
    return !!symbol;
  const held = checker.getTypeOfSymbol(symbol).getNonNullableType();
  return membersOfUnion(held).some((it) => callSignaturesOf(it).length + it.getConstructSignatures().length > 0);
}
