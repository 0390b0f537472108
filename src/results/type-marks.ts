import type ts from "typescript";
import type { ProgramContext } from "../context";
import { mayHold } from "../prefilter/inventory";
import { MAY_DISCARD, type Mark, type Verdict } from "../specs/mark";
import { isMarkersFile } from "../specs/origins";
import { ownVerdictOf, verdictOfProperty } from "../specs/verdicts";
import { isProperty, isTypeDeclaration, nameLocationOf } from "../syntax/holders";
import { firstDefined } from "../syntax/memo";
import { locationOf, type TypeScript } from "../syntax/typescript";
import type { Declared } from "../types/calls";
import { perProgram } from "../types/checking";
import { declarationsOfMember, membersOf, type Member } from "../types/members";
import {
  constraintOf,
  innerTypesOf,
  isCallable,
  isObject,
  membersOfIntersection,
  membersOfUnion,
  symbolsNaming,
  type Wrapper,
} from "../types/shapes";
import { declarationsOf, supertypesOf } from "../types/symbols";
import type { Why } from "./reason";
import { whyOfWritten, writtenTuplesOf } from "./written-types";

export interface MarkedPart {
  /** The property's name, or the tuple element's index. */
  key: string;
  mark: Mark;
}

/** A generic type can grow for ever as it is unwrapped, and no real result is nested deeper than this. */
const MAX_WRAPPERS = 6;
function isPositionMark(context: ProgramContext, verdict: Verdict | undefined): verdict is Mark {
  return (
    typeof verdict === "object" &&
    verdict.subject.startsWith("MustUse") &&
    isMarkersFile(context, verdict.place.fileName)
  );
}

/** The declaration whose tags speak for a type. For a type literal, that is the alias that it is written as a member of. */
function typeDeclarationOf(ts: TypeScript, declaration: ts.Node): ts.Node | undefined {
  if (ts.isEnumMember(declaration)) return declaration.parent;
  if (!ts.isTypeLiteralNode(declaration)) return isTypeDeclaration(ts, declaration) ? declaration : undefined;
  let node = declaration.parent;
  while (ts.isUnionTypeNode(node) || ts.isParenthesizedTypeNode(node)) node = node.parent;
  return ts.isTypeAliasDeclaration(node) ? node : undefined;
}

const verdictOfSymbol = perProgram((context: ProgramContext, symbol: ts.Symbol): Verdict | undefined => {
  const { ts } = context;
  const declarations = declarationsOf(symbol).flatMap((declaration) => typeDeclarationOf(ts, declaration) ?? []);
  const holders = declarations
    .filter((it) => ts.isClassExpression(it) && ts.isVariableDeclaration(it.parent))
    .map(({ parent }) => parent);
  return (
    firstDefined([...declarations, ...holders], (it) => ownVerdictOf(context, it)) ??
    strongest(
      context,
      declarations.flatMap((it) => supertypesOf(context, it)),
    )
  );
});

/** For a type that is all of `types` at once: one that opts out speaks for the whole. */
function strongest(context: ProgramContext, types: readonly ts.Type[]): Verdict | undefined {
  const found = types.map((type) => verdictOfType(context, type));
  return found.includes(MAY_DISCARD) ? MAY_DISCARD : found.find(Boolean);
}

function verdictOfType(context: ProgramContext, type: ts.Type): Verdict | undefined {
  return (
    firstDefined(symbolsNaming(context, type), (symbol) => verdictOfSymbol(context, symbol)) ??
    strongest(context, membersOfIntersection(type))
  );
}

function positionMarkOf(context: ProgramContext, { declarations: [declaration], type }: Member): Mark | undefined {
  const written = declaration && "type" in declaration ? (declaration.type as ts.TypeNode | undefined) : undefined; // A declaration's `type` is a type node.
  const byName =
    written && context.ts.isTypeReferenceNode(written) ? whyOfWritten(context, written, false)?.mark : undefined;
  return [byName, ...membersOfUnion(type()).map((it) => verdictOfType(context, it))].find((it) =>
    isPositionMark(context, it),
  );
}

function holdsData(ts: TypeScript, declaration: ts.Node): boolean {
  return isProperty(ts, declaration) || ts.isBinaryExpression(declaration) || ts.isExpression(declaration);
}

function markOfMember(context: ProgramContext, member: Member): Mark | undefined {
  const { key, declarations, type } = member;
  // A module or a namespace has its classes as members, and their marks are for their instances.
  if (!declarations.every((it) => holdsData(context.ts, it))) return undefined;
  const verdict = firstDefined(declarations, (it) => verdictOfProperty(context, it));
  if (verdict) return verdict === MAY_DISCARD || isCallable(type()) ? undefined : verdict;
  const mark = mayHold(context, "MustUse") ? positionMarkOf(context, member) : undefined;
  return mark && { ...mark, subject: key, place: declarations[0] ? nameLocationOf(declarations[0]) : mark.place };
}

const ownPartsOf = perProgram((context: ProgramContext, type: ts.Type): MarkedPart[] =>
  membersOf(context, type).flatMap((member) => {
    const mark = markOfMember(context, member);
    return mark ? [{ key: member.key, mark }] : [];
  }),
);

/** A builder's type may change along a chain, as to an `Omit<…>`. It is still run by the same `then`. */
function lazyMarkOfThen(context: ProgramContext, type: ts.Type): Mark | undefined {
  const verdict = firstDefined(isObject(context, type) ? declarationsOfMember(type, "then") : [], (it) =>
    ownVerdictOf(context, it.parent),
  );
  return typeof verdict === "object" && verdict.entry?.lazy ? verdict : undefined;
}

export const whyOfType = perProgram((context: ProgramContext, root: ts.Type): Why | undefined => {
  // A map visits the entries that are added while it is being read, and holds each type once.
  const paths = new Map<ts.Type, Wrapper[]>([[root, []]]);
  for (const [type, path] of paths) {
    const verdict = verdictOfType(context, type) ?? lazyMarkOfThen(context, type);
    if (verdict === MAY_DISCARD) continue;
    if (verdict) return { mark: verdict, on: "type", path };
    const [part] = ownPartsOf(context, type) ?? [];
    if (part) return { mark: part.mark, on: "property", path };
    for (const { inner, wrapper } of path.length < MAX_WRAPPERS ? innerTypesOf(context, type) : [])
      if (!paths.has(inner)) paths.set(inner, wrapper ? [...path, wrapper] : path);
  }
  return undefined;
});

/** The properties or elements of `type` that must not be left out of a destructuring. */
export function markedPartsOfType(context: ProgramContext, type: ts.Type): MarkedPart[] {
  if (verdictOfType(context, type) === MAY_DISCARD) return [];
  return membersOfUnion(constraintOf(context, type)).flatMap((member) => ownPartsOf(context, member) ?? []);
}

/** The elements that a signature's written tuple marks with `MustUse`. The checker's type forgets it around `unknown`. */
export function markedPositionsOf(context: ProgramContext, declaration: Declared | undefined): MarkedPart[] {
  return writtenTuplesOf(context, declaration).flatMap(({ elements }) =>
    elements.flatMap((element, index) => {
      const why = whyOfWritten(context, element, false);
      if (why?.path.length !== 0 || !isPositionMark(context, why.mark)) return [];
      return { key: String(index), mark: { ...why.mark, subject: String(index), place: locationOf(element) } };
    }),
  );
}
