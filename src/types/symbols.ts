import type ts from "typescript";
import {
  hasModifier,
  isAccess,
  isInlineFunction,
  isPlainAssignment,
  nameOf,
  unwrap,
  withWrappers,
} from "../syntax/expressions";
import { nestsPromisesForEver } from "../syntax/internals";
import type { TypeScript } from "../syntax/typescript";

export interface Checking {
  ts: TypeScript;
  checker: ts.TypeChecker;
}

export function membersOfUnion(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

/** Instantiating the members of a large generic type is dear, so its declared type is asked first. */
export function callSignaturesOf(type: ts.Type): readonly ts.Signature[] {
  // Of object types, only a reference has a `target` that is a class, an interface or a tuple.
  const { target } = type as Partial<ts.TypeReference>;
  return target?.isClassOrInterface() && target.getCallSignatures().length === 0 ? [] : type.getCallSignatures();
}

function resolved({ ts, checker }: Checking, symbol: ts.Symbol | undefined): ts.Symbol | undefined {
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** What a name or member access refers to, through imports and re-exports. */
export function symbolAt(checking: Checking, node: ts.Node): ts.Symbol | undefined {
  const { ts, checker } = checking;
  if (ts.isShorthandPropertyAssignment(node.parent))
    return resolved(checking, checker.getShorthandAssignmentValueSymbol(node.parent));
  if (ts.isElementAccessExpression(node))
    return ts.isStringLiteralLike(node.argumentExpression) ? symbolAt(checking, node.argumentExpression) : undefined;
  return resolved(checking, checker.getSymbolAtLocation(node));
}

/** The variable, property or parameter that a function, or a function type, is written as the value or type of. */
export function holderOf(ts: TypeScript, declaration: ts.Node): ts.Node | undefined {
  let node = ts.isCallSignatureDeclaration(declaration) ? declaration.parent : declaration;
  if (isInlineFunction(ts, node) || ts.isClassExpression(node)) node = withWrappers(ts, node);
  else if (!ts.isTypeNode(node)) return undefined;
  while (ts.isParenthesizedTypeNode(node.parent) || ts.isUnionTypeNode(node.parent)) node = node.parent;
  const { parent } = node;
  const holds =
    ts.isVariableDeclaration(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isPropertySignature(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isParameter(parent) ||
    ts.isExportAssignment(parent) ||
    isPlainAssignment(ts, parent);
  return holds ? parent : undefined;
}

/** The symbol that `declaration` is another name for: `a` for `const b = a`, `{ a }` and `const { a } = object`. */
function aliasedBy(checking: Checking, declaration: ts.Node): ts.Symbol | undefined {
  const { ts, checker } = checking;
  if (ts.isShorthandPropertyAssignment(declaration)) return symbolAt(checking, declaration.name);
  if (ts.isBindingElement(declaration)) {
    const key = declaration.propertyName ?? declaration.name;
    const isNamed = ts.isObjectBindingPattern(declaration.parent) && ts.isIdentifier(key);
    return isNamed ? checker.getTypeAtLocation(declaration.parent).getProperty(key.text) : undefined;
  }
  const isConstant =
    ts.isVariableDeclaration(declaration) && !declaration.type && !!(declaration.parent.flags & ts.NodeFlags.Const);
  const initializer = isConstant || ts.isPropertyAssignment(declaration) ? declaration.initializer : undefined;
  const value = initializer && unwrap(ts, initializer);
  return value && (ts.isIdentifier(value) || isAccess(ts, value)) ? symbolAt(checking, value) : undefined;
}

/** The variables and properties that the function at `callee` is reached through, nearest first. */
export function holdersAt(checking: Checking, callee: ts.Expression): ts.Node[] {
  const { ts } = checking;
  const holders = new Set<ts.Node>();
  const add = (symbol: ts.Symbol | undefined): void => {
    for (const declaration of symbol?.declarations ?? [])
      if (
        !ts.isFunctionLike(declaration) &&
        symbol &&
        symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Property) &&
        !isTypeDeclaration(ts, declaration)
      )
        holders.add(declaration);
  };
  if (ts.isIdentifier(callee) || isAccess(ts, callee)) add(symbolAt(checking, callee));
  for (const holder of holders) add(aliasedBy(checking, holder));
  return [...holders];
}

export function isTypeDeclaration(ts: TypeScript, node: ts.Node): boolean {
  return (
    ts.isClassLike(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isEnumDeclaration(node)
  );
}

/** The types after `extends` and `implements`. */
export function supertypesOf({ ts, checker }: Checking, declaration: ts.Node): ts.Type[] {
  if (!ts.isClassLike(declaration) && !ts.isInterfaceDeclaration(declaration)) return [];
  return (declaration.heritageClauses ?? []).flatMap(({ types }) =>
    types.map((type) => checker.getTypeAtLocation(type)),
  );
}

function baseMembers(checking: Checking, member: ts.Node, container: ts.Node): ts.Symbol[] {
  const { ts, checker } = checking;
  const name = nameOf(ts, member);
  if (name === undefined) return [];
  if (!hasModifier(ts, member, ts.SyntaxKind.StaticKeyword))
    return supertypesOf(checking, container).flatMap((type) => type.getProperty(name) ?? []);
  const base = ts.isClassLike(container)
    ? container.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]
    : undefined;
  const inherited = base && checker.getTypeAtLocation(base.expression).getProperty(name);
  return inherited ? [inherited] : [];
}

/** The signatures that callers see: the overloads, when there are any, and not their implementation. */
function visibleDeclarations(ts: TypeScript, declarations: readonly ts.Node[]): readonly ts.Node[] {
  const overloads = declarations.filter(
    (declaration) => ts.isFunctionLike(declaration) && !("body" in declaration && declaration.body),
  );
  return overloads.length > 0 ? overloads : declarations;
}

/**
 * What `member` overrides or implements, one list for each supertype. A list has several declarations
 * when the member cannot be matched to one overload, so that only what holds for all of them holds for it.
 */
export function overriddenBy(checking: Checking, member: ts.Node): (readonly ts.Node[])[] {
  const { ts } = checking;
  const container = ts.isParameter(member) ? member.parent.parent : member.parent;
  if (!ts.isClassLike(container) && !ts.isInterfaceDeclaration(container)) return [];
  return baseMembers(checking, member, container).map((base) => {
    const theirs = visibleDeclarations(ts, base.declarations ?? []);
    if (theirs.length < 2) return theirs;
    const members: readonly ts.Node[] = container.members;
    const ours = visibleDeclarations(
      ts,
      members.filter((other) => nameOf(ts, other) === nameOf(ts, member)),
    );
    const twin = ours.length === theirs.length ? theirs[ours.indexOf(member)] : undefined;
    return twin ? [twin] : theirs;
  });
}

/** What `find` gives for `declaration`, or else for the nearest member that it overrides. */
export function findInherited<Found>(
  checking: Checking,
  declaration: ts.Node,
  find: (node: ts.Node) => Found | undefined,
): Found | undefined {
  const declarations = new Set([declaration, holderOf(checking.ts, declaration) ?? declaration]);
  for (const candidate of declarations) {
    const found = find(candidate);
    if (found !== undefined) return found;
    for (const base of overriddenBy(checking, candidate).flat()) declarations.add(base);
  }
  return undefined;
}

/** Whether a value of this type holds nothing: `void`, `undefined`, `never`, or an array of those. */
export function isNothing(checking: Checking, type: ts.Type): boolean {
  const { ts, checker } = checking;
  const isEmpty = (it: ts.Type): boolean =>
    membersOfUnion(it)
      .map((member) => (member.isIntersection() ? (member.types[0] ?? member) : member))
      .every(({ flags }) => flags & (ts.TypeFlags.Void | ts.TypeFlags.Undefined | ts.TypeFlags.Never));
  if (isEmpty(type)) return true;
  const element = checker.isArrayType(type) || checker.isTupleType(type) ? type.getNumberIndexType() : undefined;
  return !!element && isEmpty(element) && membersOfUnion(element).some(({ flags }) => flags & ts.TypeFlags.Void);
}

/** What awaiting gives, if `type` is or may be a promise. */
export function promisedBy({ ts, checker }: Checking, type: ts.Type): ts.Type | undefined {
  const mayBeThenable = membersOfUnion(type).some((it) => !(it.flags & ts.TypeFlags.Any) && it.getProperty("then"));
  const awaited = mayBeThenable && !nestsPromisesForEver(checker, type) ? checker.getAwaitedType(type) : undefined;
  return awaited === type ? undefined : awaited;
}

export function mayBePromise(checking: Checking, node: ts.Node): boolean {
  return !!promisedBy(checking, checking.checker.getTypeAtLocation(node));
}
