import type ts from "typescript";
import { hasModifier } from "../../syntax/expressions";
import { nodesOf } from "../../syntax/nodes";
import { isInType } from "../../syntax/scopes";
import { isMarkerName } from "../marker-imports";
import { code, join, moved, type Code } from "./code";
import { dissolve, type Lowering } from "./lowering";

/** What of an import is still needed for its types. */
function typesOf({ ts, file }: Lowering, { importClause, moduleSpecifier }: ts.ImportDeclaration): Code | undefined {
  const isNamedInType = (name: ts.Identifier): boolean =>
    !!nodesOf(ts, file)
      .identifiers.get(name.text)
      ?.some((it) => isInType(ts, it));
  const bindings = importClause?.namedBindings;
  if (!bindings) return undefined;
  if (ts.isNamespaceImport(bindings))
    return isNamedInType(bindings.name)
      ? code`import type ${moved(bindings)} from ${moved(moduleSpecifier)};`
      : undefined;
  const names = bindings.elements
    .filter(({ propertyName, name }) => !isMarkerName((propertyName ?? name).text) || isNamedInType(name))
    .map(({ propertyName, name }) => (propertyName ? code`${moved(propertyName)} as ${moved(name)}` : moved(name)));
  return names.length > 0 ? code`import type { ${join(names, ", ")} } from ${moved(moduleSpecifier)};` : undefined;
}

function staysModule({ ts, file, guards }: Lowering): boolean {
  const makesModule = (it: ts.Statement): boolean =>
    ts.isImportDeclaration(it) ||
    ts.isExportDeclaration(it) ||
    ts.isExportAssignment(it) ||
    hasModifier(ts, it, ts.SyntaxKind.ExportKeyword);
  return file.statements.some((it) => makesModule(it) && !guards.imports.includes(it));
}

/** Removes an import of the call forms. Its comments stay, because they may be a licence or a JSX pragma. */
export function lowerImport(lowering: Lowering, statement: ts.Statement): void {
  const { ts, isText, hasTypes } = lowering;
  // The compiler knows that the file was a module, but the next tool to read a text does not.
  const remainder =
    isText && ts.isImportDeclaration(statement)
      ? ((hasTypes ? typesOf(lowering, statement) : undefined) ?? (staysModule(lowering) ? "" : "export {};"))
      : "";
  dissolve(lowering, statement, { code: remainder });
}
