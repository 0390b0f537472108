import type ts from "typescript";
import { membersOfUnion, type Checking } from "./symbols";

/** A value is named by the text of its literal, as in `true`, `null`, `1` or `"a"`. This names any object. */
export const OBJECT = "object";
export const NULLISH = ["null", "undefined"];
export const FALSY = [...NULLISH, "false", "0", '""', "NaN", "0n"];

function valueOfType({ ts, checker }: Checking, type: ts.Type): string | undefined {
  const { TypeFlags } = ts;
  if (type.isStringLiteral() || type.isNumberLiteral()) return JSON.stringify(type.value);
  if (type.flags & TypeFlags.Undefined) return "undefined";
  if (type.flags & (TypeFlags.Null | TypeFlags.BooleanLiteral | TypeFlags.BigIntLiteral))
    return checker.typeToString(type);
  // A primitive fits an empty object type, and one that asks only for what the primitive has.
  const fitsPrimitive = (): boolean =>
    [checker.getStringType(), checker.getNumberType(), checker.getBooleanType()].some((it) =>
      checker.isTypeAssignableTo(it, type),
    );
  return type.flags & (TypeFlags.Object | TypeFlags.NonPrimitive) && !fitsPrimitive() ? OBJECT : undefined;
}

/** Every value that `node` can have by its type; nothing if there is no end to them. */
export function valuesOf(checking: Checking, node: ts.Node): string[] | undefined {
  const { ts, checker } = checking;
  const type = checker.getTypeAtLocation(node);
  if (type.flags & ts.TypeFlags.Never) return [];
  const values = membersOfUnion(checker.getBaseConstraintOfType(type) ?? type).map((member) =>
    valueOfType(checking, member),
  );
  return values.every((value) => value !== undefined) ? [...new Set(values)] : undefined;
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
