import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type ts from "typescript";
import { hasModifier } from "../../syntax/expressions";
import { scopesOf, valueReferencesIn } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { findOwn, someBelow } from "../../syntax/walk";
import { readJson } from "../source/files";
import { settingsFor } from "../transpile/settings";

export type Format = "module" | "commonjs";

const COMMONJS_NAMES = ["require", "module", "exports", "__dirname", "__filename"];

function needsModule(ts: TypeScript, file: ts.SourceFile): boolean {
  const awaits = (node: ts.Node): node is ts.Node =>
    ts.isAwaitExpression(node) ||
    (ts.isForOfStatement(node) && !!node.awaitModifier) ||
    (ts.isVariableDeclarationList(node) && node.getFirstToken()?.kind === ts.SyntaxKind.AwaitKeyword);
  const isImportMeta = (node: ts.Node): boolean =>
    ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword;
  return file.statements.some((it) => findOwn(ts, it, awaits).length > 0) || someBelow(ts, file, isImportMeta);
}

function needsCommonJs(ts: TypeScript, file: ts.SourceFile): boolean {
  const isCommonJsSyntax = (it: ts.Statement): boolean =>
    (ts.isExportAssignment(it) && !!it.isExportEquals) ||
    (ts.isImportEqualsDeclaration(it) && !it.isTypeOnly && ts.isExternalModuleReference(it.moduleReference));
  const isFromNode = (name: ts.Identifier): boolean => {
    const declared = scopesOf(ts, file).bindingOf(name)?.name;
    return !declared || !!ts.findAncestor(declared, (node) => hasModifier(ts, node, ts.SyntaxKind.DeclareKeyword));
  };
  return (
    file.statements.some(isCommonJsSyntax) ||
    valueReferencesIn(ts, file).some((name) => COMMONJS_NAMES.includes(name.text) && isFromNode(name))
  );
}

function declaredFormatOf(fileName: string): Format | undefined {
  if (/\.[cm]ts$/.test(fileName)) return fileName.endsWith(".mts") ? "module" : "commonjs";
  let folder = dirname(fileName);
  while (!existsSync(join(folder, "package.json")) && folder !== dirname(folder)) folder = dirname(folder);
  const type = readJson(join(folder, "package.json"))?.type;
  return type === "module" || type === "commonjs" ? type : undefined;
}

/** As Node decides it: by the extension, then the nearest `package.json`, then the syntax. */
export function formatOf(fileName: string, text: string): Format {
  const declared = declaredFormatOf(fileName);
  if (declared) return declared;
  const { ts } = settingsFor(fileName);
  const file = ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true);
  // TypeScript that is meant for CommonJS has `import` and `export` too.
  return needsModule(ts, file) || (ts.isExternalModule(file) && !needsCommonJs(ts, file)) ? "module" : "commonjs";
}

/** Whether the file imports a path that Node would not take: one that is not a file's name, or JSON with no attribute. */
function importsLoosely(ts: TypeScript, file: ts.SourceFile): boolean {
  return file.statements.some((it) => {
    if (!ts.isImportDeclaration(it) && !ts.isExportDeclaration(it)) return false;
    const path = it.moduleSpecifier && ts.isStringLiteral(it.moduleSpecifier) ? it.moduleSpecifier.text : "";
    if (path.endsWith(".json")) return !it.attributes;
    return path.startsWith(".") && !(/\.[cm]?[jt]s$/.test(path) && existsSync(join(dirname(file.fileName), path)));
  });
}

/** Source that only a compiler's `require` could load may count on CommonJS, for its circles and its JSON. */
export function requiredFormatOf(fileName: string, text: string, isNamedInFull: boolean): Format {
  if (formatOf(fileName, text) === "commonjs") return "commonjs";
  const { ts } = settingsFor(fileName);
  const file = ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true);
  if (needsModule(ts, file)) return "module";
  if (needsCommonJs(ts, file)) return "commonjs";
  return declaredFormatOf(fileName) || (isNamedInFull && !importsLoosely(ts, file)) ? "module" : "commonjs";
}
