// The compilers pass over a file or a folder that they cannot read as if it were not there.
import { readdirSync, readFileSync, type Dirent } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { escapePath, globSync } from "tinyglobby";
import type ts from "typescript";
import { isRecord } from "../../options/shape";
import { messageOf, UserError } from "./user-error";

/** The `include` and `exclude` of a tsconfig, which start from its folder. */
export interface Coverage {
  include: string[];
  exclude: string[];
}

const isAbsent = (error: unknown): boolean =>
  error instanceof Error && "code" in error && (error.code === "ENOENT" || error.code === "ENOTDIR");

/** Fails on each of `paths` that is there but cannot be read. It reads them whole, so give it only the suspects. */
export function requireReadable(paths: Iterable<string>): void {
  const faults = [...new Set(paths)].flatMap((path) => {
    try {
      readFileSync(path, "utf8");
      return [];
    } catch (error) {
      return isAbsent(error) ? [] : `Cannot read ${path}: ${messageOf(error)}`;
    }
  });
  if (faults.length > 0) throw new UserError(faults.join("\n"));
}

/** `raw` is the JSON of a tsconfig, with the lists that it inherits. */
export function coverageOf(
  raw: unknown,
  { outDir, declarationDir }: Pick<ts.CompilerOptions, "outDir" | "declarationDir">,
): Coverage {
  const { files, include = files ? [] : ["."], exclude = [outDir, declarationDir] } = isRecord(raw) ? raw : {};
  const textsIn = (list: unknown): string[] => [list].flat().filter((it) => typeof it === "string");
  return { include: textsIn(include), exclude: textsIn(exclude) };
}

/** A tsconfig has no wildcards but `*` and `?`. */
function asGlob(pattern: string, folder: string): string {
  const path = relative(folder, resolve(folder, pattern.replace("${configDir}", ".").replaceAll("\\", "/"))) || ".";
  return path.replaceAll("\\", "/").replace(/[^*?/]+/g, (part) => escapePath(part));
}

const NOT_UNDER_WILDCARDS = /^(?:\.|(?:node_modules|bower_components|jspm_packages)$)/;

/** Fails if the tsconfig at `path` covers a folder that cannot be listed. */
export function requireListable(path: string, { include, exclude }: Coverage): void {
  const cwd = dirname(path);
  const named = new Set(include.flatMap((pattern) => pattern.split(/[\\/]/)));
  const faults: string[] = [];
  function listFolders(folder: string): Dirent[] {
    try {
      return readdirSync(folder, { withFileTypes: true }).filter(
        (entry) => !entry.isFile() && (!NOT_UNDER_WILDCARDS.test(entry.name) || named.has(entry.name)),
      );
    } catch (error) {
      if (!isAbsent(error)) faults.push(`Cannot read the folder ${resolve(folder)}: ${messageOf(error)}`);
      return [];
    }
  }
  // A last name with no dot or wildcard stands for a folder and all below it.
  const patterns = include.map((it) => asGlob(it, cwd).replace(/(?:^|\/)(?:[^/.*?]+|\.\.?)$/, "$&/**"));
  const ignore = exclude.map((it) => asGlob(it, cwd)).flatMap((it) => [it, `${it}/**`]);
  // The walk asks for entries with their types, which is one of the function's overloads.
  const fs = { readdirSync: listFolders as unknown as typeof readdirSync };
  globSync(patterns, { cwd, ignore, fs, dot: true, expandDirectories: false });
  if (faults.length > 0)
    throw new UserError([...faults, `If no source is there, add it to the "exclude" of ${path}.`].join("\n"));
}
