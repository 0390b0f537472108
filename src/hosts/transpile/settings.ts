import { dirname, resolve } from "node:path";
import type ts from "typescript";
import { findEntry, type Options } from "../../options/options";
import { isRecord } from "../../options/shape";
import { parseOptions } from "../../plugin-entry";
import { describe } from "../../reports/finding";
import { memoize } from "../../syntax/memo";
import type { TypeScript } from "../../syntax/typescript";
import { loadCompiler } from "../compiler";
import { readTsconfig, referencesOf } from "../tsconfig";
import { UserError } from "../user-error";
import type { ToolOptions } from "./tool-options";

export interface Settings {
  ts: TypeScript;
  options: Options;
  compilerOptions: ts.CompilerOptions;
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

/** Gives the settings for a file from the tsconfig nearest to it, so that tests run what ships. Nothing is loaded before that. */
export function createSettingsReader(given: ToolOptions = {}, compiler?: TypeScript): (fileName: string) => Settings {
  let ts = compiler;
  const configAt = memoize((path: string) => ts && readTsconfig(ts, path, false));
  const filesOf = memoize(
    (path: string) => ts && new Set(readTsconfig(ts, path, true).fileNames.map((name) => resolve(name))),
  );

  return (fileName) => {
    ts ??= loadCompiler(dirname(resolve(fileName)));
    const path =
      given.tsconfig === undefined
        ? ts.findConfigFile(dirname(resolve(fileName)), ts.sys.fileExists)
        : resolve(given.tsconfig);
    const nearest = path === undefined ? undefined : configAt(path);
    // A root that only lists references leaves the settings to the one that has the file.
    const owner =
      nearest &&
      referencesOf(ts, nearest).find(
        (reference) => ts?.sys.fileExists(reference) && filesOf(reference)?.has(resolve(fileName)),
      );
    const compilerOptions = (owner === undefined ? nearest : configAt(owner))?.options ?? {};
    return {
      ts,
      compilerOptions,
      options: optionsFrom(findEntry(compilerOptions.plugins) ?? findEntry(nearest?.options.plugins), given),
    };
  };
}
