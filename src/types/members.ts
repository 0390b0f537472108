import type ts from "typescript";
import type { Checking } from "./checking";
import { constraintOf, membersOfUnion, promisedBy } from "./shapes";
import { declarationsOf } from "./symbols";

/** A property of an object, or an element of a tuple. */
export interface Member {
  /** The property's name, or the element's index. */
  key: string;
  declarations: readonly ts.Node[];
  type(): ts.Type;
}

export function membersOf({ ts, checker }: Checking, type: ts.Type): Member[] {
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) || checker.isArrayType(type)) return [];
  if (!checker.isTupleType(type))
    return type.getProperties().map((property) => ({
      key: property.name,
      declarations: property.declarations ?? [],
      type: () => checker.getTypeOfSymbol(property),
    }));
  const tuple = type as ts.TupleTypeReference; // `isTupleType` does not narrow.
  return checker.getTypeArguments(tuple).map((element, index) => {
    const label = tuple.target.labeledElementDeclarations?.[index];
    return { key: String(index), declarations: label ? [label] : [], type: () => element };
  });
}

/** The method `name`, if it can be called with no arguments. */
export function plainMethodOf(checking: Checking, type: ts.Type, name: string): { isAsync: boolean } | undefined {
  const { ts, checker } = checking;
  const method = type.getProperty(name);
  const isOptional = ({ valueDeclaration: it }: ts.Symbol): boolean =>
    !!it && ts.isParameter(it) && (checker.isOptionalParameter(it) || !!it.dotDotDotToken);
  const signatures = method ? checker.getTypeOfSymbol(method).getCallSignatures() : [];
  const signature = signatures.find(({ parameters }) => parameters.every(isOptional));
  return signature && { isAsync: !!promisedBy(checking, signature.getReturnType()) };
}

/** The checker names a symbol's property `__@dispose@12`, and we write `Symbol.dispose`. */
export function writtenNameOf({ name }: ts.Symbol): string {
  return name.replace(/^__@(\w+)@\d+$/, "Symbol.$1");
}

export const DISPOSERS = ["Symbol.dispose", "Symbol.asyncDispose"];

function memberOf(type: ts.Type, name: string): ts.Symbol | undefined {
  return name.startsWith("Symbol.")
    ? type.getProperties().find((it) => writtenNameOf(it) === name)
    : type.getProperty(name);
}

export function hasMember(type: ts.Type, name: string): boolean {
  return !!memberOf(type, name);
}

export function declarationsOfMember(type: ts.Type, name: string): readonly ts.Declaration[] {
  return declarationsOf(memberOf(type, name));
}

/** Whether the method `name` of some member of a union may give a promise. */
export function mayPromiseFrom(checking: Checking, type: ts.Type, name: string): boolean {
  return membersOfUnion(constraintOf(checking, type)).some((choice) => {
    const method = choice.getProperty(name);
    const signatures = method ? checking.checker.getTypeOfSymbol(method).getNonNullableType().getCallSignatures() : [];
    return signatures.some((it) => membersOfUnion(it.getReturnType()).some((result) => promisedBy(checking, result)));
  });
}
