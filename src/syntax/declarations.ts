import type ts from "typescript";
import { hasModifier } from "./expressions";
import type { TypeScript } from "./typescript";

export type VariableKind = "var" | "let" | "const" | "using" | "await using";

export function variableKindOf(ts: TypeScript, list: ts.VariableDeclarationList): VariableKind {
  const { Let, Const, Using } = ts.NodeFlags;
  if (list.flags & Using) return list.flags & Const ? "await using" : "using";
  return list.flags & Const ? "const" : list.flags & Let ? "let" : "var";
}

export function isUsing(ts: TypeScript, node: ts.Node): boolean {
  const list = ts.isVariableStatement(node) ? node.declarationList : node;
  return ts.isVariableDeclarationList(list) && variableKindOf(ts, list).endsWith("using");
}

export function isVarList(ts: TypeScript, node: ts.Node): node is ts.VariableDeclarationList {
  return ts.isVariableDeclarationList(node) && variableKindOf(ts, node) === "var";
}

/** The identifiers that a name or a destructuring pattern binds. */
export function boundNames(ts: TypeScript, name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(ts, element.name) : []));
}

export function namesInList(ts: TypeScript, list: ts.VariableDeclarationList): ts.Identifier[] {
  return list.declarations.flatMap((declaration) => boundNames(ts, declaration.name));
}

/** Whether `statement` leaves nothing in the JavaScript output. */
export function isTypeOnly(ts: TypeScript, statement: ts.Node): boolean {
  if (ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement)) return true;
  if (hasModifier(ts, statement, ts.SyntaxKind.DeclareKeyword)) return true;
  if (ts.isModuleDeclaration(statement)) return !statement.body || isTypeOnly(ts, statement.body);
  return ts.isModuleBlock(statement) && statement.statements.every((inner) => isTypeOnly(ts, inner));
}

function importedNames(ts: TypeScript, { importClause }: ts.ImportDeclaration): ts.Identifier[] {
  const bindings = importClause?.namedBindings;
  const named = !bindings ? [] : ts.isNamespaceImport(bindings) ? [bindings] : bindings.elements;
  return [...(importClause?.name ? [importClause.name] : []), ...named.map(({ name }) => name)];
}

/** The values that `statement` declares in the block that it stands in. A `var` belongs to the function instead. */
export function blockScopedNames(ts: TypeScript, statement: ts.Node): ts.Identifier[] {
  if (ts.isVariableStatement(statement))
    return isVarList(ts, statement.declarationList) ? [] : namesInList(ts, statement.declarationList);
  if (ts.isImportDeclaration(statement)) return importedNames(ts, statement);
  if (ts.isModuleDeclaration(statement))
    return ts.isIdentifier(statement.name) && statement.body && !isTypeOnly(ts, statement.body) ? [statement.name] : [];
  const declares =
    ts.isFunctionDeclaration(statement) ||
    ts.isClassDeclaration(statement) ||
    ts.isEnumDeclaration(statement) ||
    ts.isImportEqualsDeclaration(statement);
  return declares && statement.name ? [statement.name] : [];
}

export function isDeclarationStatement(ts: TypeScript, node: ts.Node): boolean {
  return ts.isVariableStatement(node) || ts.isDeclarationStatement(node);
}

/** The declaration that `name` is a part of, out of any destructuring pattern. */
function rootDeclarationOf(ts: TypeScript, name: ts.Identifier): ts.Node {
  return ts.isBindingElement(name.parent) ? ts.walkUpBindingElementsAndPatterns(name.parent) : name.parent;
}

/** How the variable `name` was declared; nothing if it is not a variable of a declaration list. */
export function kindOfVariable(ts: TypeScript, name: ts.Identifier): VariableKind | undefined {
  const list = rootDeclarationOf(ts, name).parent;
  return ts.isVariableDeclarationList(list) ? variableKindOf(ts, list) : undefined;
}

export function isExportedVariable(ts: TypeScript, name: ts.Identifier): boolean {
  const list = rootDeclarationOf(ts, name).parent;
  return ts.isVariableDeclarationList(list) && hasModifier(ts, list.parent, ts.SyntaxKind.ExportKeyword);
}
