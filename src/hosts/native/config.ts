import { existsSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { parse } from "jsonc-parser";
import type * as Sync from "typescript-7/sync";
import { findEntry, PLUGIN_NAME } from "../../options/options";
import { isRecord } from "../../options/shape";
import { inferConfig } from "../config/inferred-project";
import { requireReadable } from "../failures/unreadable";
import { readText } from "../source/files";
import { NativeFailure, type Native } from "./load";

/** The parser also gives the options that only a command reads, which its types leave out. */
export interface CommandLine extends Sync.ParsedCommandLine {
  options: Sync.CompilerOptions &
    Partial<Record<"watch" | "pretty" | "listFiles" | "listEmittedFiles" | "preserveWatchOutput", boolean>>;
}

export interface NativeConfig {
  path: string;
  parsed: CommandLine;
  /** The tsconfig and all that it extends. */
  files: string[];
  plugins: unknown;
  references: string[];
}

const isFile = (path: string): boolean => !!statSync(path, { throwIfNoEntry: false })?.isFile();

export function configPathOf(fileOrFolder: string): string {
  return fileOrFolder.endsWith(".json") || isFile(fileOrFolder) ? fileOrFolder : join(fileOrFolder, "tsconfig.json");
}

function resolveExtended(name: string, from: string): string | undefined {
  const candidates = [name, `${name}.json`, `${name}/tsconfig.json`];
  if (/^(?:\.\.?)?[\\/]|^\w:/.test(name)) return candidates.map((it) => resolve(dirname(from), it)).find(isFile);
  const { resolve: find } = createRequire(from);
  const byExports = candidates.map((it) => {
    try {
      return find(it);
    } catch {
      return "";
    }
  });
  const byFolder = (find.paths(name) ?? []).flatMap((folder) => candidates.map((it) => join(folder, it)));
  return [...byExports, ...byFolder].find((it) => it.endsWith(".json") && isFile(it));
}

/** Each file of a chain of `extends` with its JSON, in the order in which they override each other: the strongest first. */
function chainFrom(path: string, chain = new Map<string, Record<string, unknown>>()): typeof chain {
  if (chain.has(path) || !isFile(path)) return chain;
  requireReadable([path]);
  const json: unknown = parse(readText(path), [], { allowTrailingComma: true });
  if (!isRecord(json)) return chain;
  chain.set(path, json);
  for (const name of [json.extends].flat().reverse()) {
    const extended = typeof name === "string" ? resolveExtended(name, path) : undefined;
    if (extended) chainFrom(extended, chain);
  }
  return chain;
}

/** The parser reports bad JSON in a file that is extended, but in the tsconfig itself it only takes what it can make out. */
function parseWithSyntaxErrors(api: Native["api"], path: string): Sync.ParsedCommandLine {
  const parsed = api.parseConfigFile(path);
  const { error } = api.readConfigFile(path);
  const isKnown = parsed.errors.some(({ code, pos }) => code === error?.code && pos === error.pos);
  return error && !isKnown ? { ...parsed, errors: [error, ...parsed.errors] } : parsed;
}

export function readNativeConfig({ api }: Native, path: string, files?: string[]): NativeConfig {
  const parsed = existsSync(path)
    ? parseWithSyntaxErrors(api, path)
    : api.parseJsonConfigFileContent(inferConfig(dirname(path), files), { configDirectory: dirname(path) });
  // The compiler keeps only the name of each plugin.
  const chain = chainFrom(path);
  const plugins = [...chain.values()]
    .map(({ compilerOptions: it }) => (isRecord(it) ? it.plugins : undefined))
    .find((it) => it !== undefined);
  const named = parsed.options.plugins?.some(({ name }) => name === PLUGIN_NAME);
  if (named && !findEntry(plugins))
    throw new NativeFailure(`The plugin entry of ${path} is in a file that it extends, which could not be found.`);
  const references = parsed.projectReferences?.map((it) => configPathOf(it.path)) ?? [];
  return { path, parsed, files: [...chain.keys()], plugins, references };
}

/** The projects that `config` references, at any depth. */
export function referencedBy(native: Native, config: NativeConfig): NativeConfig[] {
  const paths = new Set(config.references);
  const found: NativeConfig[] = [];
  for (const path of paths) {
    if (!existsSync(path)) continue;
    const referenced = readNativeConfig(native, path);
    found.push(referenced);
    for (const next of referenced.references) paths.add(next);
  }
  return found;
}
