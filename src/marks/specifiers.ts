import type ts from "typescript";
import type { Specifier } from "../options/specifier";
import { isWrapper, nameOf } from "../syntax/expressions";
import { append, lazy, memoize } from "../syntax/memo";
import type { TypeScript } from "../syntax/typescript";
import type { Project } from "./project";

export interface Origins {
  includes(specifier: Specifier, declaration: ts.Node): boolean;
  isLib(declaration: ts.Node): boolean;
  /** Whether it is in the project's own source, or in a project that it references. */
  isOwn(declaration: ts.Node): boolean;
}

export interface SpecifierIndex<Entry> {
  /** The entry that names `declaration`; one with its very name before one with a `*`. */
  named(declaration: ts.Node): Entry | undefined;
  /** The entry without a name that covers `declaration`. */
  covering(declaration: ts.Node): Entry | undefined;
}

function withoutTypesScope(name: string): string {
  return name.startsWith("@types/") ? name.slice("@types/".length).replace(/^(.+)__/, "@$1/") : name;
}

function referencedFiles({ ts, program }: Project): Set<string> {
  const files = new Set<string>();
  const references = new Set(program.getResolvedProjectReferences());
  for (const reference of references) {
    if (!reference) continue;
    for (const inner of reference.references ?? []) references.add(inner);
    for (const input of reference.commandLine.fileNames)
      for (const fileName of [input, ...ts.getOutputFileNames(reference.commandLine, input, false)])
        files.add(fileName);
  }
  return files;
}

export function createOrigins(project: Project): Origins {
  const { ts, program } = project;
  const referenced = lazy(() => referencedFiles(project));
  const fileAt = memoize((path: string) => program.getSourceFile(project.resolvePath(path)));
  const packagesOf = memoize((file: ts.SourceFile) => {
    const folder = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file.fileName)?.[1];
    return [folder, project.packageNameOf(file.fileName)].flatMap((name) =>
      name ? [name, withoutTypesScope(name)] : [],
    );
  });
  const isLib = (declaration: ts.Node): boolean => program.isSourceFileDefaultLibrary(declaration.getSourceFile());
  const isOwn = (declaration: ts.Node): boolean => {
    const file = declaration.getSourceFile();
    const isExternal =
      program.isSourceFileFromExternalLibrary(file) ||
      (file.isDeclarationFile && file.fileName.includes("/node_modules/"));
    return !isLib(file) && (!isExternal || referenced().has(file.fileName));
  };
  const isInModule = (declaration: ts.Node, name: string): boolean =>
    !!ts.findAncestor(
      declaration,
      (node) =>
        ts.isModuleDeclaration(node) &&
        ts.isStringLiteral(node.name) &&
        node.name.text.replace(/^node:/, "") === name.replace(/^node:/, ""),
    );

  function includes({ from, path, package: name = "" }: Specifier, declaration: ts.Node): boolean {
    if (from === "lib") return isLib(declaration);
    if (from === "file") return path === undefined ? isOwn(declaration) : fileAt(path) === declaration.getSourceFile();
    return (
      !isLib(declaration) &&
      (!!packagesOf(declaration.getSourceFile())?.includes(name) || isInModule(declaration, name))
    );
  }
  return { includes, isLib, isOwn };
}

/** The class, interface, or named literal that `declaration` is a member of. */
export function containerOf(ts: TypeScript, declaration: ts.Node): ts.Node | undefined {
  let container =
    ts.isParameter(declaration) && ts.isParameterPropertyDeclaration(declaration, declaration.parent)
      ? declaration.parent.parent
      : declaration.parent;
  if (ts.isClassLike(container) || ts.isInterfaceDeclaration(container)) return container;
  if (!ts.isTypeLiteralNode(container) && !ts.isObjectLiteralExpression(container)) return undefined;
  do container = container.parent;
  while (
    isWrapper(ts, container) ||
    ts.isUnionTypeNode(container) ||
    ts.isIntersectionTypeNode(container) ||
    ts.isParenthesizedTypeNode(container)
  );
  return container;
}

function matchesQualifiers(ts: TypeScript, qualifiers: string[], declaration: ts.Node): boolean {
  const container = containerOf(ts, declaration);
  // A member is never matched by its bare name.
  if (container && qualifiers.length === 0) return false;
  const outer = container ? [nameOf(ts, container)] : [];
  ts.findAncestor(declaration.parent, (node) => ts.isModuleDeclaration(node) && !outer.push(node.name.text));
  return qualifiers.toReversed().every((qualifier, index) => {
    const name = outer[index];
    // The static side of a built-in class is declared as `ObjectConstructor`.
    return qualifier === "*" ? index < outer.length : name === qualifier || name === `${qualifier}Constructor`;
  });
}

type ByLastName<Entry> = Map<string, { entry: Entry; qualifiers: string[] }[]>;

/** An editor makes a new program for each keystroke, while the lists of the presets stay the same. */
const tables = new WeakMap<readonly Specifier[], ByLastName<Specifier>>();

export function byLastNameOf<Entry extends Specifier>(entries: readonly Entry[]): ByLastName<Entry> {
  // The table for a list holds the entries of that list.
  let table = tables.get(entries) as ByLastName<Entry> | undefined;
  if (table) return table;
  table = new Map();
  tables.set(entries, table);
  for (const entry of entries)
    for (const name of [entry.name ?? []].flat()) {
      const qualifiers = name.split(".");
      append(table, qualifiers.pop() ?? "", { entry, qualifiers });
    }
  return table;
}

export function indexSpecifiers<Entry extends Specifier>(
  ts: TypeScript,
  origins: Origins,
  entries: readonly Entry[],
): SpecifierIndex<Entry> {
  const byLastName = byLastNameOf(entries);
  const nameless = entries.filter(({ name }) => name === undefined);

  const find = (name: string, declaration: ts.Node): Entry | undefined =>
    byLastName
      .get(name)
      ?.find(
        ({ entry, qualifiers }) =>
          matchesQualifiers(ts, qualifiers, declaration) && origins.includes(entry, declaration),
      )?.entry;
  return {
    named(declaration) {
      const name = byLastName.size > 0 && !ts.isSourceFile(declaration) ? nameOf(ts, declaration) : undefined;
      if (name === undefined) return undefined;
      const isMethod =
        ts.isMethodDeclaration(declaration) ||
        ts.isMethodSignature(declaration) ||
        ts.isFunctionDeclaration(declaration);
      return find(name, declaration) ?? (isMethod ? find("*", declaration) : undefined);
    },
    covering: (declaration) => nameless.find((entry) => origins.includes(entry, declaration)),
  };
}
