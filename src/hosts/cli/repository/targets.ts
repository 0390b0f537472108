// What the command line asks to have checked.
import { existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { UserError } from "../../failures/user-error";
import { locateProject } from "../locate";
import { listFolder, SOURCE, type Listing } from "./listing";

/** A folder whose every project is checked. */
export interface Tree extends Listing {
  /** A project around the folder. If it holds some of the folder's files, it has chosen to leave out the rest. */
  decidedBy: string | undefined;
}

export interface Targets {
  /** The tsconfigs that were named, or are nearest to what was. */
  roots: string[];
  trees: Tree[];
  /** The files and folders that were named, if any were. */
  only: string[] | undefined;
  /** Whether the others go on when one of `roots` is broken. */
  outlastsRoots: boolean;
}

const isFolder = (path: string): boolean => statSync(path).isDirectory();
const unique = (paths: string[]): string[] => [...new Set(paths)];

/** A hook passes every staged file, of any kind and from any package of a repository. */
export function targetsOf(paths: string[], projects: string[], all: boolean): Targets {
  const missing = paths.find((path) => !existsSync(path));
  if (missing !== undefined) throw new UserError(`There is no file ${missing}.`);
  const named = unique(projects.map((it) => locateProject(it)));
  const outlastsRoots = all || named.length > 1;
  if (paths.length === 0) {
    const located = named.length > 0 ? named : [locateProject(undefined)];
    const folders = unique(located.filter((it) => all || !existsSync(it)).map((it) => dirname(it)));
    const trees = folders.map((it) => ({ ...listFolder(it), decidedBy: undefined }));
    return { roots: located.filter((it) => existsSync(it)), trees, only: undefined, outlastsRoots };
  }
  const only = unique(paths.map((path) => resolve(path))).filter((path) => SOURCE.test(path) || isFolder(path));
  if (named.length > 0 && !all) return { roots: only.length > 0 ? named : [], trees: [], only, outlastsRoots };
  const [roots, trees]: [string[], Tree[]] = [[...named], []];
  for (const path of only) {
    const around = locateProject(undefined, isFolder(path) ? path : dirname(path));
    if (!isFolder(path) || existsSync(around)) roots.push(around);
    if (isFolder(path)) trees.push({ ...listFolder(path), decidedBy: all || !existsSync(around) ? undefined : around });
  }
  return { roots: unique(roots), trees, only, outlastsRoots };
}
