import type ts from "typescript";
import { hasModifier, isAccess, nameOf, unwrap } from "../syntax/expressions";
import { holderOf, isTypeDeclaration } from "../syntax/holders";
import type { TypeScript } from "../syntax/typescript";
import type { Checking } from "./checking";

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

/** The same for an expression. In this process, looking a name up in its scopes is several times quicker. */
export function valueAt(checking: Checking, reference: ts.Expression): ts.Symbol | undefined {
  const { ts, checker, rehearse } = checking;
  return !rehearse && ts.isIdentifier(reference)
    ? resolved(checking, checker.resolveName(reference.text, reference, ts.SymbolFlags.Value, false))
    : symbolAt(checking, reference);
}

export function declarationsOf(symbol: ts.Symbol | undefined): readonly ts.Declaration[] {
  return symbol?.declarations ?? [];
}

export function declarationsAt(checking: Checking, node: ts.Node): readonly ts.Declaration[] {
  return declarationsOf(symbolAt(checking, node));
}

export function valueDeclarationAt(checking: Checking, node: ts.Node): ts.Declaration | undefined {
  return symbolAt(checking, node)?.valueDeclaration;
}

/** Every declaration of a function that has a plain name: its overloads and its implementation. */
export function overloadsOf({ ts, checker }: Checking, { name }: ts.SignatureDeclaration): readonly ts.Declaration[] {
  return name && !ts.isComputedPropertyName(name) ? declarationsOf(checker.getSymbolAtLocation(name)) : [];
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
  if (ts.isIdentifier(callee) || isAccess(ts, callee)) add(valueAt(checking, callee));
  for (const holder of holders) add(aliasedBy(checking, holder));
  return [...holders];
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
