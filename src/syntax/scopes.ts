import type ts from "typescript";
import { blockScopedNames, boundNames, isVarList, kindOfVariable, namesInList } from "./declarations";
import { callOf, isAssignmentOperator, isIncrement, isWrapper, unwrap } from "./expressions";
import { holderOf } from "./holders";
import { append, perFile } from "./memo";
import { nodesOf } from "./nodes";
import type { TypeScript } from "./typescript";
import { contains, indexAt, runsApart, walk, within } from "./walk";

/** A value's name in one scope. */
export interface Binding {
  /** The name in its first declaration. */
  name: ts.Identifier;
  /** The name in each declaration; overloads, `var` and merged declarations have several. */
  declarations: ts.Identifier[];
  scope: ts.Node;
}

/** Resolves names by syntax alone, because guards are lowered where there is no type checker. */
export interface Scopes {
  /** What `name` means where it stands, or what it would mean `at` another place. */
  bindingOf(name: ts.Identifier, at?: ts.Node): Binding | undefined;
  /** Every mention of the binding but its declarations, in source order. Mentions in types count. */
  referencesTo(binding: Binding): ts.Identifier[];
  /** Whether any identifier in the file is spelt so. */
  isTaken(name: string): boolean;
}

const hasVars = perFile((ts, file) => nodesOf(ts, file).variables.some(({ parent }) => isVarList(ts, parent)));

function varsIn(ts: TypeScript, root: ts.Node): ts.Identifier[] {
  const names: ts.Identifier[] = [];
  if (!hasVars(ts, root.getSourceFile())) return names;
  walk(ts, root, (node) => {
    if (isVarList(ts, node)) names.push(...namesInList(ts, node));
    return node === root || !(ts.isExpression(node) || runsApart(ts, node) || ts.isModuleBlock(node));
  });
  return names;
}

function scopeKindsOf({ SyntaxKind: Kind }: TypeScript): Set<ts.SyntaxKind> {
  const blocks = [
    Kind.SourceFile,
    Kind.ModuleBlock,
    Kind.Block,
    Kind.CaseBlock,
    Kind.CatchClause,
    Kind.ClassExpression,
    Kind.EnumDeclaration,
  ];
  const functions = [
    Kind.FunctionDeclaration,
    Kind.FunctionExpression,
    Kind.ArrowFunction,
    Kind.MethodDeclaration,
    Kind.Constructor,
    Kind.SetAccessor,
  ];
  return new Set([...blocks, ...functions, Kind.ForStatement, Kind.ForInStatement, Kind.ForOfStatement]);
}

function namesDeclaredBy(ts: TypeScript, scope: ts.Node): ts.Identifier[] {
  const inList = (statements: readonly ts.Node[]): ts.Identifier[] =>
    statements.flatMap((statement) => blockScopedNames(ts, statement));
  if (ts.isSourceFile(scope) || ts.isModuleBlock(scope)) return [...inList(scope.statements), ...varsIn(ts, scope)];
  if (ts.isBlock(scope))
    return [...inList(scope.statements), ...(runsApart(ts, scope.parent) ? varsIn(ts, scope) : [])];
  if (ts.isCaseBlock(scope)) return scope.clauses.flatMap((clause) => inList(clause.statements));
  if (ts.isCatchClause(scope)) return scope.variableDeclaration ? boundNames(ts, scope.variableDeclaration.name) : [];
  if (ts.isClassExpression(scope)) return scope.name ? [scope.name] : [];
  if (ts.isEnumDeclaration(scope)) return scope.members.map(({ name }) => name).filter(ts.isIdentifier);
  if (ts.isFunctionLike(scope)) {
    const parameters = scope.parameters.flatMap(({ name }) => boundNames(ts, name));
    const shadowed = parameters.some(({ text }) => ts.isFunctionExpression(scope) && text === scope.name?.text);
    return ts.isFunctionExpression(scope) && scope.name && !shadowed ? [...parameters, scope.name] : parameters;
  }
  if (ts.isForStatement(scope) || ts.isForInStatement(scope) || ts.isForOfStatement(scope)) {
    const list = scope.initializer;
    return list && ts.isVariableDeclarationList(list) && !isVarList(ts, list) ? namesInList(ts, list) : [];
  }
  return [];
}

/** Whether `name` looks a value up, as opposed to declaring one or naming a member, label or type. */
function isValueReference(ts: TypeScript, name: ts.Identifier): boolean {
  const { parent } = name;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isExportSpecifier(parent))
    return !parent.parent.parent.moduleSpecifier && (parent.propertyName ?? parent.name) === name;
  if (ts.isQualifiedName(parent)) return parent.left === name;
  if (ts.isTypeReferenceNode(parent)) return false;
  if (ts.isJsxOpeningLikeElement(parent) || ts.isJsxClosingElement(parent)) return !/^[a-z]/.test(name.text);
  if ("name" in parent && parent.name === name) return false;
  return !("propertyName" in parent && parent.propertyName === name) && !("label" in parent && parent.label === name);
}

/** Whether `name` stands in a type, which the output leaves out. */
export function isInType(ts: TypeScript, name: ts.Identifier): boolean {
  let node = name.parent;
  while (ts.isQualifiedName(node) || ts.isPropertyAccessExpression(node)) node = node.parent;
  if (ts.isExpressionWithTypeArguments(node)) return ts.isPartOfTypeNode(node);
  if (ts.isComputedPropertyName(node))
    return ts.isInterfaceDeclaration(node.parent.parent) || ts.isTypeLiteralNode(node.parent.parent);
  return ts.isTypeNode(node) || (ts.isExportSpecifier(node) && ts.isTypeOnlyImportOrExportDeclaration(node));
}

export const scopesOf = perFile((ts, file): Scopes => {
  const scopeKinds = scopeKindsOf(ts);
  const tables = new Map<ts.Node, Map<string, Binding>>();
  const identifiers = (): Map<string, ts.Identifier[]> => nodesOf(ts, file).identifiers;
  const references = new Map<Binding, ts.Identifier[]>();
  const groupedNames = new Set<string>();

  function tableOf(scope: ts.Node): Map<string, Binding> {
    let table = tables.get(scope);
    if (table) return table;
    tables.set(scope, (table = new Map<string, Binding>()));
    for (const name of namesDeclaredBy(ts, scope)) {
      const binding = table.get(name.text);
      if (binding) binding.declarations.push(name);
      else table.set(name.text, { name, declarations: [name], scope });
    }
    return table;
  }

  function bindingOf(name: ts.Identifier, at: ts.Node = name): Binding | undefined {
    for (let inner = at; inner !== file; inner = inner.parent) {
      const scope = inner.parent;
      if (!scopeKinds.has(scope.kind)) continue;
      const outsideOwnScope =
        ts.isDecorator(inner) || ("name" in scope && scope.name === inner && !ts.isExpression(scope));
      if (outsideOwnScope) continue;
      const binding = tableOf(scope).get(name.text);
      if (binding) return binding;
    }
    return undefined;
  }

  function referencesTo(binding: Binding): ts.Identifier[] {
    const { text } = binding.name;
    if (!groupedNames.has(text)) {
      groupedNames.add(text);
      for (const name of identifiers().get(text) ?? []) {
        const target = isValueReference(ts, name) && bindingOf(name);
        if (target) append(references, target, name);
      }
    }
    return references.get(binding) ?? [];
  }

  return { bindingOf, referencesTo, isTaken: (name) => identifiers().has(name) };
});

/** The mentions of values at or below `root`, without those in types. */
export function valueReferencesIn(ts: TypeScript, root: ts.Node): ts.Identifier[] {
  const names: ts.Identifier[] = [];
  walk(ts, root, (node) => {
    if (ts.isIdentifier(node) && isValueReference(ts, node) && !isInType(ts, node)) names.push(node);
    return true;
  });
  return names;
}

/** Whether `name` is assigned to where it stands, also as a part of a pattern or a loop header. */
export function isWritten(ts: TypeScript, name: ts.Node): boolean {
  let target: ts.Node = name;
  const isPatternPart = ({ parent }: ts.Node): boolean =>
    isWrapper(ts, parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    ts.isSpreadElement(parent) ||
    ts.isObjectLiteralElement(parent);
  while (isPatternPart(target)) target = target.parent;
  const { parent } = target;
  if (ts.isBinaryExpression(parent))
    return parent.left === target && isAssignmentOperator(ts, parent.operatorToken.kind);
  return ts.isForInStatement(parent) || ts.isForOfStatement(parent)
    ? parent.initializer === target
    : isIncrement(ts, parent);
}

/** A quick test that builds no scopes: whether the next thing in its block that is spelt as the constant `name` reads it. */
export function isPlainlyMentioned(ts: TypeScript, name: ts.Identifier): boolean {
  const list = name.parent.parent;
  if (!ts.isVariableDeclarationList(list) || !(list.flags & ts.NodeFlags.Const) || !ts.isVariableStatement(list.parent))
    return false;
  const spelt = nodesOf(ts, name.getSourceFile()).identifiers.get(name.text) ?? [];
  const next = spelt[indexAt(spelt, name.end)];
  // Anything that shadows the name is, as a rule, declared before it is mentioned.
  return !!next && next.end <= list.parent.parent.end && isValueReference(ts, next);
}

/** The calls of `eval` that see the variables around them. */
export const directEvalsOf = perFile((ts, file): ts.CallExpression[] =>
  (nodesOf(ts, file).identifiers.get("eval") ?? []).flatMap((name) => {
    const call = callOf(ts, name);
    return call && !call.questionDotToken && !scopesOf(ts, file).bindingOf(name) ? [call] : [];
  }),
);

/** Whether a function may read its `arguments`. */
export function readsArguments(ts: TypeScript, owner: ts.Node): boolean {
  return within(nodesOf(ts, owner.getSourceFile()).identifiers.get("arguments") ?? [], owner).length > 0;
}

/** What a constant was given, if `value` names one in its file; else `value` itself. */
export function valueOfConstant(ts: TypeScript, value: ts.Expression): ts.Expression {
  const name = unwrap(ts, value);
  const variable = ts.isIdentifier(name) ? scopesOf(ts, name.getSourceFile()).bindingOf(name) : undefined;
  const declaration = variable && kindOfVariable(ts, variable.name) === "const" ? variable.name.parent : undefined;
  const given = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  return given && !contains(given, name) ? given : value;
}

/** The mentions of a function's name in its file, or the function itself if it has none. */
export function mentionsOfFunction(ts: TypeScript, owner: ts.Node): readonly ts.Node[] {
  const scopes = scopesOf(ts, owner.getSourceFile());
  const named = holderOf(ts, owner) ?? owner;
  const name = ts.isFunctionDeclaration(named) || ts.isVariableDeclaration(named) ? named.name : undefined;
  const binding = name && ts.isIdentifier(name) ? scopes.bindingOf(name, named) : undefined;
  return binding ? scopes.referencesTo(binding) : [owner];
}
