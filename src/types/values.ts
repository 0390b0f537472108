import type ts from "typescript";
import { isAccess, type Invocation } from "../syntax/expressions";
import { signatureOf } from "./calls";
import type { Checking } from "./checking";
import { membersOfUnion, typeAt } from "./shapes";
import { declarationsAt } from "./symbols";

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

/** What `typeof` gives for a value of `type`. */
function typeNamesOf({ ts }: Checking, type: ts.Type): string[] | undefined {
  const { TypeFlags: Flags } = ts;
  const primitives = {
    string: Flags.StringLike,
    number: Flags.NumberLike,
    boolean: Flags.BooleanLike,
    bigint: Flags.BigIntLike,
    symbol: Flags.ESSymbolLike,
    undefined: Flags.Undefined,
    object: Flags.Null,
  };
  const names = membersOfUnion(type).map((member) => {
    const isCallable = member.getCallSignatures().length + member.getConstructSignatures().length > 0;
    return (
      Object.entries(primitives).find(([, flags]) => member.flags & flags)?.[0] ??
      (member.flags & Flags.Object ? (isCallable ? "function" : "object") : undefined)
    );
  });
  return names.every(Boolean) ? names.map((name) => JSON.stringify(name)) : undefined;
}

/** The argument that a type guard such as `isError(value)` asks about, and the type that it asks for. */
function typeGuardAt({ ts, checker }: Checking, node: ts.Node): { value: ts.Node; type: ts.Type } | undefined {
  const signature = ts.isCallExpression(node) ? checker.getResolvedSignature(node) : undefined;
  const predicate = signature && checker.getTypePredicateOfSignature(signature);
  const value =
    ts.isCallExpression(node) && predicate?.kind === ts.TypePredicateKind.Identifier
      ? node.arguments[predicate.parameterIndex]
      : undefined;
  return value && predicate?.type && { value, type: predicate.type };
}

/** Whether `node` tests for the one type that earlier tests have left. */
function isLastOfChain(checking: Checking, node: ts.Node): boolean {
  const { ts, checker } = checking;
  const fits = (value: ts.Node, type: ts.Type): boolean => {
    const given = checker.getTypeAtLocation(value);
    return !(given.flags & ts.TypeFlags.Any) && checker.isTypeAssignableTo(given, type);
  };
  const guard = typeGuardAt(checking, node);
  if (guard || !ts.isBinaryExpression(node)) return !!guard && fits(guard.value, guard.type);
  const { left, right, operatorToken } = node;
  if (operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword)
    return checker
      .getTypeAtLocation(right)
      .getConstructSignatures()
      .some((it) => fits(left, it.getReturnType()));
  const property =
    operatorToken.kind === ts.SyntaxKind.InKeyword && ts.isStringLiteralLike(left)
      ? checker.getTypeAtLocation(right).getProperty(left.text)
      : undefined;
  return !!property && !(property.flags & ts.SymbolFlags.Optional);
}

/** The values for which `node` tests false. A number is taken not to be `NaN`. */
export function falsyValuesOf({ ts, checker }: Checking, node: ts.Node): readonly string[] {
  const { flags } = checker.getTypeAtLocation(node);
  return flags & ts.TypeFlags.Number ? ["0"] : flags & ts.TypeFlags.String ? ['""'] : FALSY;
}

/** Every value that `node` can have by its type; nothing if there is no end to them. */
export function valuesOf(checking: Checking, node: ts.Node): string[] | undefined {
  const { ts, checker } = checking;
  if (ts.isTypeOfExpression(node)) return typeNamesOf(checking, checker.getTypeAtLocation(node.expression));
  if (isLastOfChain(checking, node)) return ["true"];
  const type = checker.getTypeAtLocation(node);
  if (type.flags & ts.TypeFlags.Never) return [];
  const values = membersOfUnion(checker.getBaseConstraintOfType(type) ?? type).map((member) =>
    valueOfType(checking, member),
  );
  return values.every((value) => value !== undefined) ? [...new Set(values)] : undefined;
}
/** Whether `call` asks for the type of its receiver or of an argument. */
export function isTypeGuard(checking: Checking, call: Invocation): boolean {
  const signature = signatureOf(checking, call);
  return !!signature && !!checking.checker.getTypePredicateOfSignature(signature)?.type;
}

export function isBoolean(checking: Checking, node: ts.Node): boolean {
  return !!(typeAt(checking, node).flags & checking.ts.TypeFlags.BooleanLike);
}

/** Whether `node` holds nothing that a call could change. */
export function isPrimitive(checking: Checking, node: ts.Node): boolean {
  const { StringLike, NumberLike, BooleanLike, BigIntLike, Null, Undefined } = checking.ts.TypeFlags;
  const primitive = StringLike | NumberLike | BooleanLike | BigIntLike | Null | Undefined;
  return membersOfUnion(typeAt(checking, node)).every(({ flags }) => flags & primitive);
}

export function isEnumMember(checking: Checking, node: ts.Node): boolean {
  return isAccess(checking.ts, node) && declarationsAt(checking, node).some(checking.ts.isEnumMember);
}
