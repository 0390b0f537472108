import { existsSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import type Watchpack from "watchpack";
import { PLUGIN_NAME } from "../../options/options";
import { printable } from "../../reports/finding";
import { messageOf } from "../failures/user-error";

export type Change = "add" | "change" | "unlink" | "add-dir" | "unlink-dir";

export interface Watcher {
  /** Replaces what is watched. What changed after `since`, while nothing watched it, is reported too. */
  watch(paths: { files?: string[]; directories?: string[] }, since: number): void;
  close(): void;
}

/** The clock of a file system runs a tick behind. */
const TICK_MS = 20;

/** By the time of the inode, which a move sets too. A removal shows in the folder that is left. */
function hasChanged(path: string, since: number): boolean {
  if (!existsSync(path)) return path !== dirname(path) && hasChanged(dirname(path), since);
  const time = statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? since;
  return since - TICK_MS <= time && time <= Date.now() + TICK_MS;
}

export function createWatcher(
  options: ConstructorParameters<typeof Watchpack>[0],
  onChange: (path: string, change: Change) => void,
): Watcher {
  // Loaded here, so that no other command pays for it.
  const watcher = new (createRequire(__filename)("watchpack") as typeof Watchpack)(options);
  // The library's own test of a file's age allows two seconds, and would run us again for what a run has seen.
  // So its first scan of a path reports all that is there, and we judge the age.
  let scan: { since: number; directories: Set<string> } | undefined;
  function report(path: string, change: Change): void {
    if (!scan) onChange(path, change);
    // To a scan, every file is new.
    else if (!scan.directories.has(path) && hasChanged(path, scan.since))
      onChange(path, change === "add" ? "change" : change);
  }
  watcher.on("change", (path, _time, _how, change) => report(path, change));
  watcher.on("remove", (path) => report(path, "unlink-dir"));
  watcher.on("ready", () => (scan = undefined));
  watcher.on("error", (error) =>
    process.stderr.write(`${PLUGIN_NAME}: A change may be missed: ${printable(messageOf(error))}\n`),
  );
  const known = { files: new Set<string>(), directories: new Set<string>() };
  const watch: Watcher["watch"] = (paths, since) => {
    const added = { files: [] as string[], directories: [] as string[] };
    for (const kind of ["files", "directories"] as const) {
      const wanted = new Set(paths[kind]);
      watcher.remove({ [kind]: [...known[kind]].filter((path) => !wanted.has(path)) });
      added[kind] = [...wanted].filter((path) => !known[kind].has(path));
      known[kind] = wanted;
    }
    if (added.files.length + added.directories.length === 0) return;
    scan = { since, directories: known.directories };
    watcher.add({ ...added, startTime: 0 });
  };
  return { watch, close: () => watcher.close() };
}
