import type ts from "typescript";
import { hasModifier } from "../../syntax/expressions";
import { MARKERS_MODULE } from "../../syntax/tag-names";
import { moveComments } from "./comments";
import type { Lowering } from "./lowering";

/** What TypeScript output still needs of the import: the types that it names, and that the file is a module. */
function remainderOf({ ts, file, guards }: Lowering, node: ts.ImportDeclaration): ts.Statement | undefined {
  const { factory } = ts;
  const bindings = node.importClause?.namedBindings;
  const named = bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
  const types = named.filter((element) => /^[A-Z]/.test((element.propertyName ?? element.name).text));
  if (types.length > 0) {
    const specifiers = types.map(({ propertyName, name }) => factory.createImportSpecifier(false, propertyName, name));
    const clause = factory.createImportClause(
      ts.SyntaxKind.TypeKeyword,
      undefined,
      factory.createNamedImports(specifiers),
    );
    return factory.createImportDeclaration(undefined, clause, factory.createStringLiteral(MARKERS_MODULE));
  }
  const makesModule = (it: ts.Statement): boolean =>
    ts.isImportDeclaration(it) ||
    ts.isExportDeclaration(it) ||
    ts.isExportAssignment(it) ||
    hasModifier(ts, it, ts.SyntaxKind.ExportKeyword);
  const staysModule = file.statements.some((it) => makesModule(it) && !guards.imports.includes(it));
  return staysModule ? undefined : factory.createExportDeclaration(undefined, false, factory.createNamedExports([]));
}

/** Removes an import of the call forms. Its comments stay, because they may be a licence or a JSX pragma. */
export function lowerImport(lowering: Lowering, statement: ts.Statement, keepsTypes: boolean): void {
  const { ts } = lowering;
  lowering.rewrite(statement, (node) => {
    const remainder = keepsTypes && ts.isImportDeclaration(node) ? remainderOf(lowering, node) : undefined;
    const replacement = remainder ?? ts.factory.createNotEmittedStatement(ts.factory.createEmptyStatement());
    moveComments(lowering, statement, statement, replacement);
    return replacement;
  });
}
