// The source files and the tsconfigs in a folder and all below it.
import { spawnSync } from "node:child_process";
import { existsSync, lstatSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { globSync } from "tinyglobby";
import { lazy } from "../../../syntax/memo";
import { BUILT_FOLDERS } from "../../config/inferred-project";
import { workspacesIn } from "../doctor/workspaces";
import { loadCachedCompiler } from "../warm-up";

export const SOURCE = /\.(?:[cm]?[jt]sx?|vue|svelte)$/;
const BUNDLE = /\.(?:min|bundle)\.js$|^\.pnp\./;

export interface Listing {
  folder: string;
  /** One for each folder that has a tsconfig or a jsconfig, the outermost first. */
  configs: string[];
  /** The folders that have a package.json. */
  packages: Set<string>;
  /** The user's own source files. */
  sources: string[];
  /** The source files in hidden and build folders, each with that folder. */
  passedOver: Map<string, string>;
  /** Submodules and other repositories within this one. */
  repositories: string[];
}

/** Nothing outside a repository, or in a folder that is ignored as a whole. */
function listedByGit(cwd: string): string[] | undefined {
  const args = ["-c", "core.fsmonitor=false", "ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  const { status, stdout } = spawnSync("git", [...args, "--exclude=node_modules"], {
    cwd,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  const names = status === 0 ? stdout.split("\0").filter((name) => name !== "" && name !== "./") : [];
  return names.length > 0 ? [...new Set(names)] : undefined;
}

function listedOnDisk(cwd: string): string[] {
  const ignore = ["**/node_modules/**", "**/.*/**/*"];
  return globSync("**", { cwd, ignore, dot: true, followSymbolicLinks: false, expandDirectories: false });
}

/** A link may lead back to the root of this one. */
const isRepository = (path: string): boolean => existsSync(join(path, ".git")) && !lstatSync(path).isSymbolicLink();

/** What the compiler wrote beside its source. */
function isEmitted(name: string, names: Set<string>): boolean {
  const source = name.replace(/\.([cm]?)jsx?$/, ".$1ts");
  return source !== name && (names.has(source) || names.has(`${source}x`));
}

export function listFolder(folder: string): Listing {
  const names = new Set((listedByGit(folder) ?? listedOnDisk(folder)).sort());
  const listing: Listing = {
    folder,
    configs: [],
    packages: new Set(),
    sources: [],
    passedOver: new Map(),
    repositories: [],
  };
  const members = lazy(() => new Set(workspacesIn(loadCachedCompiler(folder), folder).map((it) => it.folder)));
  const manifests = [...names].filter((name) => basename(name) === "package.json");
  /** A workspace may well be called `build`, or lie in `vendor`. */
  const holdsMember = (name: string, outer: string): boolean =>
    manifests.some(
      (it) =>
        it.startsWith(`${outer}/`) && name.startsWith(`${dirname(it)}/`) && members().has(join(folder, dirname(it))),
    );

  for (const name of names) {
    const [path, file, parts] = [join(folder, name), basename(name), name.split("/").slice(0, -1)];
    if (parts.includes("node_modules")) continue;
    const isConfig =
      file === "tsconfig.json" || (file === "jsconfig.json" && !names.has(name.replace(/j(?=sconfig\.json$)/, "t")));
    const isSource = SOURCE.test(file) && !BUNDLE.test(file) && !isEmitted(name, names);
    if (!isConfig && !isSource && file !== "package.json") {
      if ((name.endsWith("/") || !file.includes(".")) && isRepository(path)) listing.repositories.push(path);
      continue;
    }
    // Git still lists a file that was deleted.
    if (!existsSync(path)) continue;
    const skipped = parts
      .flatMap((part, index) =>
        part.startsWith(".") || BUILT_FOLDERS.includes(part) ? parts.slice(0, index + 1).join("/") : [],
      )
      .find((outer) => !holdsMember(name, outer));
    if (skipped !== undefined) {
      if (isSource) listing.passedOver.set(path, join(folder, skipped));
    } else if (isConfig) listing.configs.push(path);
    else if (!isSource) listing.packages.add(dirname(path));
    else if (isRepository(path)) listing.repositories.push(path);
    else listing.sources.push(path);
  }
  listing.configs.sort((one, other) => dirname(one).length - dirname(other).length);
  return listing;
}

/** The nearest of `folders` above a file. */
export function nearestOf(folders: ReadonlySet<string>, path: string): string | undefined {
  const folder = dirname(path);
  if (folders.has(folder)) return folder;
  return folder === path ? undefined : nearestOf(folders, folder);
}
