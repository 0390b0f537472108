// Which TypeScript files Node runs by itself, by blanking their types, to the same effect as the compiler.
import type ts from "typescript";
import { hasModifier } from "../../syntax/expressions";
import { scopesOf, valueReferencesIn } from "../../syntax/scopes";
import { mayHoldGuards } from "../../syntax/tag-names";
import type { TypeScript } from "../../syntax/typescript";
import { someBelow } from "../../syntax/walk";
import { settingsFor } from "../transpile/settings";
import type { Format } from "./format";

function isRefusedByNode(ts: TypeScript, node: ts.Node): boolean {
  return (
    ts.isEnumDeclaration(node) ||
    ts.isModuleDeclaration(node) ||
    ts.isImportEqualsDeclaration(node) ||
    ts.isTypeAssertionExpression(node) ||
    ts.isDecorator(node) ||
    (ts.isReturnStatement(node) && !ts.findAncestor(node, ts.isFunctionLike)) ||
    ts.isAutoAccessorPropertyDeclaration(node) ||
    ts.isParameterPropertyDeclaration(node, node.parent) ||
    (ts.isExportAssignment(node) && !!node.isExportEquals) ||
    (ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.Using) !== 0)
  );
}

/** The compiler drops an import that is not used as a value. Node keeps it, and fails if it is a type. */
function hasElidedImport(ts: TypeScript, file: ts.SourceFile): boolean {
  const used = new Set<unknown>(valueReferencesIn(ts, file).map((name) => scopesOf(ts, file).bindingOf(name)?.name));
  return file.statements.some((it) => {
    if (!ts.isImportDeclaration(it) || !it.importClause || ts.isTypeOnlyImportDeclaration(it.importClause))
      return false;
    const { name, namedBindings: bindings } = it.importClause;
    const named = bindings && ts.isNamedImports(bindings) ? bindings.elements.filter((one) => !one.isTypeOnly) : [];
    const whole = bindings && ts.isNamespaceImport(bindings) ? bindings.name : undefined;
    const names = [name, whole, ...named.map((one) => one.name)].filter(Boolean);
    return names.length === 0 || names.some((one) => !used.has(one));
  });
}

/** The same goes for `export { Name }` and `export default Name`, and for an export of nothing but types. */
function hasElidedExport(ts: TypeScript, file: ts.SourceFile): boolean {
  const isValue = (name: ts.Node): boolean => {
    if (!ts.isIdentifier(name)) return true;
    const declared = scopesOf(ts, file).bindingOf(name)?.name;
    const isErased = (node: ts.Node): boolean =>
      ts.isInterfaceDeclaration(node) ||
      ts.isTypeAliasDeclaration(node) ||
      ts.isTypeOnlyImportDeclaration(node) ||
      hasModifier(ts, node, ts.SyntaxKind.DeclareKeyword);
    return !!declared && !ts.findAncestor(declared, isErased);
  };
  return file.statements.some((it) => {
    if (ts.isExportAssignment(it)) return !isValue(it.expression);
    if (!ts.isExportDeclaration(it) || it.isTypeOnly || !it.exportClause || !ts.isNamedExports(it.exportClause))
      return false;
    const names = it.exportClause.elements.filter((one) => !one.isTypeOnly);
    return it.moduleSpecifier ? names.length === 0 : names.some((one) => !isValue(one.propertyName ?? one.name));
  });
}

export function isLeftToNode(fileName: string, text: string, format: Format): boolean {
  // Node 20 has no such feature, and so no type for it.
  if (!Reflect.get(process.features, "typescript") || /\.tsx$|[\\/]node_modules[\\/]/.test(fileName)) return false;
  if (mayHoldGuards(text)) return false;
  const { ts, compilerOptions } = settingsFor(fileName);
  const { target = ts.ScriptTarget.ES2022, useDefineForClassFields = target >= ts.ScriptTarget.ES2022 } =
    compilerOptions;
  const file = ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true);
  const differs = (node: ts.Node): boolean =>
    (node !== file && isRefusedByNode(ts, node)) || (!useDefineForClassFields && ts.isPropertyDeclaration(node));
  if (someBelow(ts, file, differs)) return false;
  if (format === "commonjs") return !ts.isExternalModule(file);
  return !!compilerOptions.verbatimModuleSyntax || !(hasElidedImport(ts, file) || hasElidedExport(ts, file));
}
