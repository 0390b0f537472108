import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { findNodeAtLocation, getNodeValue, parseTree, type Node } from "jsonc-parser";
import { findEntry, isOurEntry, PLUGIN_NAME } from "../../options/options";
import { printable } from "../../reports/finding";
import { insertAt, type TextEdit, type TypeScript } from "../../syntax/typescript";
import { loadCompiler } from "../installed/compiler";
import { editFile } from "../source/files";
import { readTsconfig, referencesOf } from "../config/tsconfig";
import { messageOf, UserError } from "../failures/user-error";
import { checkUp, workspacesAround } from "./doctor/doctor";
import { mendLinters } from "./doctor/mend";
import { appendTo, toLine } from "./jsonc";
import { locateTsconfig, shortPath } from "./locate";
import { packageManagerOf } from "../installed/package-manager";

type Entry = Record<string, unknown>;

const CHECKS_ONLY = { name: PLUGIN_NAME };
const WITH_GUARDS = { ...CHECKS_ONLY, transform: PLUGIN_NAME, transformProgram: true };

function isComplete(entry: Entry | undefined, wanted: Entry): boolean {
  return !!entry && Object.keys(wanted).every((key) => key in entry);
}

function editsInPlugins(text: string, plugins: Node, wanted: Entry): TextEdit[] {
  const entry = plugins.children?.find((child) => isOurEntry(getNodeValue(child)));
  if (!entry) return appendTo(text, plugins, [toLine(wanted)]);
  const missing = Object.entries(wanted).filter(([key]) => !findNodeAtLocation(entry, [key]));
  return missing.length > 0
    ? appendTo(
        text,
        entry,
        missing.map(([key, value]) => `"${key}": ${toLine(value)}`),
      )
    : [];
}

function editsFor(path: string, text: string, inherited: unknown[], wanted: Entry): TextEdit[] {
  // A `plugins` list replaces the one that it would inherit, so that one is copied.
  const list = toLine([...inherited.filter((plugin) => !isOurEntry(plugin)), { ...wanted, ...findEntry(inherited) }]);
  const root = parseTree(text, [], { allowTrailingComma: true, allowEmptyContent: true });
  if (!root)
    return [insertAt(text.length, `${/[^\n]$/.test(text) ? "\n" : ""}{ "compilerOptions": { "plugins": ${list} } }\n`)];
  const options = findNodeAtLocation(root, ["compilerOptions"]);
  const plugins = options && findNodeAtLocation(options, ["plugins"]);
  if ((options ?? root).type !== "object" || (plugins && plugins.type !== "array"))
    throw new UserError(`In ${path}, "compilerOptions" must be an object and its "plugins" an array.`);
  if (plugins) return editsInPlugins(text, plugins, wanted);
  return options
    ? appendTo(text, options, [`"plugins": ${list}`])
    : appendTo(text, root, [`"compilerOptions": { "plugins": ${list} }`]);
}

/** Adds the entry to the tsconfig at `path`. A root that only lists references has it added to each of those too. */
function addEntry(ts: TypeScript, path: string, wanted: Entry, visited: Set<string>): string[] {
  if (visited.has(resolve(path))) return [];
  visited.add(resolve(path));
  const config = readTsconfig(ts, path, true);
  const { plugins } = config.options;
  const text = ts.sys.readFile(path) ?? "";
  const edits = isComplete(findEntry(plugins), wanted)
    ? []
    : editsFor(path, text, Array.isArray(plugins) ? plugins : [], wanted);
  if (edits.length > 0) editFile(path, text, edits);
  const references = config.fileNames.length === 0 ? referencesOf(ts, config) : [];
  const line =
    edits.length > 0 ? `Added the plugin to ${shortPath(path)}.` : `${shortPath(path)} has the plugin already.`;
  return [line, ...references.flatMap((reference) => addEntry(ts, reference, wanted, visited))];
}

/** Sets up the linters, and says what is left. The entry is in by now, so nothing here fails the command. */
function afterEntry(ts: TypeScript, folder: string, flags: string, checksOnly: boolean): string[] {
  try {
    const workspaces = workspacesAround(ts, folder);
    const mended = checksOnly ? [] : mendLinters(workspaces);
    const { lines, isLeftToDo, hasBuild } = checkUp(ts, workspaces);
    const { exec } = packageManagerOf(folder);
    const build = hasBuild ? "" : `: build with \`${exec} tspc${flags}\``;
    const hint = checksOnly
      ? `: check with \`${exec} loose-ends check${workspaces.length > 1 ? " --all" : ""}\``
      : build;
    return [
      ...mended,
      ...(lines.length > 0 ? ["", ...lines] : []),
      ...(isLeftToDo ? [] : [`Nothing is left to do${hint}.`]),
    ];
  } catch (error) {
    return ["", `${messageOf(error)} Mend that, and run \`loose-ends init\` again to see what is left to do.`];
  }
}

/** At the root of a workspace, its own tsconfig and that of each package. The root comes first, as the others may extend it. */
function tsconfigsOfWorkspace(folder: string): string[] {
  try {
    const workspaces = existsSync(join(folder, "package.json")) ? workspacesAround(loadCompiler(folder), folder) : [];
    return workspaces.length > 1 ? workspaces.map((it) => join(it.folder, "tsconfig.json")).filter(existsSync) : [];
  } catch (error) {
    // With a tsconfig of its own, the report at the end names the manifest that cannot be read.
    if (error instanceof UserError && existsSync(join(folder, "tsconfig.json"))) return [];
    throw error;
  }
}

export function init(project: string | undefined, checksOnly: boolean): void {
  const ofWorkspace = project === undefined ? tsconfigsOfWorkspace(process.cwd()) : [];
  const paths = ofWorkspace.length > 0 ? ofWorkspace : [locateTsconfig(project)];
  const folder = ofWorkspace.length > 0 ? process.cwd() : dirname(paths[0] ?? "");
  const print = (lines: string[]): void => void process.stdout.write(lines.map((it) => `${printable(it)}\n`).join(""));
  const visited = new Set<string>();
  const failures: string[] = [];
  for (const path of paths)
    try {
      print(addEntry(loadCompiler(dirname(path)), path, checksOnly ? CHECKS_ONLY : WITH_GUARDS, visited));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      failures.push(error.message);
    }
  if (failures.length > 0) throw new UserError(failures.join("\n"));
  print(afterEntry(loadCompiler(folder), folder, visited.size > paths.length ? " --build" : "", checksOnly));
}
