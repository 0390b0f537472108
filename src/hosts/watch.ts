import { readdirSync, watch, type FSWatcher } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { messageOf, UserError } from "./user-error";

/** What a run read and wrote. */
export interface Watched {
  /** Folders to watch with all below them. */
  roots: Iterable<string>;
  /** Single folders beside those. */
  folders: Iterable<string>;
  /** Files of our own making, whose change is no reason to run again. */
  written: readonly string[];
}

const SETTLE_MS = 100;
/** A source or config file, or a name with no extension, which may be a folder. */
const MATTERS = /\.(?:[cm]?[jt]sx?|json|vue|svelte)$|^[^.]+$/;

function foldersBelow(root: string): string[] {
  const folders = [root];
  for (const folder of folders)
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true }))
        if (entry.isDirectory() && entry.name !== "node_modules" && !entry.name.startsWith("."))
          folders.push(join(folder, entry.name));
    } catch {
      // A folder that is gone, or closed to us, holds no source.
    }
  return folders;
}

/** Calls `run` now, and again after each change. `start` is watched before the first run, so that no edit during it is lost. */
export function watchAndRun(start: string[], run: (isFirst: boolean) => Watched): void {
  const watchers = new Map<string, FSWatcher>();
  let written = new Set<string>();
  let timer: NodeJS.Timeout | undefined;

  function watchAll(folders: string[]): void {
    for (const folder of new Set(folders.map((it) => resolve(it))))
      try {
        const watcher = watch(folder, (_, name) => onChange(folder, name ?? "")).on("error", () => undefined);
        // A folder may have been removed and made again, so each gets a new watcher. The old one may still hold events.
        const old = watchers.get(folder);
        if (old) setTimeout(() => old.close(), SETTLE_MS);
        watchers.set(folder, watcher);
      } catch (error) {
        if (!(error instanceof Error && "code" in error && ["ENOENT", "EACCES"].includes(String(error.code))))
          throw new UserError(`Cannot watch ${folder}: ${messageOf(error)}`);
      }
  }

  function runNow(isFirst: boolean): void {
    const watched = run(isFirst);
    written = new Set(watched.written.map((name) => resolve(name)));
    // Making the folder of an output is no change either.
    for (const name of written) written.add(dirname(name));
    watchAll([...[...watched.roots].flatMap(foldersBelow), ...watched.folders]);
  }

  function onChange(folder: string, name: string): void {
    const path = join(folder, name);
    if (!MATTERS.test(name) || written.has(path)) return;
    clearTimeout(timer);
    timer = setTimeout(() => runNow(false), SETTLE_MS);
  }

  watchAll(start.flatMap(foldersBelow));
  runNow(true);
}
