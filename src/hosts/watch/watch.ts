import { basename, dirname, join, resolve, sep } from "node:path";
import { isCache, packageFoldersOf, packagesFor, scopesIn } from "./packages";
import { createWatcher, type Change } from "./watcher";

/** What a run read and wrote. */
export interface Watched {
  /** The folders of its projects, in which a new file may be source. */
  roots: string[];
  read: string[];
  /** Files of our own making, whose change is no reason to run again. */
  written: string[];
  /** The imports that were not found. */
  unresolved: string[];
  /** Why it stopped before it had come to all its files. */
  failure?: string | undefined;
}

const SETTLE_MS = 100;
const SOURCE = /\.(?:[cm]?[jt]sx?|vue|svelte)$/;
const CONFIG = /^(?:package|[jt]sconfig.*)\.json$/;
const OUTSIDE_PROJECT = /[\\/](?:\.|node_modules(?:[\\/]|$))/;

/** Other JSON is often a report, ours too, so an edit counts only where a run has read the file or failed on it. */
function mayBeInput(path: string, change: Change, { failure }: Watched): boolean {
  const name = basename(path);
  if (change.endsWith("-dir") || SOURCE.test(name) || CONFIG.test(name)) return true;
  return name.endsWith(".json") && (change === "add" || !!failure?.includes(name));
}

/** Making the folder of an output is no change either. */
function withFolders(files: string[]): Set<string> {
  const paths = new Set(files.map((name) => resolve(name)));
  for (const path of paths) paths.add(dirname(path));
  return paths;
}

/** Calls `run` now, and again after each change. Gives a function that ends the watch. */
export function watchAndRun(run: (isFirst: boolean) => Watched): () => void {
  let last: Watched = { roots: [], read: [], written: [], unresolved: [] };
  let written = new Set<string>();
  let timer: NodeJS.Timeout | undefined;

  function onChange(path: string): void {
    if (written.has(path)) return;
    clearTimeout(timer);
    timer = setTimeout(runNow, SETTLE_MS, false);
  }

  function onChangeInTree(path: string, change: Change): void {
    if (mayBeInput(path, change, last)) onChange(path);
  }

  const isInProject = (path: string): boolean =>
    last.roots.some(
      (root) => (path + sep).startsWith(join(root, sep)) && !OUTSIDE_PROJECT.test(path.slice(root.length)),
    );
  const projects = createWatcher({ ignored: (path) => !isInProject(path) }, onChangeInTree);
  const inputs = createWatcher({}, onChange);
  const installs = createWatcher({ depth: 0, ignored: (path) => isCache(basename(path)) }, onChange);
  // A package may get its files long after its folder, as one of a workspace does when it is built.
  const awaited = createWatcher({ followSymlinks: true, ignored: /\/node_modules\/.+\/node_modules$/ }, onChangeInTree);

  function runNow(isFirst: boolean): void {
    const since = Date.now();
    const watched = run(isFirst);
    const pathsOf = (kind: "roots" | "read"): string[] => [
      ...new Set([...watched[kind], ...(watched.failure ? last[kind] : [])].map((path) => resolve(path))),
    ];
    last = { ...watched, roots: pathsOf("roots"), read: pathsOf("read") };
    written = withFolders(watched.written);
    const folders = packageFoldersOf(last.roots);
    const wanted = watched.unresolved.flatMap(packagesFor);
    projects.watch({ directories: last.roots }, since);
    inputs.watch({ files: last.read }, since);
    installs.watch({ directories: [...folders, ...folders.flatMap(scopesIn)] }, since);
    awaited.watch({ directories: folders.flatMap((folder) => wanted.map((name) => join(folder, name))) }, since);
  }

  runNow(true);
  return () => {
    clearTimeout(timer);
    for (const watcher of [projects, inputs, installs, awaited]) watcher.close();
  };
}
