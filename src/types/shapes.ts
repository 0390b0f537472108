import type ts from "typescript";
import { nameOf } from "../syntax/expressions";
import { nestsPromisesForEver, originOf } from "../syntax/internals";
import { perProgram, type Checking } from "./checking";
import { firstLike } from "./spared";
import { declarationsOf, symbolAt } from "./symbols";

export function typeAt({ checker }: Checking, node: ts.Node): ts.Type {
  return checker.getTypeAtLocation(node);
}

export function withoutNullish(type: ts.Type): ts.Type {
  return type.getNonNullableType();
}

/** What a type parameter is known to be; any other type is itself. */
export function constraintOf({ checker }: Checking, type: ts.Type): ts.Type {
  return checker.getBaseConstraintOfType(type) ?? type;
}

export function isAny({ ts }: Checking, type: ts.Type): boolean {
  return !!(type.flags & ts.TypeFlags.Any);
}

export function isObject({ ts }: Checking, type: ts.Type): boolean {
  return !!(type.flags & ts.TypeFlags.Object);
}

export function isArray({ checker }: Checking, type: ts.Type): boolean {
  return checker.isArrayType(type);
}

export function isTuple({ checker }: Checking, type: ts.Type): boolean {
  return checker.isTupleType(type);
}

export function isString({ ts }: Checking, type: ts.Type): boolean {
  return membersOfUnion(type).every(({ flags }) => flags & ts.TypeFlags.StringLike);
}

export function isCallable(type: ts.Type): boolean {
  return callSignaturesOf(type.getNonNullableType()).length > 0;
}

export function membersOfIntersection(type: ts.Type): readonly ts.Type[] {
  return type.isIntersection() ? type.types : [];
}

export function membersOfUnion(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

/** False where declarations show that a class or an interface has no call signature, neither its own nor one from a base. */
function mayDeclareCalls(type: ts.Type): boolean {
  const types = [type];
  for (const it of types) {
    // Of object types, only a reference has a `target` that is a class, an interface or a tuple.
    const { target = it } = it as Partial<ts.TypeReference>;
    if (!target.isClassOrInterface()) return true;
    // A checker in another process does not show its tables.
    if (!Reflect.has(target, "getBaseTypes")) return target.getCallSignatures().length > 0;
    const members: ReadonlyMap<unknown, unknown> | undefined = target.symbol.members;
    if (members?.has("__call")) return true;
    for (const base of target.getBaseTypes() ?? []) if (!types.includes(base)) types.push(base);
  }
  return false;
}

/** Working out the members of a large class is dear, so its declarations are asked first. */
export function callSignaturesOf(type: ts.Type): readonly ts.Signature[] {
  return mayDeclareCalls(type) ? type.getCallSignatures() : [];
}

/** The `T` of `Readonly<T>`. */
export function frozenBy(type: ts.Type): ts.Type | undefined {
  return type.aliasSymbol?.name === "Readonly" ? type.aliasTypeArguments?.[0] : undefined;
}

/** The alias and the class, interface or enum by which a type is known. The object that holds static members has none. */
export function symbolsNaming({ ts, checker }: Checking, type: ts.Type): ts.Symbol[] {
  const symbol = type.flags & ts.TypeFlags.TypeParameter ? undefined : type.getSymbol();
  const isStaticSide =
    !!symbol &&
    !!(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Enum | ts.SymbolFlags.Function)) &&
    checker.getTypeOfSymbol(symbol) === type;
  return [type.aliasSymbol, isStaticSide ? undefined : symbol].filter((it) => !!it);
}

export function declarationsOfType(checking: Checking, type: ts.Type): ts.Declaration[] {
  return symbolsNaming(checking, type).flatMap(declarationsOf);
}

/** The names under which a class or a type was declared. A symbol mostly has that itself, which spares reading its files. */
export function declaredNamesOf({ ts }: Checking, symbol: ts.Symbol): (string | undefined)[] {
  const isWritten = /^[A-Z]/.test(symbol.name);
  return isWritten ? [symbol.name] : declarationsOf(symbol).map((it) => nameOf(ts, it));
}

/** The class that `call` makes. Its callee mostly tells, which spares a check of the arguments. */
export function symbolsMadeBy(checking: Checking, call: ts.NewExpression): ts.Symbol[] {
  const callee = symbolAt(checking, firstLike(checking, call.expression));
  return callee && callee.flags & checking.ts.SymbolFlags.Class
    ? [callee]
    : symbolsNaming(checking, typeAt(checking, call));
}

/** The type of the instances of a class. */
export function instanceTypeOf({ checker }: Checking, made: ts.Symbol): ts.Type {
  return checker.getDeclaredTypeOfSymbol(made);
}

export type Wrapper = "promise" | "array";

/** The types that a value of `type` may be or may hold, one level down. */
export function innerTypesOf(checking: Checking, type: ts.Type): { inner: ts.Type; wrapper?: Wrapper }[] {
  const { ts, checker } = checking;
  const frozen = frozenBy(type);
  if (frozen) return [{ inner: frozen }];
  if (type.isUnion()) {
    const origin = originOf(type);
    return (origin?.isUnion() ? origin : type).types.map((inner) => ({ inner }));
  }
  if (type.flags & ts.TypeFlags.Instantiable)
    return [checker.getBaseConstraintOfType(type) ?? []].flat().map((inner) => ({ inner }));
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return [];
  const promised = promisedBy(checking, type);
  if (promised) return [{ inner: promised, wrapper: "promise" }];
  const element = type.getProperty("concat") && type.getNumberIndexType();
  return element ? [{ inner: element, wrapper: "array" }] : [];
}

/** Whether a value of this type holds nothing: `void`, `undefined`, `never`, or an array of those. */
export function isNothing(checking: Checking, type: ts.Type): boolean {
  const { ts, checker } = checking;
  const { Void, Undefined, Never, Object, UnionOrIntersection } = ts.TypeFlags;
  if (!(type.flags & (Object | UnionOrIntersection))) return !!(type.flags & (Void | Undefined | Never));
  const isEmpty = (it: ts.Type): boolean =>
    membersOfUnion(it).every(
      (member) => (membersOfIntersection(member)[0] ?? member).flags & (Void | Undefined | Never),
    );
  if (!(type.flags & Object)) return isEmpty(type);
  const element = checker.isArrayType(type) || checker.isTupleType(type) ? type.getNumberIndexType() : undefined;
  return !!element && isEmpty(element) && membersOfUnion(element).some(({ flags }) => flags & ts.TypeFlags.Void);
}

/** What awaiting gives, if `type` is or may be a promise. */
export const promisedBy = perProgram(({ ts, checker }: Checking, type: ts.Type): ts.Type | undefined => {
  const mayBeThenable = membersOfUnion(type).some((it) => !(it.flags & ts.TypeFlags.Any) && it.getProperty("then"));
  const awaited = mayBeThenable && !nestsPromisesForEver(checker, type) ? checker.getAwaitedType(type) : undefined;
  return awaited === type ? undefined : awaited;
});

/** The checker keeps the signature of a call, but works its type out anew. */
function resultAt(checking: Checking, node: ts.Node): ts.Type {
  const { ts, checker } = checking;
  const { SuperKeyword, ImportKeyword } = ts.SyntaxKind;
  const isPlainCall =
    (ts.isNewExpression(node) || ts.isCallExpression(node)) &&
    node.expression.kind !== SuperKeyword &&
    node.expression.kind !== ImportKeyword;
  return (isPlainCall ? checker.getResolvedSignature(node)?.getReturnType() : undefined) ?? typeAt(checking, node);
}

export function mayBePromise(checking: Checking, node: ts.Node): boolean {
  return !!promisedBy(checking, resultAt(checking, node));
}

export function mayBeNullish(checking: Checking, node: ts.Node): boolean {
  const type = typeAt(checking, node);
  return type.getNonNullableType() !== type;
}

/** Whether `node` is a promise on every run. */
export function isPromise(checking: Checking, node: ts.Node): boolean {
  return membersOfUnion(withoutNullish(resultAt(checking, node))).every((it) => promisedBy(checking, it));
}

/** The object types that a value may be once it is awaited. It looks only through `Promise` itself, which is quick. */
export function settledChoicesOf({ ts, checker }: Checking, type: ts.Type): ts.Type[] {
  const promised = (it: ts.Type): readonly ts.Type[] =>
    it.getSymbol()?.name === "Promise" ? checker.getTypeArguments(it as ts.TypeReference) : [it]; // `Promise` is generic.
  const { Object, Intersection, NumberLike, StringLike } = ts.TypeFlags;
  return membersOfUnion(type)
    .flatMap(promised)
    .flatMap(membersOfUnion)
    .filter(({ flags }) => flags & (Object | Intersection | NumberLike | StringLike));
}

export function typeArgumentsOf(checking: Checking, type: ts.Type): readonly ts.Type[] {
  const reference = type as ts.TypeReference; // The tests below do not narrow.
  const isGeneric = isObject(checking, type) && reference.objectFlags & checking.ts.ObjectFlags.Reference;
  return isGeneric ? checking.checker.getTypeArguments(reference) : [];
}

export function isNever({ ts }: Checking, type: ts.Type): boolean {
  return !!(type.flags & ts.TypeFlags.Never);
}
