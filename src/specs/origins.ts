import type ts from "typescript";
import { oncePerLayout, perName, perNode, type Marks } from "../context";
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
const referencedFiles = oncePerLayout(({ ts, program }: Marks) => {
  const sources = new Map<string, string>();
  for (const { commandLine } of referencesIn(program))
    for (const input of commandLine.fileNames)
      for (const fileName of [input, ...ts.getOutputFileNames(commandLine, input, false)]) sources.set(fileName, input);
  return sources;
});

/** The source that a referenced project's declaration file was built from. */
export function referencedSourceOf(marks: Marks, { fileName }: ts.SourceFile): string | undefined {
  const source = referencedFiles(marks).get(fileName);
  return source === fileName ? undefined : source;
}

const fileAt = perProgram((marks: Marks, path: string) => marks.program.getSourceFile(marks.resolvePath(path)));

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
export function packagesUsedBy(marks: Marks): Set<string> {
  const homes = new Set(marks.program.getSourceFiles().map((file) => homeOf(file) ?? ""));
  const namesOf = (home: string): (string | undefined)[] =>
    home.endsWith("/") ? [folderOf(home), marks.packageNameOf(`${home}index.js`)] : [home];
  return new Set([...homes].flatMap(namesOf).map((name) => withoutTypesScope(name ?? "")));
}

/** Whether a file is a test, by its name or a folder inside the project. */
export function isTestFile(marks: Marks, { fileName }: ts.SourceFile): boolean {
  const [own, root] = [marks.resolvePath(fileName).split("/"), marks.resolvePath(".").split("/")];
  const inside = own.slice(
    Math.max(
      own.findIndex((part, index) => part !== root[index]),
      0,
    ),
  );
  return (
    /\.(?:e2e-)?(?:test|spec)\.\w+$/.test(fileName) || inside.some((part) => /^(?:tests?|__tests__|e2e)$/.test(part))
  );
}

const packagesOf = perName((marks, fileName) =>
  [folderOf(fileName), marks.packageNameOf(fileName)].flatMap((name) => (name ? [name, withoutTypesScope(name)] : [])),
);

/** Whether it is in the project's own source, or in a project that it references. */
export function isOwn(marks: Marks, declaration: ts.Node): boolean {
  return !!isOwnFile(marks, declaration.getSourceFile());
}

const isOwnFile = perNode((marks: Marks, file: ts.SourceFile) => {
  const isExternal =
    marks.program.isSourceFileFromExternalLibrary(file) ||
    (file.isDeclarationFile && file.fileName.includes("/node_modules/"));
  return !isLib(marks, file) && (!isExternal || referencedFiles(marks).has(file.fileName));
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

export function comesFrom(marks: Marks, { from, path, package: name = "" }: Specifier, declaration: ts.Node): boolean {
  const file = declaration.getSourceFile();
  if (from === "lib") return isLib(marks, file);
  if (from === "file") return path === undefined ? isOwn(marks, file) : fileAt(marks, path) === file;
  return (
    !isLib(marks, file) &&
    (!!packagesOf(marks, file.fileName)?.includes(name) || isInModule(marks.ts, declaration, name))
  );
}

/** Whether it is the file of `loose-ends/markers`. */
export function isMarkersFile(marks: Marks, fileName: string): boolean {
  return fileName.endsWith("/dist/markers.d.ts") && marks.packageNameOf(fileName) === PLUGIN_NAME;
}

/** The files that may hold each tag that marks. */
export const filesByHint = oncePerLayout(({ ts, program }: Marks) => {
  const files = new Map<TagName, ts.SourceFile[]>();
  for (const file of program.getSourceFiles()) for (const hint of hintsOf(ts, file)) append(files, hint, file);
  return files;
});
