// Where nothing has been type-checked, resolving `a.b()` costs most of a check. Its name mostly shows that it need not be.
import type ts from "typescript";
import type { ProgramContext } from "../context";
import {
  calleeOf,
  callOf,
  hasModifier,
  isAccess,
  isAssignmentOperator,
  isInvocation,
  isReference,
  isShortCircuit,
  lastNameOf,
  nameOf,
  unwrap,
  withAwait,
  withWrappers,
  type Invocation,
} from "../syntax/expressions";
import { holderOf, isProperty } from "../syntax/holders";
import { nodesOf } from "../syntax/nodes";
import { isWritten, scopesOf, type Binding } from "../syntax/scopes";
import type { TypeScript } from "../syntax/typescript";
import { ownerOf } from "../syntax/walk";
import { mayHoldFunction } from "../types/calls";
import { ownSourcesOf, takersNamed, takersOfDefault, takesOwnFile } from "./takers";

/** The names that may stand for some functions. Members and exports are known by their spelling, and variables one by one. */
export interface Names {
  spelt: Set<string>;
  /** Those of them that only the standard library gives, so that the project's exports of that spelling are others. */
  builtIn: Set<string>;
  variables: Set<Binding>;
  /** How those are spelt, which spares most look-ups. */
  ofVariables: Set<string>;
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

function bindingOf(ts: TypeScript, name: ts.Identifier): Binding | undefined {
  return scopesOf(ts, name.getSourceFile()).bindingOf(name);
}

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
  for (const file of ownSourcesOf(context))
    for (const mention of (nodesOf(ts, file).identifiers.get(name) ?? []).map((it) => mentionAt(ts, it)))
      if (mention && !(isBuiltIn && isOwnExport(ts, mention))) mentions.add(mention);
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
  const isDefault = ts.isExportSpecifier(node) && node.name.text === "default";
  if (isDefault || ts.isExportAssignment(node) || hasModifier(ts, node, ts.SyntaxKind.DefaultKeyword))
    addDefault(search, node.getSourceFile());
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

/** Whether the value of `node` may also be that of its parent, or be named by it. */
function carries(ts: TypeScript, node: ts.Node, isResult: boolean): boolean {
  const { parent } = node;
  if (isInvocation(ts, parent))
    return isResult && (withWrappers(ts, calleeOf(ts, parent)) === node || ts.isReturnStatement(parent.parent));
  if (isAccess(ts, parent) && parent.expression === node)
    return (
      isResult &&
      !!callOf(ts, parent) &&
      (!isReference(ts, parent.expression) || ts.isReturnStatement(withAwait(ts, parent.parent).parent))
    );
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return (
      isShortCircuit(ts, kind) ||
      (parent.right === node && (isAssignmentOperator(ts, kind) || kind === ts.SyntaxKind.CommaToken))
    );
  }
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  const isEnd =
    ts.isExpressionStatement(parent) ||
    ts.isBlock(parent) ||
    ts.isSourceFile(parent) ||
    ts.isIfStatement(parent) ||
    ts.isTemplateSpan(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isJsxExpression(parent);
  return !isEnd && (!ts.isClassLike(parent) || ts.isHeritageClause(node));
}

/** The nodes that may give a name to the function at `start`, or to a function that returns the result at `start`. */
function namersOf(ts: TypeScript, start: ts.Node, isResult: boolean, seen = new Set<ts.Node>()): ts.Node[] {
  const namers: ts.Node[] = [];
  for (let node = start; carries(ts, node, isResult); node = node.parent) {
    const { parent } = node;
    if (ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent.body === node)) {
      const owner = ownerOf(ts, node);
      return isResult || ts.isGetAccessor(owner) ? [...namers, owner, holderOf(ts, owner) ?? owner] : namers;
    }
    if (!isResult && (ts.isObjectLiteralElement(parent) || ts.isTypeElement(parent))) return [...namers, parent];
    const target = ts.isBinaryExpression(parent)
      ? parent.left
      : ts.isVariableDeclaration(parent)
        ? parent.name
        : undefined;
    if (!isResult) namers.push(...(ts.isExpression(parent) && !ts.isBinaryExpression(parent) ? [] : [parent]));
    // A result leaves its function only by being returned.
    else if (target && ts.isIdentifier(target)) namers.push(...namersReturning(ts, target, seen));
  }
  return namers;
}

function namersReturning(ts: TypeScript, variable: ts.Identifier, seen: Set<ts.Node>): ts.Node[] {
  const binding = bindingOf(ts, variable);
  const mentions = binding
    ? scopesOf(ts, variable.getSourceFile())
        .referencesTo(binding)
        .filter((it) => !seen.has(it))
    : [];
  for (const mention of mentions) seen.add(mention);
  return mentions.flatMap((mention) => namersOf(ts, mention, true, seen));
}

/** Where a mention would spread its name. Many a property shares its name with a function, which only its type tells. */
function spreadOf(search: Search, mention: ts.Node): { namers: ts.Node[]; matters: () => boolean } | [] {
  const { context, givesValue } = search;
  const { ts } = context;
  const { parent } = withWrappers(ts, mention);
  const call = isInvocation(ts, parent) && calleeOf(ts, parent) === mention ? parent : undefined;
  const namers = call && !givesValue ? [] : namersOf(ts, call ?? mention, !!call);
  if (namers.length === 0) return [];
  const member = ts.isBindingElement(parent)
    ? parent.name
    : ts.isPropertyAccessExpression(mention)
      ? mention
      : undefined;
  return { namers, matters: () => (call ? !!givesValue?.(call) : !member || mayHoldFunction(context, member)) };
}

function follow(search: Search, mentions: ts.Node[]): void {
  const { context, givesValue } = search;
  const spreads = mentions.flatMap((mention) => spreadOf(search, mention));
  context.rehearse?.(spreads.map(({ matters }) => matters));
  // A class is no function that gives a marked result, though it may make a value that must be finished.
  for (const { namers, matters } of spreads)
    for (const namer of matters() ? namers : [])
      if (givesValue ?? !context.ts.isClassLike(namer)) addGivenBy(search, namer);
}

/** The functions that a search starts from: members and exports by their spelling, and others by their nodes. */
interface Starts extends Partial<Pick<Search, "givesValue">> {
  spelt: Iterable<string>;
  builtIn?: Iterable<string>;
  declarations: ts.Node[];
  /** Values that matter wherever they are made, so that the functions which return them count. */
  results?: ts.Node[];
}

/** Every name in the project that may stand for one of the starts. */
export function namesLeadingTo(
  context: ProgramContext,
  { spelt, builtIn = [], declarations, results = [], givesValue }: Starts,
): Names {
  const search: Search = {
    context,
    givesValue,
    spelt: new Set(),
    builtIn: new Set(),
    variables: new Set(),
    ofVariables: new Set(),
    mentions: new Set(),
  };
  for (const name of spelt) addSpelt(search, name);
  for (const taker of [...search.spelt].flatMap((name) => takersNamed(context).get(name) ?? []))
    addGivenBy(search, taker.parent);
  for (const name of builtIn) addSpelt(search, name, true);
  for (const declaration of declarations) {
    addGivenBy(search, declaration);
    if (context.ts.isExpression(declaration)) search.mentions.add(declaration);
  }
  for (const namer of results.flatMap((it) => namersOf(context.ts, it, true))) addGivenBy(search, namer);
  for (let followed = 0; followed < search.mentions.size;) {
    const next = [...search.mentions].slice(followed);
    followed += next.length;
    follow(search, next);
  }
  return search;
}

export function isAmongNames(
  ts: TypeScript,
  { spelt, builtIn, variables, ofVariables }: Names,
  reference: ts.Expression,
  name: string,
): boolean {
  if (!ts.isIdentifier(reference)) return spelt.has(name) && !(builtIn.has(name) && isOwnExport(ts, reference));
  const binding = spelt.has(name) || ofVariables.has(name) ? (bindingOf(ts, reference) ?? "global") : undefined;
  return binding === "global" ? spelt.has(name) : !!binding && variables.has(binding);
}
