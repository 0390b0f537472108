import { dirname, resolve } from "node:path";
import type ts from "typescript";
import { optionsOfFile } from "../../options/file-options";
import { findEntry, type Options } from "../../options/options";
import { isRecord } from "../../options/shape";
import { describe } from "../../reports/finding";
import { lazy } from "../../syntax/memo";
import type { TypeScript } from "../../syntax/typescript";
import { readSettings, type ProjectSettings } from "../config/read-settings";
import { stampOf } from "../config/settings-file";
import { filesBehind, readTsconfig, referencesOf } from "../config/tsconfig";
import { UserError } from "../failures/user-error";
import { requireWithCodeCache } from "../installed/code-cache";
import { loadCompiler, withoutGetters } from "../installed/compiler";
import type { ToolOptions } from "./tool-options";

export interface Settings {
  ts: TypeScript;
  options: Options;
  compilerOptions: ts.CompilerOptions;
  /** The files that these were read from, for a tool to watch. */
  configFiles: string[];
}

type Entry = Record<string, unknown> | undefined;

function readWithGiven(entry: Entry, given: ToolOptions, configPath: unknown): ProjectSettings {
  const rules = isRecord(entry?.rules) && given.rules ? { rules: { ...entry.rules, ...given.rules } } : {};
  const own = Object.entries(given).filter(([key, value]) => key !== "tsconfig" && value !== undefined);
  const settings = readSettings({ ...entry, ...Object.fromEntries(own), ...rules }, configPath);
  const { problems } = settings;
  if (problems.length > 0)
    throw new UserError(problems.map((problem) => describe({ ...problem, rule: "bad-option" })).join("\n"));
  return settings;
}

/** The options of a tsconfig's entry, with those given to a tool's plugin on top. */
export function optionsFrom(entry: Entry, given: ToolOptions, configPath?: unknown): Options {
  return readWithGiven(entry, given, configPath).options;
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
  const holder = (findEntry(compilerOptions.plugins) ? compilerOptions : nearest?.parsed.options) ?? {};
  const { options, files } = readWithGiven(findEntry(holder.plugins), given, holder.configFilePath);
  return {
    ts,
    compilerOptions,
    options: optionsOfFile(options, resolve(fileName)),
    configFiles: [...(nearest?.files ?? []), ...(owner?.files ?? []), ...files],
  };
}
