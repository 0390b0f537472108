// The commands that we tell people to run, in the package manager that their project uses.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { isRecord } from "../../options/shape";
import { readJson } from "../source/files";

const MANAGERS = [
  { name: "pnpm", files: ["pnpm-lock.yaml", "pnpm-workspace.yaml"], add: "pnpm add -D", exec: "pnpm exec" },
  { name: "yarn", files: ["yarn.lock", ".yarnrc.yml"], add: "yarn add -D", exec: "yarn" },
  { name: "bun", files: ["bun.lock", "bun.lockb"], add: "bun add -d", exec: "bunx" },
] as const;
const NPM = { name: "npm", files: ["package-lock.json"], add: "npm install -D", exec: "npx" } as const;

export type PackageManager = (typeof MANAGERS)[number] | typeof NPM;

/** `folder` and each one above it. */
export function foldersUpFrom(folder: string): string[] {
  return [folder, ...(folder === dirname(folder) ? [] : foldersUpFrom(dirname(folder)))];
}

export function packageManagerOf(start: string): PackageManager {
  const all = [...MANAGERS, NPM];
  for (const folder of foldersUpFrom(start)) {
    const named = String(readJson(join(folder, "package.json"))?.packageManager).split("@")[0];
    const found =
      all.find(({ name }) => name === named) ??
      all.find(({ files }) => files.some((file) => existsSync(join(folder, file))));
    if (found) return found;
    if (existsSync(join(folder, ".git"))) break;
  }
  return NPM;
}

/** The package that a bare specifier leads into. */
export function packageOfSpecifier(specifier: string): string {
  return /^(?:@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? "";
}

/** The folder that a file in `start` would get for a package. */
export function installedFolder(start: string, name: string): string | undefined {
  return foldersUpFrom(start)
    .map((folder) => join(folder, "node_modules", name))
    .find(existsSync);
}

/** The dependencies of every kind that the package in `folder` lists. */
export function dependenciesIn(folder: string): string[] {
  const manifest = readJson(join(folder, "package.json")) ?? {};
  return [manifest.dependencies, manifest.devDependencies, manifest.peerDependencies, manifest.optionalDependencies]
    .filter(isRecord)
    .flatMap((it) => Object.keys(it));
}

/** The command that brings in some packages: an install if a package.json lists them, and else one that adds them. */
export function commandToGet(start: string, names: string[]): string {
  const { name, add } = packageManagerOf(start);
  const listed = foldersUpFrom(start).flatMap(dependenciesIn);
  // A name is the user's text, and must stay one word of a command that they paste.
  const unlisted = names.filter((it) => !listed.includes(it) && /^[\w@][\w./-]*$/.test(it));
  return unlisted.length > 0 ? `${add} ${unlisted.join(" ")}` : `${name} install`;
}
