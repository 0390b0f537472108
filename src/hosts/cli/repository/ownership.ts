// Which project a file is checked in.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { optionsOfFile } from "../../../options/file-options";
import { append, lazy } from "../../../syntax/memo";
import type { Config } from "../../backend/backend";
import { readSettings } from "../../config/read-settings";
import { COMPONENT } from "../../source/components";
import type { BackendOf } from "./backends";
import { nearestOf } from "./listing";
import { isAmong, isWithin, realPathOf } from "./paths";
import type { Tree } from "./targets";

export const filesOf = (config: Config): string[] => [...config.fileNames, ...config.components()];

/** For the real path of each file that a tsconfig lists, the nearest one above it that does, or else the first. */
export function ownersOf(configs: Config[]): Map<string, Config> {
  const owners = new Map<string, Config>();
  const nearness = ({ path }: Config, file: string): number => {
    const folder = realPathOf(dirname(path));
    return isWithin(folder, file) ? folder.length : 0;
  };
  for (const config of configs)
    for (const file of filesOf(config).map(realPathOf)) {
      const owner = owners.get(file);
      if (!owner || nearness(config, file) > nearness(owner, file)) owners.set(file, config);
    }
  return owners;
}

/** The files of a tree that are not `taken`, by package. Those of a broken project are left to it. */
export function looseFilesIn(
  tree: Tree,
  configs: Config[],
  broken: Set<string>,
  isTaken: (path: string) => boolean,
): Map<string, string[]> {
  const byPackage = new Map<string, string[]>();
  const around = configs.filter(({ path }) => tree.decidedBy && dirname(path) === dirname(tree.decidedBy));
  if (around.some((config) => filesOf(config).some((name) => isAmong([tree.folder], name)))) return byPackage;
  const brokenFolders = new Set([...broken].map((it) => dirname(it)));
  const homes = new Set([...brokenFolders, ...tree.packages, ...tree.configs.map((it) => dirname(it))]);
  for (const path of tree.sources)
    if (!isTaken(path) && !brokenFolders.has(nearestOf(homes, path) ?? ""))
      append(byPackage, nearestOf(tree.packages, path) ?? tree.folder, path);
  return byPackage;
}

/** A project of just these files, with the default options. */
export function inferProject(backendOf: BackendOf, folder: string, files: string[]): Config {
  let path = join(folder, "tsconfig.json");
  while (existsSync(path)) path = path.replace(/json$/, "default.json");
  const names = files.map((it) => it.replaceAll("\\", "/"));
  const config = backendOf(folder).readConfig(
    path,
    true,
    names.filter((it) => !COMPONENT.test(it)),
  );
  return { ...config, components: () => names.filter((it) => COMPONENT.test(it)) };
}

/** For each project, the one whose plugin entry applies. One with no entry takes that of a project that refers to it. */
export function entrySourcesOf(configs: ReadonlyMap<string, Config | undefined>): Map<Config, Config> {
  const sources = new Map<Config, Config>();
  function inherit(config: Config | undefined, inherited: Config): void {
    if (!config || sources.has(config)) return;
    const source = config.entry ? config : inherited;
    sources.set(config, source);
    for (const reference of config.references) inherit(configs.get(resolve(reference)), source);
  }
  for (const config of configs.values()) if (config?.entry) inherit(config, config);
  return sources;
}

/** Whether the `exclude` option of any project matches a file. That holds for a file in no project too. */
export function createIsExcluded(configs: Config[]): (path: string) => boolean {
  const all = lazy(() => configs.map(({ entry, path }) => readSettings(entry, path).options));
  return (path) => all().some((options) => optionsOfFile(options, path.replaceAll("\\", "/")).isExcluded);
}
