import type ts from "typescript";
import { nameOf } from "../syntax/expressions";
import { originOf } from "../syntax/internals";
import { firstDefined, memoize } from "../syntax/memo";
import type { Inventory } from "../marks/inventory";
import { MAY_DISCARD, type Mark, type Verdict, type Why, type Wrapper } from "../marks/mark";
import {
  isTypeDeclaration,
  mayBePromise,
  membersOfUnion,
  promisedBy,
  supertypesOf,
  symbolAt,
  type Checking,
} from "../types/symbols";
import { namePlaceOf, type Verdicts } from "../marks/verdicts";

export interface MarkedPart {
  /** The property's name, or the tuple element's index. */
  key: string;
  mark: Mark;
}

export interface TypeMarks {
  whyOfType(type: ts.Type): Why | undefined;
  /** For what the checker's type forgets: an alias of a primitive, or of a union that was flattened. */
  whyOfWritten(node: ts.TypeNode, isAwaited: boolean): Why | undefined;
  /** The properties or elements of `type` that must not be left out of a destructuring. */
  markedPartsOf(type: ts.Type): MarkedPart[];
}

/** A generic type can grow for ever as it is unwrapped, and no real result is nested deeper than this. */
const MAX_WRAPPERS = 6;
const WRAPPERS = new Map<string, Wrapper>([
  ["Promise", "promise"],
  ["PromiseLike", "promise"],
  ["Array", "array"],
  ["ReadonlyArray", "array"],
]);

function isPositionMark(verdict: Verdict | undefined): verdict is Mark {
  return (
    typeof verdict === "object" &&
    verdict.subject.startsWith("MustUse") &&
    /markers\.(?:d\.)?ts$/.test(verdict.place.fileName)
  );
}

export function createTypeMarks(checking: Checking, verdicts: Verdicts, inventory: Inventory): TypeMarks {
  const { ts, checker } = checking;

  /** The alias that a type literal is written as a member of. */
  function aliasAround(declaration: ts.Node): ts.Node | undefined {
    let node = declaration.parent;
    while (ts.isUnionTypeNode(node) || ts.isParenthesizedTypeNode(node)) node = node.parent;
    return ts.isTypeAliasDeclaration(node) ? node : undefined;
  }

  function typeDeclarationOf(declaration: ts.Node): ts.Node | undefined {
    if (ts.isEnumMember(declaration)) return declaration.parent;
    if (ts.isTypeLiteralNode(declaration)) return aliasAround(declaration);
    return isTypeDeclaration(ts, declaration) ? declaration : undefined;
  }

  const verdictOfSymbol: (symbol: ts.Symbol) => Verdict | undefined = memoize((symbol: ts.Symbol) => {
    const declarations = (symbol.declarations ?? []).flatMap((declaration) => typeDeclarationOf(declaration) ?? []);
    const holders = declarations
      .filter((it) => ts.isClassExpression(it) && ts.isVariableDeclaration(it.parent))
      .map(({ parent }) => parent);
    return (
      firstDefined([...declarations, ...holders], verdicts.own) ??
      strongest(declarations.flatMap((it) => supertypesOf(checking, it)))
    );
  });

  /** For a type that is all of `types` at once: one that opts out speaks for the whole. */
  function strongest(types: readonly ts.Type[]): Verdict | undefined {
    const found = types.map(verdictOfType);
    return found.includes(MAY_DISCARD) ? MAY_DISCARD : found.find(Boolean);
  }

  function verdictOfType(type: ts.Type): Verdict | undefined {
    const symbol = type.getSymbol();
    // A class or enum is marked for its values, and not for the object that holds its static members.
    const isStaticSide =
      !!symbol &&
      !!(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Enum | ts.SymbolFlags.Function)) &&
      checker.getTypeOfSymbol(symbol) === type;
    return (
      (type.aliasSymbol && verdictOfSymbol(type.aliasSymbol)) ??
      (symbol && !isStaticSide ? verdictOfSymbol(symbol) : undefined) ??
      (type.isIntersection() ? strongest(type.types) : undefined)
    );
  }

  function positionMark(type: ts.Type, written: ts.Node | undefined): Mark | undefined {
    const writtenType = written && "type" in written ? (written.type as ts.TypeNode | undefined) : undefined; // A declaration's `type` is a type node.
    const byName =
      writtenType && ts.isTypeReferenceNode(writtenType) ? whyOfWritten(writtenType, false)?.mark : undefined;
    return [byName, ...membersOfUnion(type).map(verdictOfType)].find(isPositionMark);
  }

  function partOf(key: string, declarations: readonly ts.Node[], type: () => ts.Type): MarkedPart[] {
    const [declaration] = declarations;
    if (declarations.some(ts.isFunctionLike)) return [];
    const verdict = firstDefined(declarations, verdicts.ofProperty);
    if (verdict === MAY_DISCARD) return [];
    if (verdict) return type().getNonNullableType().getCallSignatures().length > 0 ? [] : [{ key, mark: verdict }];
    const mark = inventory.hasPositionMarks() ? positionMark(type(), declaration) : undefined;
    return mark
      ? [{ key, mark: { ...mark, subject: key, place: declaration ? namePlaceOf(declaration) : mark.place } }]
      : [];
  }

  const ownPartsOf = memoize((type: ts.Type): MarkedPart[] => {
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) || checker.isArrayType(type)) return [];
    if (!checker.isTupleType(type))
      return type
        .getProperties()
        .filter(({ name }) => inventory.mayMarkName(name))
        .flatMap((property) =>
          partOf(property.name, property.declarations ?? [], () => checker.getTypeOfSymbol(property)),
        );
    const tuple = type as ts.TupleTypeReference; // `isTupleType` does not narrow.
    return checker.getTypeArguments(tuple).flatMap((element, index) => {
      const label = tuple.target.labeledElementDeclarations?.[index];
      return partOf(String(index), label ? [label] : [], () => element);
    });
  });

  function innerTypesOf(type: ts.Type): { inner: ts.Type; wrapper?: Wrapper }[] {
    const frozen = type.aliasSymbol?.name === "Readonly" ? type.aliasTypeArguments?.[0] : undefined;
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

  const whyOfType = memoize((root: ts.Type): Why | undefined => {
    // A map visits the entries that are added while it is being read, and holds each type once.
    const paths = new Map<ts.Type, Wrapper[]>([[root, []]]);
    for (const [type, path] of paths) {
      const verdict = verdictOfType(type);
      if (verdict === MAY_DISCARD) continue;
      if (verdict) return { mark: verdict, on: "type", path };
      const [part] = ownPartsOf(type) ?? [];
      if (part) return { mark: part.mark, on: "property", path };
      for (const { inner, wrapper } of path.length < MAX_WRAPPERS ? innerTypesOf(type) : [])
        if (!paths.has(inner)) paths.set(inner, wrapper ? [...path, wrapper] : path);
    }
    return undefined;
  });

  function innerNodesOf(node: ts.Node): { inner: readonly ts.Node[]; wrapper?: Wrapper } {
    if (ts.isUnionTypeNode(node)) return { inner: node.types };
    if (ts.isArrayTypeNode(node)) return { inner: [node.elementType], wrapper: "array" };
    if (ts.isTupleTypeNode(node)) return { inner: node.elements, wrapper: "array" };
    const isTransparent =
      ts.isParenthesizedTypeNode(node) ||
      ts.isNamedTupleMember(node) ||
      ts.isOptionalTypeNode(node) ||
      ts.isTypeAliasDeclaration(node);
    if (isTransparent || (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword))
      return { inner: [node.type] };
    if (!ts.isTypeReferenceNode(node) && !ts.isImportTypeNode(node)) return { inner: [] };
    const name = ts.isTypeReferenceNode(node) ? node.typeName : node.qualifier;
    const declarations = (name && symbolAt(checking, name)?.declarations) ?? [];
    const wrapper = firstDefined(declarations.filter(ts.isInterfaceDeclaration), (it) =>
      WRAPPERS.get(nameOf(ts, it) ?? ""),
    );
    return wrapper
      ? { inner: node.typeArguments ?? [], wrapper }
      : { inner: declarations.filter(ts.isTypeAliasDeclaration) };
  }

  function whyOfWritten(root: ts.TypeNode, isAwaited: boolean): Why | undefined {
    const paths = new Map<ts.Node, Wrapper[]>([[root, []]]);
    for (const [node, path] of paths) {
      const verdict = ts.isTypeAliasDeclaration(node) ? verdicts.own(node) : undefined;
      if (verdict === MAY_DISCARD) continue;
      const isAwaitedHere = isAwaited && path.length === 0;
      // Awaiting a marked promise uses it.
      if (verdict && !(isAwaitedHere && mayBePromise(checking, node))) return { mark: verdict, on: "type", path };
      const { inner, wrapper } = innerNodesOf(node);
      const innerPath = wrapper && !(isAwaitedHere && wrapper === "promise") ? [...path, wrapper] : path;
      for (const next of inner) if (!paths.has(next)) paths.set(next, innerPath);
    }
    return undefined;
  }

  function markedPartsOf(type: ts.Type): MarkedPart[] {
    if (verdictOfType(type) === MAY_DISCARD) return [];
    return membersOfUnion(checker.getBaseConstraintOfType(type) ?? type).flatMap((member) => ownPartsOf(member) ?? []);
  }

  return { whyOfType, whyOfWritten, markedPartsOf };
}
