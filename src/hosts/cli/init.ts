import { dirname, resolve } from "node:path";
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

const ENTRY = { name: PLUGIN_NAME, transform: PLUGIN_NAME, transformProgram: true };

function isComplete(entry: Record<string, unknown> | undefined): boolean {
  return !!entry && Object.keys(ENTRY).every((key) => key in entry);
}

function editsInPlugins(text: string, plugins: Node): TextEdit[] {
  const entry = plugins.children?.find((child) => isOurEntry(getNodeValue(child)));
  if (!entry) return appendTo(text, plugins, [toLine(ENTRY)]);
  const missing = Object.entries(ENTRY).filter(([key]) => !findNodeAtLocation(entry, [key]));
  return missing.length > 0
    ? appendTo(
        text,
        entry,
        missing.map(([key, value]) => `"${key}": ${toLine(value)}`),
      )
    : [];
}

function editsFor(path: string, text: string, inherited: unknown[]): TextEdit[] {
  // A `plugins` list replaces the one that it would inherit, so that one is copied.
  const list = toLine([...inherited.filter((plugin) => !isOurEntry(plugin)), { ...ENTRY, ...findEntry(inherited) }]);
  const root = parseTree(text, [], { allowTrailingComma: true, allowEmptyContent: true });
  if (!root)
    return [insertAt(text.length, `${/[^\n]$/.test(text) ? "\n" : ""}{ "compilerOptions": { "plugins": ${list} } }\n`)];
  const options = findNodeAtLocation(root, ["compilerOptions"]);
  const plugins = options && findNodeAtLocation(options, ["plugins"]);
  if ((options ?? root).type !== "object" || (plugins && plugins.type !== "array"))
    throw new UserError(`In ${path}, "compilerOptions" must be an object and its "plugins" an array.`);
  if (plugins) return editsInPlugins(text, plugins);
  return options
    ? appendTo(text, options, [`"plugins": ${list}`])
    : appendTo(text, root, [`"compilerOptions": { "plugins": ${list} }`]);
}

/** Adds the entry to the tsconfig at `path`. A root that only lists references has it added to each of those too. */
function addEntry(ts: TypeScript, path: string, visited: Set<string>): string[] {
  if (visited.has(resolve(path))) return [];
  visited.add(resolve(path));
  const config = readTsconfig(ts, path, true);
  const { plugins } = config.options;
  const text = ts.sys.readFile(path) ?? "";
  const edits = isComplete(findEntry(plugins)) ? [] : editsFor(path, text, Array.isArray(plugins) ? plugins : []);
  if (edits.length > 0) editFile(path, text, edits);
  const references = config.fileNames.length === 0 ? referencesOf(ts, config) : [];
  const line =
    edits.length > 0 ? `Added the plugin to ${shortPath(path)}.` : `${shortPath(path)} has the plugin already.`;
  return [line, ...references.flatMap((reference) => addEntry(ts, reference, visited))];
}

/** Sets up the linters, and says what is left. The entry is in by now, so nothing here fails the command. */
function afterEntry(ts: TypeScript, folder: string, flags: string): string[] {
  try {
    const workspaces = workspacesAround(ts, folder);
    const mended = mendLinters(workspaces);
    const { lines, isLeftToDo, hasBuild } = checkUp(ts, workspaces);
    const hint = hasBuild ? "" : `: build with \`npx tspc${flags}\``;
    return [
      ...mended,
      ...(lines.length > 0 ? ["", ...lines] : []),
      ...(isLeftToDo ? [] : [`Nothing is left to do${hint}.`]),
    ];
  } catch (error) {
    return ["", `${messageOf(error)} Mend that, and run \`loose-ends init\` again to see what is left to do.`];
  }
}

export function init(project: string | undefined): void {
  const path = locateTsconfig(project);
  const ts = loadCompiler(dirname(path));
  const done = addEntry(ts, path, new Set());
  const rest = afterEntry(ts, dirname(path), done.length > 1 ? " --build" : "");
  process.stdout.write(`${[...done, ...rest].map(printable).join("\n")}\n`);
}
