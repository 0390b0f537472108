import { existsSync, statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { UserError } from "../user-error";

export function locateTsconfig(given: string | undefined): string {
  if (given !== undefined) {
    const path = resolve(
      statSync(given, { throwIfNoEntry: false })?.isDirectory() ? join(given, "tsconfig.json") : given,
    );
    if (!existsSync(path)) throw new UserError(`There is no tsconfig at ${path}.`);
    return path;
  }
  for (let folder = process.cwd(); ; folder = dirname(folder)) {
    if (existsSync(join(folder, "tsconfig.json"))) return join(folder, "tsconfig.json");
    if (folder === dirname(folder))
      throw new UserError(
        "There is no tsconfig.json here or in a folder above. Create one with `npx tsc --init`, or name one with --project.",
      );
  }
}

/** A path as the user would type it from where they are. */
export function shortPath(path: string): string {
  return relative(process.cwd(), path).replaceAll("\\", "/");
}
