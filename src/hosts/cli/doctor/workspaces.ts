// The packages of a project, and what each one's package.json says.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { isRecord } from "../../../options/shape";
import type { TypeScript } from "../../../syntax/typescript";
import { installedVersion } from "../../installed/compiler";
import { readData } from "./configs";
import { glob } from "./libraries";
import { commandsOf, type Command } from "./scripts";

export interface Workspace {
  ts: TypeScript;
  folder: string;
  manifest: Record<string, unknown>;
  commands: Command[];
  /** Its own dependencies of every kind, with the range of each. */
  dependencies: Map<string, string>;
  /** The package that lists it among its workspaces. */
  root: Workspace | undefined;
}

function entriesOf(value: unknown): [string, string][] {
  return Object.entries(isRecord(value) ? value : {}).flatMap(([key, text]) =>
    typeof text === "string" ? [[key, text]] : [],
  );
}

function readRecord(ts: TypeScript, path: string): Record<string, unknown> {
  const data = existsSync(path) ? readData(ts, path) : undefined;
  return isRecord(data) ? data : {};
}

function readWorkspace(ts: TypeScript, folder: string, root: Workspace | undefined): Workspace {
  const manifest = readRecord(ts, join(folder, "package.json"));
  const commands = commandsOf(entriesOf(manifest.scripts));
  const dependencies = new Map(
    [manifest.optionalDependencies, manifest.dependencies, manifest.devDependencies].flatMap(entriesOf),
  );
  return { ts, folder, manifest, commands, dependencies, root };
}

/** npm and Yarn list them in package.json, and pnpm in a file of its own. */
function memberFolders({ ts, folder, manifest: { workspaces } }: Workspace): string[] {
  const patterns = [
    isRecord(workspaces) ? workspaces.packages : workspaces,
    readRecord(ts, join(folder, "pnpm-workspace.yaml")).packages,
  ]
    .flat()
    .filter((pattern) => typeof pattern === "string")
    .map((pattern) => `${pattern.replace(/\/+$/, "")}/package.json`);
  if (patterns.length === 0) return [];
  const manifests = glob().globSync(patterns, {
    cwd: folder,
    ignore: ["**/node_modules/**"],
    expandDirectories: false,
  });
  return manifests
    .sort()
    .map((path) => join(folder, dirname(path)))
    .filter((member) => member !== folder);
}

function rootAbove(ts: TypeScript, member: string): Workspace | undefined {
  for (let folder = member; folder !== dirname(folder);) {
    folder = dirname(folder);
    const isRoot =
      existsSync(join(folder, "pnpm-workspace.yaml")) ||
      ts.sys.readFile(join(folder, "package.json"))?.includes('"workspaces"');
    const root = isRoot ? readWorkspace(ts, folder, undefined) : undefined;
    if (root && memberFolders(root).includes(member)) return root;
  }
  return undefined;
}

/** The package in `folder`, and then its workspaces, at any depth. */
export function workspacesIn(ts: TypeScript, folder: string): Workspace[] {
  const found = new Map([[folder, readWorkspace(ts, folder, rootAbove(ts, folder))]]);
  // A map visits the entries that are added while it is being read.
  for (const root of found.values())
    for (const member of memberFolders(root))
      if (!found.has(member)) found.set(member, readWorkspace(ts, member, root));
  return [...found.values()];
}

/** The workspace and the roots above it, whose dependencies and lint configs serve it too. */
export function withRoots(workspace: Workspace): Workspace[] {
  return [workspace, ...(workspace.root ? withRoots(workspace.root) : [])];
}

/** The version of a package, as far as the range that asks for it or else its installed copy shows. */
export function versionOf(workspace: Workspace, name: string): string {
  const range = withRoots(workspace)
    .find(({ dependencies }) => dependencies.has(name))
    ?.dependencies.get(name);
  return /^(?:npm:.+@)?[~^=v]?(\d.*)/.exec(range ?? "")?.[1] ?? installedVersion(workspace.folder, name) ?? "";
}
