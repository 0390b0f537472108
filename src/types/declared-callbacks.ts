// What declarations alone show of a function that is given as a value, and of the place that takes it.
import type ts from "typescript";
import { isAccess, isPlainAssignment, unwrap } from "../syntax/expressions";
import { parameterAt } from "../syntax/holders";
import { callAround, isResultIgnored, isVoidType } from "./callbacks";
import { declarationCalledBy } from "./calls";
import { perProgram, type Checking } from "./checking";
import { callSignaturesOf, constraintOf, membersOfUnion, typeAt } from "./shapes";
import { firstLike, variableAt } from "./spared";
import { valueAt } from "./symbols";

/** Whether `type` may be a function with a result that passes `test`. Most types are none, which their flags show. */
function someResultOf({ ts }: Checking, type: ts.Type, test: (result: ts.Type) => boolean): boolean {
  const { Object, Intersection, Instantiable } = ts.TypeFlags;
  // The cast is harmless: no type but an object has the flag `Mapped`.
  return membersOfUnion(type).some(
    (it) =>
      it.flags & (Object | Intersection | Instantiable) &&
      !((it as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped) &&
      callSignaturesOf(it).some((signature) => test(signature.getReturnType())),
  );
}

function mayIgnore(checking: Checking, type: ts.Type): boolean {
  const { ts, checker } = checking;
  const givesVoid = (it: ts.Type): boolean => someResultOf(checking, it, (result) => isVoidType(checking, result));
  if (checker.isArrayType(type) || checker.isTupleType(type))
    return checker.getTypeArguments(type as ts.TypeReference).some(givesVoid); // The tests do not narrow.
  return !!(type.flags & (ts.TypeFlags.IndexedAccess | ts.TypeFlags.Conditional)) || givesVoid(type);
}

/** Whether a function's declared type leaves it open that it ignores the result of a callback. */
const mayIgnoreResults = perProgram((checking: Checking, callee: ts.Symbol): boolean => {
  const { checker, rehearse } = checking;
  const signatures = membersOfUnion(checker.getTypeOfSymbol(callee)).flatMap((it) => [
    ...it.getCallSignatures(),
    ...it.getConstructSignatures(),
  ]);
  const ignores = (parameter: ts.Symbol): boolean => mayIgnore(checking, checker.getTypeOfSymbol(parameter));
  // A function such as `pipe` has hundreds of parameters over its overloads.
  rehearse?.(signatures.map((it) => () => rehearse(it.parameters.map((parameter) => () => ignores(parameter)))));
  return signatures.length === 0 || signatures.some(({ parameters }) => parameters.some(ignores));
});

/** The same for one parameter. The type parameters of its own signature are inferred from the callback, and so ask nothing of it. */
const mayIgnoreResultsOf = perProgram((checking: Checking, parameter: ts.ParameterDeclaration): boolean => {
  if (parameter.dotDotDotToken) return true;
  const type = typeAt(checking, parameter);
  const isOuter = (it: ts.Type): boolean =>
    it.isTypeParameter() && it.symbol.declarations?.[0]?.parent !== parameter.parent;
  return mayIgnore(checking, type) || membersOfUnion(type).some(isOuter);
});

function mayBeIgnoredWhenAssigned(checking: Checking, target: ts.Expression): boolean | undefined {
  const { ts, checker } = checking;
  const symbol = ts.isPropertyAccessExpression(target) ? valueAt(checking, target) : undefined;
  // A setter may take another type than its getter gives, and in JavaScript an assignment may be the declaration.
  if (!symbol || symbol.flags & (ts.SymbolFlags.Accessor | ts.SymbolFlags.Assignment)) return undefined;
  const type = checker.getTypeOfSymbol(symbol);
  return mayIgnore(checking, type) || membersOfUnion(type).some((it) => it.isTypeParameter());
}

/** For code that is checked already: false when the parameter or the property that takes `callback` shows that its result is not lost. */
export function mayBeIgnoredByResolved(checking: Checking, callback: ts.Node): boolean | undefined {
  const { ts } = checking;
  const { parent } = callback;
  if (isPlainAssignment(ts, parent)) return mayBeIgnoredWhenAssigned(checking, parent.left);
  const around = callAround(ts, callback);
  const declaration = around && declarationCalledBy(checking, around.call);
  if (!around || !declaration || ts.isJSDocSignature(declaration)) return undefined;
  const parameter = parameterAt(ts, declaration, around.index) ?? declaration.parameters.at(-1);
  return !!parameter && mayIgnoreResultsOf(checking, parameter);
}

/**
 * A parameter with no written type is left out, because its type takes a check of the call around its function.
 * `ifTyped` answers for a variable whose written type may be that of a function.
 */
export function mayBeFunction(checking: Checking, reference: ts.Expression, ifTyped: () => boolean): boolean {
  const { ts } = checking;
  if (!ts.isIdentifier(reference)) return true;
  const declaration =
    variableAt(checking, reference) ?? valueAt(checking, firstLike(checking, reference))?.valueDeclaration;
  if (!declaration || !(ts.isParameter(declaration) || ts.isVariableDeclaration(declaration)))
    return !!declaration && !ts.isClassLike(declaration);
  const { type, initializer } = declaration;
  if (type) return !ts.isToken(type) && !ts.isArrayTypeNode(type) && ifTyped();
  const value = initializer && unwrap(ts, initializer);
  return (
    !!value &&
    !ts.isLiteralExpression(value) &&
    !ts.isArrayLiteralExpression(value) &&
    !ts.isObjectLiteralExpression(value) &&
    !ts.isNewExpression(value)
  );
}

/** False when declarations already show that the result of `callback` is not lost. It resolves no call. */
export function mayBeIgnored(checking: Checking, callback: ts.Node): boolean {
  const { ts } = checking;
  const { parent } = callback;
  if (ts.isVariableDeclaration(parent)) return !!parent.type && isResultIgnored(checking, callback);
  const callee = callAround(ts, callback)?.call.expression;
  const symbol =
    callee && (ts.isIdentifier(callee) || isAccess(ts, callee))
      ? valueAt(checking, firstLike(checking, callee))
      : undefined;
  return !symbol || !!mayIgnoreResults(checking, symbol);
}

const mayGiveResults = perProgram((checking: Checking, held: ts.Type): boolean => {
  const { Void, Undefined, Never, Instantiable } = checking.ts.TypeFlags;
  const known = membersOfUnion(held).some(({ flags }) => flags & Instantiable) ? constraintOf(checking, held) : held;
  return someResultOf(checking, known, ({ flags }) => !(flags & (Void | Undefined | Never)));
});

/** False when `reference` is declared to hold no function, or one that returns nothing. */
export function mayHoldFunctionWithResult(checking: Checking, reference: ts.Expression): boolean {
  const symbol = valueAt(checking, reference);
  const held = symbol && checking.checker.getTypeOfSymbol(symbol);
  return !!held && !!mayGiveResults(checking, held);
}
