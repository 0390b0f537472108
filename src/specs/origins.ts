import type ts from "typescript";
import { oncePerMarkIndex, perName, perNode, type ProgramContext } from "../context";
import { PLUGIN_NAME } from "../options/options";
import type { Specifier } from "../options/specifier";
import { hintsOf } from "../syntax/hints";
import { append } from "../syntax/memo";
import type { TagName } from "../syntax/tag-names";
import type { TypeScript } from "../syntax/typescript";
import { isLib } from "../types/calls";
import { perProgram } from "../types/checking";

function withoutTypesScope(name: string): string {
  return name.startsWith("@types/") ? name.slice("@types/".length).replace(/^(.+)__/, "@$1/") : name;
}

/** The projects that a program references, at any depth. */
export function referencesIn(program: ts.Program): ts.ResolvedProjectReference[] {
  const references = new Set(program.getResolvedProjectReferences());
  for (const reference of references) for (const inner of reference?.references ?? []) references.add(inner);
  return [...references].filter((it) => !!it);
}

/** For each file of a referenced project, and each of its outputs, the source. */
const referencedFiles = oncePerMarkIndex(({ ts, program }: ProgramContext) => {
  const sources = new Map<string, string>();
  for (const { commandLine } of referencesIn(program))
    for (const input of commandLine.fileNames)
      for (const fileName of [input, ...ts.getOutputFileNames(commandLine, input, false)]) sources.set(fileName, input);
  return sources;
});

/** The source that a referenced project's declaration file was built from. */
export function referencedSourceOf(context: ProgramContext, { fileName }: ts.SourceFile): string | undefined {
  const source = referencedFiles(context).get(fileName);
  return source === fileName ? undefined : source;
}

const fileAt = perProgram((context: ProgramContext, path: string) =>
  context.program.getSourceFile(context.resolvePath(path)),
);

function folderOf(fileName: string): string | undefined {
  const at = fileName.lastIndexOf("/node_modules/");
  return at < 0 ? undefined : /^(?:@[^/]+\/)?[^/]+/.exec(fileName.slice(at + "/node_modules/".length))?.[0];
}

/** The folder of an installed package, which may be an alias, or the name of one of TypeScript's own files. */
function homeOf({ fileName }: ts.SourceFile): string | undefined {
  const [lib, folder] = [/\/(lib\.\w+)\.d\.ts$/.exec(fileName)?.[1], folderOf(fileName)];
  return lib ?? (folder && `${fileName.slice(0, fileName.lastIndexOf("/node_modules/"))}/node_modules/${folder}/`);
}

/** The installed packages that have a file in the program, and TypeScript's own files as `lib.dom`. */
export function packagesUsedBy(context: ProgramContext): Set<string> {
  const homes = new Set(context.program.getSourceFiles().map((file) => homeOf(file) ?? ""));
  const namesOf = (home: string): (string | undefined)[] =>
    home.endsWith("/") ? [folderOf(home), context.packageNameOf(`${home}index.js`)] : [home];
  return new Set([...homes].flatMap(namesOf).map((name) => withoutTypesScope(name ?? "")));
}

/** `pattern` is a package's name, or the start of one and a `*`. */
function isPackage(pattern: string, name: string): boolean {
  return pattern.endsWith("*") ? name.startsWith(pattern.slice(0, -1)) : name === pattern;
}

/** Whether the program has declarations of a package that a tool generates, and so may lie in any folder. */
export function usesGenerated(context: ProgramContext, pattern: string): boolean {
  const isGenerated = (file: ts.SourceFile): boolean =>
    file.isDeclarationFile && !homeOf(file) && isPackage(pattern, context.packageNameOf(file.fileName) ?? "");
  return pattern.endsWith("*") && context.program.getSourceFiles().some(isGenerated);
}

/** The parts of a file's path from the project's folder on. */
export function foldersOf(context: ProgramContext, { fileName }: ts.SourceFile): string[] {
  const [own, root] = [context.resolvePath(fileName).split("/"), context.resolvePath(".").split("/")];
  const firstInside = own.findIndex((part, index) => part !== root[index]);
  return own.slice(Math.max(firstInside, 0));
}

/** Whether a file is a test, by its name or a folder inside the project. */
export function isTestFile(context: ProgramContext, file: ts.SourceFile): boolean {
  const holdsTests = (folder: string): boolean => /^(?:(?:.*\.)?tests?|__tests__|e2e)$/.test(folder);
  return /\.(?:e2e-)?(?:test|spec)\.\w+$/.test(file.fileName) || foldersOf(context, file).some(holdsTests);
}

const packagesOf = perName((context, fileName) =>
  [folderOf(fileName), context.packageNameOf(fileName)].flatMap((name) =>
    name ? [name, withoutTypesScope(name)] : [],
  ),
);

/** Whether it is in the project's own source, or in a project that it references. */
export function isOwn(context: ProgramContext, declaration: ts.Node): boolean {
  return !!isOwnFile(context, declaration.getSourceFile());
}

const isOwnFile = perNode((context: ProgramContext, file: ts.SourceFile) => {
  const isExternal =
    context.program.isSourceFileFromExternalLibrary(file) ||
    (file.isDeclarationFile && file.fileName.includes("/node_modules/"));
  return !isLib(context, file) && (!isExternal || referencedFiles(context).has(file.fileName));
});

function isInModule(ts: TypeScript, declaration: ts.Node, name: string): boolean {
  return !!ts.findAncestor(
    declaration,
    (node) =>
      ts.isModuleDeclaration(node) &&
      ts.isStringLiteral(node.name) &&
      node.name.text.replace(/^node:/, "") === name.replace(/^node:/, ""),
  );
}

export function comesFrom(
  context: ProgramContext,
  { from, path, package: name = "", folder }: Specifier,
  declaration: ts.Node,
): boolean {
  const file = declaration.getSourceFile();
  if (from === "any") return true;
  if (folder !== undefined)
    return (
      file.fileName.startsWith(`${folder}/`) &&
      !file.fileName.includes("/node_modules/", folder.length) &&
      (folder.includes("/node_modules/") || context.packageNameOf(file.fileName) === name)
    );
  if (from === "lib") return isLib(context, file);
  if (from === "file") return path === undefined ? isOwn(context, file) : fileAt(context, path) === file;
  return (
    !isLib(context, file) &&
    (!!packagesOf(context, file.fileName)?.some((it) => isPackage(name, it)) ||
      isInModule(context.ts, declaration, name))
  );
}

/** Whether it is the file of `loose-ends/markers`. */
export function isMarkersFile(context: ProgramContext, fileName: string): boolean {
  return fileName.endsWith("/dist/markers.d.ts") && context.packageNameOf(fileName) === PLUGIN_NAME;
}

/** The files that may hold each tag that marks. */
export const filesByHint = oncePerMarkIndex(({ ts, program }: ProgramContext) => {
  const files = new Map<TagName, ts.SourceFile[]>();
  for (const file of program.getSourceFiles()) for (const hint of hintsOf(ts, file)) append(files, hint, file);
  return files;
});
