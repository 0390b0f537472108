import type ts from "typescript";
import type { ProgramContext } from "../context";
import { flowAround } from "../flow/graph";
import { mayHold } from "../prefilter/inventory";
import { isNamedByTag } from "../specs/parameters";
import { isUsing } from "../syntax/declarations";
import {
  calleeOf,
  callOf,
  isAccess,
  isPlainAssignment,
  isShortCircuit,
  isWrapper,
  lastNameOf,
  memberNameOf,
  nameOf,
  receiverOf,
  unwrap,
  withWrappers,
} from "../syntax/expressions";
import { nodesOf } from "../syntax/nodes";
import type { Binding } from "../syntax/scopes";
import { findTag, namesAndReason } from "../syntax/tags";
import type { TypeScript } from "../syntax/typescript";
import { within } from "../syntax/walk";
import { isResultIgnored } from "../types/callbacks";
import { declarationCalledBy, isLib, parameterFor, returnsThis } from "../types/calls";
import { isArray, typeAt } from "../types/shapes";
import { findInherited, valueDeclarationAt } from "../types/symbols";
import { ARRAY_MUTATORS } from "./exemptions";

const COLLECTIONS = ["Array", "Map", "Set", "WeakMap", "WeakSet"];
const MUTATORS = new Set([...ARRAY_MUTATORS, "set", "add", "delete", "clear"]);

const ARRAY_MAKERS = new Set([
  "Array",
  "from",
  "of",
  "slice",
  "concat",
  "filter",
  "map",
  "split",
  "toSorted",
  "toReversed",
  "fill",
]);

function makesArray(context: ProgramContext, call: ts.CallExpression): boolean {
  const { ts } = context;
  const declaration = declarationCalledBy(context, call);
  if (!declaration || !isLib(context, declaration) || !isArray(context, typeAt(context, call))) return false;
  const receiver = receiverOf(ts, call);
  return lastNameOf(ts, calleeOf(ts, call)) !== "fill" || (!!receiver && ts.isNewExpression(receiver));
}

/** What kind of new object `value` is. A subclass or a proxy of a collection is `other`: its writes may do anything. */
function freshKindOf(context: ProgramContext, value: ts.Expression): "array" | "collection" | "other" | undefined {
  const { ts } = context;
  const inner = unwrap(ts, value);
  if (ts.isArrayLiteralExpression(inner)) return "array";
  if (ts.isCallExpression(inner)) return makesArray(context, inner) ? "array" : undefined;
  if (!ts.isNewExpression(inner)) return ts.isObjectLiteralExpression(inner) ? "other" : undefined;
  const declaration = valueDeclarationAt(context, inner.expression);
  if (!declaration || !isLib(context, declaration)) return "other";
  const name = nameOf(ts, declaration) ?? "";
  return name === "Array" ? "array" : COLLECTIONS.includes(name) ? "collection" : undefined;
}

/** Whether `call` is of a method tagged `@writeOnly`. */
function onlyWritesReceiver(context: ProgramContext, call: ts.CallExpression): boolean {
  const { ts } = context;
  const declaration = declarationCalledBy(context, call);
  const tag = declaration && findInherited(context, declaration, (it) => findTag(ts, it, "writeOnly"));
  return !!tag && namesAndReason(tag).names.length === 0;
}

/** Whether `argument` goes to a parameter that its function names in `@writeOnly`. */
function onlyWritesArgument(context: ProgramContext, call: ts.CallExpression, argument: ts.Node): boolean {
  const parameter = parameterFor(context, call, argument);
  return !!parameter && isNamedByTag(context, parameter, "writeOnly", calleeOf(context.ts, call));
}

type Kind = NonNullable<ReturnType<typeof freshKindOf>>;

function isResultUnused(context: ProgramContext, write: ts.Node): boolean {
  const { ts } = context;
  for (let node = write; ; node = node.parent) {
    const { parent } = node;
    if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return true;
    if (ts.isArrowFunction(parent)) return isResultIgnored(context, parent);
    if (ts.isBinaryExpression(parent)) {
      const isComma = parent.operatorToken.kind === ts.SyntaxKind.CommaToken;
      if (parent.left === node) return isComma;
      if (!isComma && !isShortCircuit(ts, parent.operatorToken.kind)) return false;
    } else if (ts.isConditionalExpression(parent)) {
      if (parent.condition === node) return false;
    } else if (!isWrapper(ts, parent) && !ts.isAwaitExpression(parent)) return false;
  }
}

function isElementWrite(context: ProgramContext, access: ts.Node): boolean {
  const { ts } = context;
  const { parent } = access;
  return (
    ts.isElementAccessExpression(access) &&
    isPlainAssignment(ts, parent) &&
    parent.left === access &&
    isResultUnused(context, parent)
  );
}

/** Whether the object that `mention` yields is only written there. */
export function isWrite(context: ProgramContext, mention: ts.Node, kind: Kind): boolean {
  const { ts } = context;
  const hasTags = (): boolean => mayHold(context, "writeOnly");
  for (let object = withWrappers(ts, mention); ;) {
    const { parent } = object;
    if (ts.isCallExpression(parent))
      return hasTags() && isResultUnused(context, parent) && onlyWritesArgument(context, parent, object);
    if (!isAccess(ts, parent) || parent.expression !== object) return false;
    const call = callOf(ts, parent);
    if (!call) return kind === "array" && isElementWrite(context, parent);
    const name = memberNameOf(ts, parent) ?? "";
    // A comparator reads the elements.
    const isMutator = kind !== "other" && MUTATORS.has(name) && !(name === "sort" && call.arguments.length > 0);
    if (!isMutator && !(hasTags() && onlyWritesReceiver(context, call))) return false;
    if (isResultUnused(context, call)) return true;
    if (!isAccess(ts, call.parent) || !returnsThis(context, call)) return false;
    object = call;
  }
}

/** By syntax alone: whether `mention` is the object of a built-in mutator, or of an element's assignment. */
export function mayWriteCollection(ts: TypeScript, mention: ts.Node): boolean {
  const { parent } = withWrappers(ts, mention);
  return ts.isElementAccessExpression(parent)
    ? isPlainAssignment(ts, parent.parent)
    : ts.isPropertyAccessExpression(parent) && MUTATORS.has(parent.name.text);
}

export function isNamedAsUnused(name: ts.Identifier): boolean {
  return /^(?:_|unused)/.test(name.text);
}

/** A local variable that is given a new object. Most are plainly read or let out, which `mayMatter` tells before any type is asked for. */
export function localCollectionAt(
  context: ProgramContext,
  { name, initializer, parent }: ts.VariableDeclaration,
  mayMatter: (mentions: ts.Identifier[]) => boolean,
): { variable: Binding; mentions: ts.Identifier[]; kind: Kind } | undefined {
  const { ts } = context;
  const value = initializer && unwrap(ts, initializer);
  const isNew =
    value &&
    (ts.isArrayLiteralExpression(value) ||
      ts.isNewExpression(value) ||
      ts.isObjectLiteralExpression(value) ||
      (ts.isCallExpression(value) && ARRAY_MAKERS.has(lastNameOf(ts, calleeOf(ts, value)) ?? "")));
  if (!isNew || !ts.isIdentifier(name) || isNamedAsUnused(name) || isUsing(ts, parent) || !mayBeWritten(context, name))
    return undefined;
  const { localAt, scopes } = flowAround(context, name);
  const variable = localAt(name);
  const mentions = variable?.declarations.length === 1 ? scopes.referencesTo(variable) : [];
  const kind = mentions.length > 0 && mayMatter(mentions) ? freshKindOf(context, value) : undefined;
  return variable && kind && { variable, mentions, kind };
}

/** Whether anything in its block that is spelt as the variable is written to. It builds no scopes. */
function mayBeWritten(context: ProgramContext, name: ts.Identifier): boolean {
  const { ts } = context;
  if (mayHold(context, "writeOnly") || !(name.parent.parent.flags & ts.NodeFlags.BlockScoped)) return true;
  const block = name.parent.parent.parent.parent;
  const spelt = nodesOf(ts, name.getSourceFile()).identifiers.get(name.text) ?? [];
  return within(spelt, block).some((it) => mayWriteCollection(ts, it));
}
