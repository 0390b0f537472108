// A default export, or a whole module, is taken under any name. So its takers are found by what they resolve to.
import type ts from "typescript";
import type { ProgramContext } from "../context";
import { isOwn } from "../specs/origins";
import { hasModifier, nameOf } from "../syntax/expressions";
import { append } from "../syntax/memo";
import { nodesOf } from "../syntax/nodes";
import type { TypeScript } from "../syntax/typescript";
import { oncePerProgram } from "../types/checking";
import { declarationsAt } from "../types/symbols";

export const ownSourcesOf = oncePerProgram((context: ProgramContext) =>
  context.program.getSourceFiles().filter((file) => isOwn(context, file) && !file.fileName.endsWith(".json")),
);

export function isDefaultExport(ts: TypeScript, node: ts.Node): boolean {
  const isRenamed = ts.isExportSpecifier(node) && node.name.text === "default";
  return isRenamed || ts.isExportAssignment(node) || hasModifier(ts, node, ts.SyntaxKind.DefaultKeyword);
}

function defaultTakersIn(ts: TypeScript, file: ts.SourceFile): ts.Node[] {
  const renamed = (nodesOf(ts, file).identifiers.get("default") ?? []).filter((name) => {
    const { parent } = name;
    const takes = ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent) || ts.isBindingElement(parent);
    return takes && (parent.propertyName ?? parent.name) === name;
  });
  const imported = file.statements.flatMap((it) => (ts.isImportDeclaration(it) ? (it.importClause?.name ?? []) : []));
  return [...renamed, ...imported];
}

/** `import a = require("a")`, `import * as a from "a"` and `const a = require("a")`. */
function moduleTakersIn(ts: TypeScript, file: ts.SourceFile): ts.Node[] {
  const imported = file.statements.flatMap((it) => {
    const bindings = ts.isImportDeclaration(it) ? it.importClause?.namedBindings : undefined;
    return ts.isImportEqualsDeclaration(it) ? it.name : bindings && ts.isNamespaceImport(bindings) ? bindings.name : [];
  });
  const required = (nodesOf(ts, file).identifiers.get("require") ?? []).flatMap(({ parent: { parent } }) =>
    ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? parent.name : [],
  );
  return [...imported, ...required];
}

/** Whether the import or export around `node` names a file of the project. */
export function takesOwnFile(ts: TypeScript, node: ts.Node): boolean {
  const specifier = specifierAround(ts, node);
  return !!specifier && ts.isStringLiteral(specifier) && specifier.text.startsWith(".");
}

function specifierAround(ts: TypeScript, node: ts.Node): ts.Expression | undefined {
  return ts.findAncestor(node, (it) => ts.isImportDeclaration(it) || ts.isExportDeclaration(it))?.moduleSpecifier;
}

function grouped<Key>(
  context: ProgramContext,
  takers: ts.Node[],
  keysOf: (taker: ts.Node) => readonly Key[],
): Map<Key, ts.Node[]> {
  context.rehearse?.(takers.map((taker) => () => keysOf(taker)));
  const groups = new Map<Key, ts.Node[]>();
  for (const taker of takers) for (const key of keysOf(taker)) append(groups, key, taker);
  return groups;
}

/** By the module whose default export they take. */
export const takersOfDefault = oncePerProgram((context: ProgramContext) => {
  const { ts } = context;
  const takers = ownSourcesOf(context).flatMap((file) => defaultTakersIn(ts, file));
  return grouped<ts.Node>(context, takers, (taker) => {
    const specifier = specifierAround(ts, taker);
    return specifier ? declarationsAt(context, specifier) : [];
  });
});

/** By the name under which what they take was declared, which is the name that a preset or an option knows. */
export const takersNamed = oncePerProgram((context: ProgramContext) => {
  const { ts } = context;
  const takers = ownSourcesOf(context)
    .flatMap((file) => [...defaultTakersIn(ts, file), ...moduleTakersIn(ts, file)])
    .filter((taker) => !takesOwnFile(ts, taker));
  return grouped(context, takers, (taker) => declarationsAt(context, taker).flatMap((it) => nameOf(ts, it) ?? []));
});
