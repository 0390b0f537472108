import { existsSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { UserError } from "../failures/user-error";

export function locateTsconfig(given: string | undefined): string {
  if (given !== undefined) {
    const path = resolve(
      statSync(given, { throwIfNoEntry: false })?.isDirectory() ? join(given, "tsconfig.json") : given,
    );
    if (!existsSync(path)) throw new UserError(`There is no tsconfig at ${path}.`);
    return path;
  }
  const found = nearest(["tsconfig.json"]);
  if (found !== undefined) return found;
  throw new UserError(
    "There is no tsconfig.json here or in a folder above. Create one with `npx tsc --init`, or name one with --project.",
  );
}

/** A path as the user would type it from where they are. */
export function shortPath(path: string): string {
  return relative(process.cwd(), path).replaceAll("\\", "/");
}

const CONFIGS = ["tsconfig.json", "jsconfig.json"];

/** What lies above the root of a git repository is no part of it. */
function nearest(names: string[], from = process.cwd()): string | undefined {
  for (let folder = from; ; folder = dirname(folder)) {
    const found = names.map((name) => join(folder, name)).find(existsSync);
    if (found !== undefined || folder === dirname(folder) || existsSync(join(folder, ".git"))) return found;
  }
}

/** For `check`: a tsconfig, a jsconfig, or else the place in the nearest package where a tsconfig would be. */
export function locateProject(given: string | undefined, from?: string): string {
  if (given === undefined)
    return (
      nearest(CONFIGS, from) ??
      join(dirname(nearest(["package.json"], from) ?? resolve("package.json")), "tsconfig.json")
    );
  const [config, isPackage] = [
    CONFIGS.map((name) => resolve(given, name)).find(existsSync),
    existsSync(join(given, "package.json")),
  ];
  return config ?? (isPackage ? resolve(given, "tsconfig.json") : locateTsconfig(given));
}

/** The root of the repository that the current folder is in, or else that folder. In a worktree, `.git` is a file. */
export function locateRepository(): string {
  return dirname(nearest([".git"]) ?? resolve(".git"));
}

/** Where a tsconfig would be for the package that the current folder is in, if that package lies below the folder of `config`. */
export function innerPackageOf(config: string): string | undefined {
  const manifest = nearest(["package.json"]);
  return manifest?.startsWith(dirname(config) + sep) && dirname(manifest) !== dirname(config)
    ? join(dirname(manifest), "tsconfig.json")
    : undefined;
}
