// What would let a check pass without having seen the code.
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import type ts from "typescript";
import type { Project } from "../../context";
import { PRESETS } from "../../presets/list";
import { callOf } from "../../syntax/expressions";
import { nodesOf } from "../../syntax/nodes";
import { isJavaScript, type TypeScript } from "../../syntax/typescript";
import type { Checking } from "../../types/checking";
import { symbolAt } from "../../types/symbols";
import type { Config } from "../backend/backend";
import { requireReadable } from "../failures/unreadable";
import { UserError } from "../failures/user-error";
import { shortPath } from "./locate";
import { commandToGet, installedFolder, packageOfSpecifier } from "../installed/package-manager";

/** What a bundler loads, and the compiler is not expected to. */
const ASSET =
  /[?!]|^(?:virtual|astro|bun):|\.(?:css|s[ac]ss|less|styl|svg|png|jpe?g|gif|webp|avif|ico|woff2?|ttf|mp[34]|wasm|html|mdx?|txt|ya?ml|graphql|gql|json|vue|svelte)$/;

function specifiersIn(ts: TypeScript, file: ts.SourceFile): ts.StringLiteralLike[] {
  const declared = file.statements.map((it) => {
    if (ts.isImportDeclaration(it)) return it.importClause && it.moduleSpecifier;
    if (ts.isExportDeclaration(it)) return it.moduleSpecifier;
    const reference = ts.isImportEqualsDeclaration(it) ? it.moduleReference : undefined;
    return reference && ts.isExternalModuleReference(reference) ? reference.expression : undefined;
  });
  const required = isJavaScript(file)
    ? (nodesOf(ts, file).identifiers.get("require") ?? [])
        .map((name) => callOf(ts, name))
        .map((call) => (call && !ts.isExpressionStatement(call.parent) ? call.arguments[0] : undefined))
    : [];
  return [...declared, ...required].flatMap((it) => (it && ts.isStringLiteralLike(it) ? [it] : []));
}

/** The modules that some files take names from, and whose types were not found. */
export function unresolvedIn(checking: Checking, files: ts.SourceFile[]): ts.StringLiteralLike[] {
  const specifiers = files.flatMap((file) => specifiersIn(checking.ts, file)).filter(({ text }) => !ASSET.test(text));
  checking.rehearse?.(specifiers.map((it) => () => symbolAt(checking, it)));
  return specifiers.filter((it) => !symbolAt(checking, it));
}

/** Fails if the options speak of the package of an unresolved import, and it is not installed. */
export function requireNamedPackage({ options, packageNameOf }: Project, specifier: string, fileName: string): void {
  const name = packageOfSpecifier(specifier);
  const named = [
    ...[...options.mustUse, ...options.mustConsume].map((it) => it.package),
    ...options.presets.flatMap((preset) => PRESETS[preset]?.packages ?? []),
  ];
  if (named.includes(name) && name !== packageNameOf(fileName) && !installedFolder(dirname(fileName), name))
    throw new UserError(
      `${shortPath(fileName)} imports "${name}", which the options name, but it is not installed. Nothing from it could be checked. Run \`${commandToGet(dirname(fileName), [name])}\`.`,
    );
}

export function requireFiles({ fileNames, path }: Config): void {
  const missing = fileNames.filter((name) => !existsSync(name));
  // A file in a folder that cannot be entered seems to be missing.
  requireReadable(missing);
  if (missing.length > 0)
    throw new UserError(
      `The "files" of ${shortPath(path)} name what does not exist: ${missing.map(shortPath).join(", ")}.`,
    );
}

export function requireLib({ hasNoLib, path }: Config, { program }: Project): void {
  if (!hasNoLib && !program.getSourceFiles().some((file) => program.isSourceFileDefaultLibrary(file)))
    throw new UserError(
      `No file of the "lib" of ${shortPath(path)} could be read, so built-in results would go unchecked.`,
    );
}
