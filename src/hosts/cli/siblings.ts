// The other packages of a workspace, which a check reads from their source where they are not built or not linked.
import { existsSync, realpathSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import type ts from "typescript";
import { perObject } from "../../syntax/memo";
import { UserError } from "../failures/user-error";
import { dependenciesIn, foldersUpFrom, installedFolder } from "../installed/package-manager";
import { readJson } from "../source/files";
import { workspacesIn, type Workspace } from "./doctor/workspaces";
import { entrySourcesOf } from "./package-source";
import { loadCachedCompiler } from "./warm-up";

export type Siblings = ReadonlyMap<string, Workspace>;

const byRootIn = perObject<object, Map<string, Siblings>>(() => new Map());

function membersOf(root: string): Siblings {
  try {
    return new Map(
      workspacesIn(loadCachedCompiler(root), root).flatMap((it) =>
        typeof it.manifest.name === "string" && it.folder !== root ? [[it.manifest.name, it]] : [],
      ),
    );
  } catch (error) {
    // What is imported from a workspace that cannot be read is then reported as not found.
    if (error instanceof UserError) return new Map();
    throw error;
  }
}

/** The packages of the workspace around `folder`, by name. They are read once for each `run`. */
export function siblingsOf(folder: string, run: object): Siblings {
  const root = foldersUpFrom(folder).find(
    (it) => existsSync(join(it, "pnpm-workspace.yaml")) || readJson(join(it, "package.json"))?.workspaces,
  );
  if (root === undefined) return new Map();
  const siblings = byRootIn(run).get(root) ?? membersOf(root);
  byRootIn(run).set(root, siblings);
  return siblings;
}

const isWithin = (outer: string, path: string): boolean => (resolve(path) + sep).startsWith(outer + sep);

/** The siblings that the package in `folder` depends on, at any depth, and those whose scope leaves no doubt. */
function reachedFrom(folder: string, siblings: Siblings): Map<string, Workspace> {
  const names = new Set(foldersUpFrom(folder).flatMap(dependenciesIn));
  for (const name of siblings.keys()) if (name.startsWith("@")) names.add(name);
  const reached = new Map<string, Workspace>();
  for (const name of names) {
    const sibling = siblings.get(name);
    if (sibling) reached.set(name, sibling);
    for (const next of sibling?.dependencies.keys() ?? []) names.add(next);
  }
  return reached;
}

const sourcesIn = {
  linked: perObject(({ folder, manifest }: Workspace) => entrySourcesOf(folder, manifest, true)),
  unlinked: perObject(({ folder, manifest }: Workspace) => entrySourcesOf(folder, manifest, false)),
};

export interface SiblingSources {
  /** To add to the compiler's `paths`. */
  paths: Record<string, string[]>;
  /** Has a program take what those bring in for a library's, as it takes a linked package. Each has a project of its own. */
  markAsLibraries: (program: ts.Program) => void;
}

export function siblingSourcesFor(folder: string, siblings: Siblings): SiblingSources {
  const paths: SiblingSources["paths"] = {};
  const folders: string[] = [];
  for (const [name, sibling] of siblings.size > 0 ? reachedFrom(folder, siblings) : []) {
    const installed = installedFolder(folder, name);
    // A published copy of the package may be installed in its place.
    if (installed && realpathSync(installed) !== realpathSync(sibling.folder)) continue;
    const entries = sourcesIn[installed ? "linked" : "unlinked"](sibling);
    for (const [subpath, files] of entries) paths[name + subpath.slice(1)] = files;
    if (entries.length > 0 && !isWithin(sibling.folder, folder)) folders.push(sibling.folder);
  }
  return {
    paths,
    markAsLibraries(program) {
      if (folders.length === 0) return;
      const [roots, isLibrary] = [
        new Set(program.getRootFileNames()),
        program.isSourceFileFromExternalLibrary.bind(program),
      ];
      const { paths: all = {} } = program.getCompilerOptions();
      // A sibling that the project's own `paths` lead to stays a part of it.
      const ours = folders.filter((it) =>
        Object.keys(paths).some((key) => all[key] === paths[key] && isWithin(it, paths[key]?.[0] ?? "")),
      );
      program.isSourceFileFromExternalLibrary = perObject(
        (file: ts.SourceFile) =>
          isLibrary(file) || (!roots.has(file.fileName) && ours.some((it) => isWithin(it, file.fileName))),
      );
    },
  };
}
