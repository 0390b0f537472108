import { existsSync, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { isRecord } from "../../options/shape";
import { firstDefined } from "../../syntax/memo";
import { readSettingsFile } from "./settings-file";

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

/** Where a path into a package may lie, nearest first. */
export function placesInPackages(name: string, folder: string): string[] {
  const above = dirname(folder);
  return [join(folder, "node_modules", name), ...(above === folder ? [] : placesInPackages(name, above))];
}

function exportedAs(name: string, folder: string): string[] {
  try {
    return [createRequire(join(folder, "package.json")).resolve(name)].filter((path) => /\.jsonc?$/.test(path));
  } catch {
    // The package need not export the file, so it is looked for on disk too.
    return [];
  }
}

export function isPath(name: string): boolean {
  return /^\.\.?(?:[\\/]|$)/.test(name) || isAbsolute(name);
}

/** The file that an `extends` names. A bare package stands for the JSON file that it exports, or for its file `main`. */
export function locateExtended(name: string, folder: string, main: string): string | undefined {
  const spellings = (path: string): string[] => [path, `${path}.json`, join(path, main)];
  if (isPath(name)) return spellings(resolve(folder, name.replaceAll("\\", "/"))).find(isFile);
  const found = [...exportedAs(name, folder), ...placesInPackages(name, folder).flatMap(spellings)].find(isFile);
  // A linked package's paths and dependencies start from where it really is.
  return found && realpathSync(found);
}

/** The tsconfig in which the `plugins` of the one at `path` are written. */
export function holderOfPlugins(path: string, seen: string[] = []): string | undefined {
  if (seen.includes(path)) return undefined;
  const { compilerOptions, extends: bases } = readSettingsFile(path).value;
  if (isRecord(compilerOptions) && compilerOptions.plugins) return path;
  return firstDefined([bases].flat().toReversed(), (name) => {
    const base = typeof name === "string" && locateExtended(name, dirname(path), "tsconfig.json");
    return base ? holderOfPlugins(base, [...seen, path]) : undefined;
  });
}
