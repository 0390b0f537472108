import type ts from "typescript";
import { isAccess, memberNameOf } from "../syntax/expressions";
import { isInType, scopesOf } from "../syntax/scopes";
import { isGuardName, MARKERS_MODULE, type GuardName } from "../syntax/tag-names";
import type { TypeScript } from "../syntax/typescript";

export type MarkerName = GuardName | "failsWhen" | "scoped";

export interface MarkerUses {
  imports: ts.Statement[];
  /** Expressions that stand for one of the call forms. */
  mentions: { name: MarkerName; node: ts.Node }[];
  /** Mentions of the module as a whole, which hide what is done with it. */
  escapes: ts.Node[];
}

/** A local name, and the export that it stands for; no export for the whole module. */
interface Imported {
  local: ts.Identifier;
  exported?: string;
}

export function isMarkerName(name: string): name is MarkerName {
  return isGuardName(name) || name === "failsWhen" || name === "scoped";
}

function namesModule(ts: TypeScript, specifier: ts.Node | undefined): boolean {
  return !!specifier && ts.isStringLiteralLike(specifier) && specifier.text === MARKERS_MODULE;
}

function importedByRequire(ts: TypeScript, { declarationList }: ts.VariableStatement): Imported[] {
  const [declaration, another] = declarationList.declarations;
  const call = declaration?.initializer;
  if (!call || another || !ts.isCallExpression(call) || !namesModule(ts, call.arguments[0])) return [];
  if (call.expression.getText() !== "require") return [];
  if (ts.isIdentifier(declaration.name)) return [{ local: declaration.name }];
  return declaration.name.elements.flatMap((element) =>
    ts.isBindingElement(element) && ts.isIdentifier(element.name)
      ? [
          {
            local: element.name,
            exported: element.dotDotDotToken ? undefined : (element.propertyName ?? element.name).getText(),
          },
        ]
      : [],
  );
}

function importedBy(ts: TypeScript, statement: ts.Statement): Imported[] {
  if (ts.isVariableStatement(statement)) return importedByRequire(ts, statement);
  if (ts.isImportEqualsDeclaration(statement) && ts.isExternalModuleReference(statement.moduleReference))
    return namesModule(ts, statement.moduleReference.expression) ? [{ local: statement.name }] : [];
  if (!ts.isImportDeclaration(statement) || !namesModule(ts, statement.moduleSpecifier)) return [];
  const { name, namedBindings } = statement.importClause ?? {};
  const whole = [name, namedBindings && ts.isNamespaceImport(namedBindings) ? namedBindings.name : undefined];
  const named = namedBindings && ts.isNamedImports(namedBindings) ? namedBindings.elements : [];
  return [
    ...whole.flatMap((local) => (local ? [{ local }] : [])),
    ...named.map((element) => ({ local: element.name, exported: (element.propertyName ?? element.name).text })),
  ];
}

function reexportsMarker(ts: TypeScript, statement: ts.Statement): boolean {
  if (!ts.isExportDeclaration(statement) || statement.isTypeOnly || !namesModule(ts, statement.moduleSpecifier))
    return false;
  const clause = statement.exportClause;
  // `export *` may be there for the types alone, and a call through it fails loudly.
  if (!clause || !ts.isNamedExports(clause)) return false;
  return clause.elements.some(
    (element) => !element.isTypeOnly && isMarkerName((element.propertyName ?? element.name).text),
  );
}

/** Follows the imports of `loose-ends/markers` to their uses; a local function of the same name is not one. */
export function findMarkerUses(ts: TypeScript, file: ts.SourceFile): MarkerUses {
  const uses: MarkerUses = { imports: [], mentions: [], escapes: [] };
  const scopes = scopesOf(ts, file);
  for (const statement of file.statements) {
    if (reexportsMarker(ts, statement)) uses.escapes.push(statement);
    const imported = importedBy(ts, statement).filter(
      ({ exported }) => exported === undefined || isMarkerName(exported),
    );
    if (imported.length > 0) uses.imports.push(statement);
    for (const { local, exported } of imported) {
      const binding = scopes.bindingOf(local);
      for (const reference of binding ? scopes.referencesTo(binding) : []) {
        if (isInType(ts, reference)) continue;
        const { parent } = reference;
        const member = isAccess(ts, parent) && parent.expression === reference ? memberNameOf(ts, parent) : undefined;
        const name = exported ?? member ?? "";
        if (isMarkerName(name)) uses.mentions.push({ name, node: exported ? reference : parent });
        else uses.escapes.push(reference);
      }
    }
  }
  uses.mentions.sort((one, other) => one.node.pos - other.node.pos);
  return uses;
}
