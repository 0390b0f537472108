// Where nothing has been type-checked, resolving `a.b()` costs most of a check. Its name mostly shows that it need not be.
import type ts from "typescript";
import type { ProgramContext } from "../context";
import { returnedBy } from "../syntax/discards";
import {
  calleeOf,
  hasModifier,
  isAccess,
  isAssignmentOperator,
  isInvocation,
  lastNameOf,
  nameOf,
  unwrap,
  withWrappers,
  type Invocation,
} from "../syntax/expressions";
import { isProperty } from "../syntax/holders";
import { append, perFile, perObject } from "../syntax/memo";
import { nodesOf } from "../syntax/nodes";
import { matchesIn } from "../syntax/scan";
import { isWritten, scopesOf, type Binding } from "../syntax/scopes";
import type { TypeScript } from "../syntax/typescript";
import { walk } from "../syntax/walk";
import { mayHoldFunction } from "../types/calls";
import { isCallable, membersOfUnion, typeAt } from "../types/shapes";
import { bindingOf, isUntraced } from "./aliases";
import { spreadFrom } from "./spread";
import { isDefaultExport, ownSourcesOf, takersNamed, takersOfDefault, takesOwnFile } from "./takers";

/** The names that may stand for some functions. Members and exports are known by their spelling, and variables one by one. */
export interface Names {
  spelt: Set<string>;
  /** Those of them that only the standard library gives, so that the project's exports of that spelling are others. */
  builtIn: Set<string>;
  variables: Set<Binding>;
  /** How those are spelt, which spares most look-ups. */
  ofVariables: Set<string>;
  /** Whether one of the functions went where no name follows it, so that any name may hold it. */
  isLost: boolean;
}

interface Search extends Names {
  context: ProgramContext;
  /** Whether a call gives a value that matters, so that a function which returns that counts too. */
  givesValue: ((call: Invocation) => boolean) | undefined;
  /** The mentions to follow, in the order in which they were found. */
  mentions: Set<ts.Node>;
}

/** What stands for the member, export or global that `name` spells; nothing if it only declares or reads a variable. */
function mentionAt(ts: TypeScript, name: ts.Identifier): ts.Node | undefined {
  const { parent } = name;
  if (ts.isPropertyAccessExpression(parent) && parent.name === name) return parent;
  if (ts.isQualifiedName(parent) && parent.right === name) return parent;
  if (ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent) || ts.isBindingElement(parent))
    return (parent.propertyName ?? parent.name) === name ? name : undefined;
  // The key in `({ name: variable } = object)`.
  if (ts.isObjectLiteralElement(parent) && isWritten(ts, parent)) return name;
  const isValue = ts.isShorthandPropertyAssignment(parent) || !("name" in parent && parent.name === name);
  return isValue && !bindingOf(ts, name) ? name : undefined;
}

const QUOTED_KEY = /\[\s*["'`]([\w$]+)["'`]\s*\]/y;

/** `object["name"]` and `Type["name"]`, by the name. Few files have any, which their text shows. */
const quotedMentionsIn = perFile((ts, file) => {
  const mentions = new Map<string, ts.Node[]>();
  const places = matchesIn(file.text, "[", QUOTED_KEY).map(({ at }) => at);
  walk(ts, file, (node) => {
    const index =
      ts.isIndexedAccessTypeNode(node) && ts.isLiteralTypeNode(node.indexType) ? node.indexType.literal : undefined;
    const key = ts.isElementAccessExpression(node) ? node.argumentExpression : index;
    if (key && ts.isStringLiteralLike(key)) append(mentions, key.text, node);
    return places.some((at) => node.pos <= at && at < node.end);
  });
  return mentions;
});

/** Whether `mention` is an export of one of the project's files: `import { name }`, or `all.name` after `import * as all`. */
function isOwnExport(ts: TypeScript, mention: ts.Node): boolean {
  if (!ts.isPropertyAccessExpression(mention))
    return ts.isImportOrExportSpecifier(mention.parent) && takesOwnFile(ts, mention);
  const holder = ts.isIdentifier(mention.expression) ? bindingOf(ts, mention.expression)?.name.parent : undefined;
  return !!holder && ts.isNamespaceImport(holder) && takesOwnFile(ts, holder);
}

function addSpelt(search: Search, name: string | undefined, isBuiltIn = false): void {
  const { context, spelt, builtIn, mentions } = search;
  const { ts } = context;
  if (name === undefined || (spelt.has(name) && (isBuiltIn || !builtIn.delete(name)))) return;
  spelt.add(name);
  if (isBuiltIn) builtIn.add(name);
  for (const file of ownSourcesOf(context)) {
    const spellings = nodesOf(ts, file).identifiers.get(name) ?? [];
    for (const mention of [
      ...spellings.map((it) => mentionAt(ts, it)),
      ...(quotedMentionsIn(ts, file).get(name) ?? []),
    ])
      if (mention && !(isBuiltIn && isOwnExport(ts, mention))) mentions.add(mention);
  }
}

function addDefault({ context, spelt, mentions }: Search, file: ts.SourceFile): void {
  // `module.default()` is known by its spelling, though a variable that takes it is not followed.
  spelt.add("default");
  for (const taker of takersOfDefault(context).get(file) ?? []) mentions.add(taker);
}

function addVariable(search: Search, name: ts.Identifier): void {
  const { ts } = search.context;
  const binding = bindingOf(ts, name);
  const isExported = !!ts.findAncestor(name, (it) =>
    ts.isBlock(it) ? "quit" : hasModifier(ts, it, ts.SyntaxKind.ExportKeyword),
  );
  const isGlobal = !binding || (ts.isSourceFile(binding.scope) && !ts.isExternalModule(binding.scope));
  if (isGlobal || (isExported && !ts.isParameter(name.parent))) addSpelt(search, name.text);
  if (!binding || search.variables.has(binding)) return;
  search.variables.add(binding);
  search.ofVariables.add(name.text);
  for (const mention of scopesOf(ts, name.getSourceFile()).referencesTo(binding)) search.mentions.add(mention);
}

/** Adds the names that `node` gives to the value inside it. */
function addGivenBy(search: Search, node: ts.Node): void {
  const { ts } = search.context;
  if (isDefaultExport(ts, node)) addDefault(search, node.getSourceFile());
  const assigned =
    ts.isBinaryExpression(node) && isAssignmentOperator(ts, node.operatorToken.kind)
      ? unwrap(ts, node.left)
      : undefined;
  const target = ts.isPropertyAssignment(node) && isWritten(ts, node) ? node.initializer : assigned;
  if (target && !ts.isIdentifier(target)) addSpelt(search, lastNameOf(ts, target));
  // A `name`, where a node has one, is a node.
  const name = target ?? (ts.isExpression(node) || ts.isTypeNode(node) ? undefined : (node as { name?: ts.Node }).name);
  if (!name) return;
  const isMember =
    !target &&
    (ts.isClassElement(node) ||
      ts.isTypeElement(node) ||
      ts.isObjectLiteralElement(node) ||
      ts.isExportSpecifier(node) ||
      isProperty(ts, node));
  if (isMember) addSpelt(search, nameOf(ts, node));
  if (ts.isIdentifier(name) && (!isMember || ts.isParameter(node) || isWritten(ts, name))) addVariable(search, name);
}

/** Adds the names of a function or class. One that is written as a value goes wherever that does. */
function addDeclared(search: Search, declaration: ts.Node): void {
  addGivenBy(search, declaration);
  if (search.context.ts.isExpression(declaration)) search.mentions.add(declaration);
}

/** Adds the functions around `value` that return anything, since there are many ways for it to get into their results. */
function addGivers(search: Search, value: ts.Node): void {
  for (const giver of giversAround(search.context.ts, value)) addDeclared(search, giver);
}

const returnsValue = perObject((owner: ts.FunctionLikeDeclaration, ts: TypeScript) => returnedBy(ts, owner).length > 0);

function giversAround(ts: TypeScript, value: ts.Node): ts.Node[] {
  const givers: ts.Node[] = [];
  // A function that returns nothing may still put the value in a variable of an outer one.
  for (let node = value.parent; !ts.isSourceFile(node); node = node.parent)
    if (ts.isFunctionLike(node) && "body" in node && returnsValue(node, ts)) givers.push(node);
  return givers;
}

/** What following `mention` adds. The first call asks the checker, and the second changes the search. */
function stepFrom(search: Search, mention: ts.Node): () => (() => void) | undefined {
  const { context, givesValue } = search;
  const { ts } = context;
  const { parent } = withWrappers(ts, mention);
  if (isInvocation(ts, parent) && calleeOf(ts, parent) === mention)
    return () =>
      givesValue && giversAround(ts, parent).length > 0 && givesValue(parent)
        ? () => addGivers(search, parent)
        : undefined;
  // As a type, a class is what it makes.
  if (ts.isTypeReferenceNode(parent) || ts.isImportTypeNode(parent)) return () => undefined;
  const { namers, escapes } = spreadFrom(context, mention);
  // Many a property shares its name with a function, which only its type tells.
  const member = ts.isBindingElement(parent) ? parent.name : isAccess(ts, mention) ? mention : undefined;
  const isReference = (ts.isIdentifier(mention) || isAccess(ts, mention)) && !ts.isTypeNode(parent);
  const isFunction = (): boolean =>
    isReference ? membersOfUnion(typeAt(context, mention)).some(isCallable) : !ts.isClassLike(mention);
  return () => {
    const isNamed = namers.length > 0 && (!member || mayHoldFunction(context, member));
    const isLost = !search.isLost && !!escapes && isFunction() && escapes();
    return () => {
      search.isLost ||= isLost;
      // A class is no function that gives a marked result, though it may make a value that must be finished.
      for (const namer of isNamed ? namers : []) if (givesValue ?? !ts.isClassLike(namer)) addGivenBy(search, namer);
    };
  };
}

function follow(search: Search, mentions: ts.Node[]): void {
  const steps = mentions.map((mention) => stepFrom(search, mention));
  search.context.rehearse?.(steps);
  for (const step of steps) step()?.();
}

/** The functions that a search starts from: members and exports by their spelling, and others by their nodes. */
interface Starts extends Partial<Pick<Search, "givesValue">> {
  spelt: Iterable<string>;
  builtIn?: Iterable<string>;
  declarations: ts.Node[];
  /** Values that matter wherever they are made, so that the functions which return them count. */
  results?: ts.Node[];
  /** What is called, and may be one of the functions whatever its name. */
  callees?: ts.Node[];
}

/** Every name in the project that may stand for one of the starts. */
export function namesLeadingTo(
  context: ProgramContext,
  { spelt, builtIn = [], declarations, results = [], callees = [], givesValue }: Starts,
): Names {
  const search: Search = {
    context,
    givesValue,
    spelt: new Set(),
    builtIn: new Set(),
    variables: new Set(),
    ofVariables: new Set(),
    mentions: new Set(),
    isLost: false,
  };
  for (const name of spelt) addSpelt(search, name);
  for (const taker of [...search.spelt].flatMap((name) => takersNamed(context).get(name) ?? []))
    addGivenBy(search, taker.parent);
  for (const name of builtIn) addSpelt(search, name, true);
  for (const declaration of declarations) addDeclared(search, declaration);
  for (const value of results) addGivers(search, value);
  for (const callee of callees) search.mentions.add(callee);
  for (let followed = 0; followed < search.mentions.size;) {
    const next = [...search.mentions].slice(followed);
    followed += next.length;
    follow(search, next);
  }
  return search;
}

/** False only if `reference` surely holds none of the functions that `names` stand for. */
export function mayBeAmong(context: ProgramContext, names: Names, reference: ts.Expression): boolean {
  const { ts } = context;
  const { spelt, builtIn, variables, ofVariables, isLost } = names;
  const name = lastNameOf(ts, reference);
  if (name === undefined || isLost || isUntraced(context, reference)) return true;
  if (!ts.isIdentifier(reference)) return spelt.has(name) && !(builtIn.has(name) && isOwnExport(ts, reference));
  const binding = spelt.has(name) || ofVariables.has(name) ? (bindingOf(ts, reference) ?? "global") : undefined;
  return binding === "global" ? spelt.has(name) : !!binding && variables.has(binding);
}
