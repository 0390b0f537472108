import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type ts from "typescript";
import { findEntry, type Options } from "../../options/options";
import { isRecord } from "../../options/shape";
import { parseOptions } from "../../plugin-entry";
import { describe } from "../../reports/finding";
import { lazy } from "../../syntax/memo";
import type { TypeScript } from "../../syntax/typescript";
import { loadCompiler, withoutGetters } from "../installed/compiler";
import { filesBehind, readTsconfig, referencesOf } from "../config/tsconfig";
import { UserError } from "../failures/user-error";
import { requireWithCodeCache } from "../installed/code-cache";
import type { ToolOptions } from "./tool-options";

export interface Settings {
  ts: TypeScript;
  options: Options;
  compilerOptions: ts.CompilerOptions;
  /** The files that these were read from, for a tool to watch. */
  configFiles: string[];
}

/** The options of a tsconfig's entry, with those given to a tool's plugin on top. */
export function optionsFrom(entry: Record<string, unknown> | undefined, given: ToolOptions): Options {
  const rules = isRecord(entry?.rules) && given.rules ? { rules: { ...entry.rules, ...given.rules } } : {};
  const own = Object.entries(given).filter(([key, value]) => key !== "tsconfig" && value !== undefined);
  const { options, problems } = parseOptions({ ...entry, ...Object.fromEntries(own), ...rules });
  if (problems.length > 0)
    throw new UserError(problems.map((problem) => describe({ ...problem, rule: "bad-option" })).join("\n"));
  return options;
}

interface Config {
  parsed: ts.ParsedCommandLine;
  files: string[];
  /** When each of `files` was last changed. */
  stamp: string;
  /** Its source files, which are slow to list. */
  sources(): Set<string>;
}

const configs = new Map<string, Config>();

function stampOf(files: string[]): string {
  return files.map((name) => statSync(name, { throwIfNoEntry: false })?.mtimeMs).join();
}

/** Kept until one of its files changes, so that no watching tool needs to say when. */
function configAt(ts: TypeScript, path: string): Config {
  const known = configs.get(path);
  if (known && known.stamp === stampOf(known.files)) return known;
  const parsed = readTsconfig(ts, path, false);
  const files = filesBehind(parsed);
  const sources = lazy(() => new Set(readTsconfig(ts, path, true).fileNames.map((name) => resolve(name))));
  const config = { parsed, files, stamp: stampOf(files), sources };
  configs.set(path, config);
  return config;
}

let firstCompiler: TypeScript | undefined;

/** The settings for a file, from the tsconfig nearest to it, so that tests run what ships. One compiler serves a whole process. */
export function settingsFor(fileName: string, given: ToolOptions = {}, compiler?: TypeScript): Settings {
  const folder = dirname(resolve(fileName));
  const ts = compiler ?? (firstCompiler ??= withoutGetters(loadCompiler(folder, requireWithCodeCache)));
  const path = given.tsconfig === undefined ? ts.findConfigFile(folder, ts.sys.fileExists) : resolve(given.tsconfig);
  const nearest = path === undefined ? undefined : configAt(ts, path);
  // A root that only lists references leaves the settings to the one that has the file.
  const owner = (nearest ? referencesOf(ts, nearest.parsed) : [])
    .filter((reference) => ts.sys.fileExists(reference))
    .map((reference) => lazy(() => configAt(ts, reference)))
    .find((config) => config().sources().has(resolve(fileName)))?.();
  const compilerOptions = (owner ?? nearest)?.parsed.options ?? {};
  return {
    ts,
    compilerOptions,
    options: optionsFrom(findEntry(compilerOptions.plugins) ?? findEntry(nearest?.parsed.options.plugins), given),
    configFiles: [...(nearest?.files ?? []), ...(owner?.files ?? [])],
  };
}
