// What the doctor knows of a tool, and what it can say of one.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { shortPath } from "../locate";
import { readConfig } from "./configs";
import { flagValues, type Command } from "./scripts";
import { fromData, NOTHING, type Answer, type Value } from "./value";
import { withRoots, type Workspace } from "./workspaces";

export interface Verdict {
  /** `advice` is a step to take that leaves no guard to run wrongly. */
  state: "safe" | "unsafe" | "unknown" | "no-hook" | "advice";
  /** The rest of a sentence that starts with the tool's name. */
  text: string;
  /** What to add, as it is to be written. */
  lines?: string[];
}

/** One way in which a workspace uses a tool. */
export interface Use {
  workspace: Workspace;
  /** None if no script calls the tool. */
  command: Command | undefined;
  configPath: string | undefined;
}

export interface Tool {
  name: string;
  /** A dependency on one of these shows that it is in use. */
  packages?: string[];
  /** Whether it is also installed to serve other tools, so that a dependency alone proves little. */
  isLibrary?: true;
  isCalledBy(command: Command, workspace: Workspace): boolean;
  /** In the order in which it looks for them. */
  configs?: string[];
  /** Those that it reads when it has none of its own, and that do not show that it is in use. */
  borrowedConfigs?: string[];
  configFlags?: string[];
  /** The key in package.json that may stand for a config. */
  manifestKey?: string;
  /** Whether a config in the root serves its workspaces. */
  looksUpward?: true;
  examine(use: Use): Verdict[];
}

export function named(...programs: string[]): Tool["isCalledBy"] {
  return ({ program }) => programs.includes(program);
}

export function usesOf(tool: Tool, workspace: Workspace): Use[] {
  const { configs = [], borrowedConfigs = [], configFlags = [], manifestKey, packages = [] } = tool;
  const find = (folder: string, names: string[]): string | undefined =>
    names.map((name) => join(folder, name)).find(existsSync);
  const inManifest =
    manifestKey !== undefined && manifestKey in workspace.manifest ? join(workspace.folder, "package.json") : undefined;
  const above = tool.looksUpward
    ? withRoots(workspace)
        .map(({ folder }) => find(folder, configs))
        .find(Boolean)
    : undefined;
  const usual = (folder: string): string | undefined => find(folder, configs) ?? inManifest ?? above;
  const commands = workspace.commands.filter((command) => tool.isCalledBy(command, workspace));
  const uses = commands.map((command) => {
    const folder = resolve(workspace.folder, command.folder);
    const given = flagValues(command, ...configFlags).find((value) => !value.startsWith("-"));
    const path = given === undefined ? undefined : resolve(folder, given);
    const configPath =
      path === undefined ? (usual(folder) ?? find(folder, borrowedConfigs)) : (find(path, configs) ?? path);
    return { workspace, command, configPath };
  });
  const own = usual(workspace.folder);
  if (uses.length > 0 || (own === undefined && !packages.some((name) => workspace.dependencies.has(name)))) return uses;
  return [{ workspace, command: undefined, configPath: own ?? find(workspace.folder, borrowedConfigs) }];
}

export function configOf({ workspace: { ts, manifest }, configPath }: Use, manifestKey = ""): Value {
  if (configPath === undefined) return NOTHING;
  return configPath.endsWith("package.json") ? fromData(manifest[manifestKey]) : readConfig(ts, configPath);
}

export const safe = (reason: string): Verdict => ({ state: "safe", text: `is safe: ${reason}.` });
export const unsafe = (remedy: string, lines?: string[]): Verdict => ({
  state: "unsafe",
  text: `is not safe: ${remedy}`,
  lines,
});
export const unknown = (reason: string, lines?: string[]): Verdict => ({
  state: "unknown",
  text: `may not be safe: cannot tell ${reason}`,
  lines,
});

export function noHook(alternative = ""): Verdict {
  const text = `has no hook, and runs a tagged or labelled guard where it stands. Write guards in the call form from "loose-ends/markers", which fails loudly when it is not compiled${alternative && `, or ${alternative}`}.`;
  return { state: "no-hook", text };
}

/** The verdict on a config that must have `what`. `newName` is for a config that is yet to be written. */
export function verdictOn(
  answer: Answer,
  { configPath, workspace }: Use,
  what: string,
  newName: string,
  lines: string[],
): Verdict {
  const file = shortPath(configPath ?? join(workspace.folder, newName));
  if (answer === "yes") return safe(`${file} has ${what}`);
  if (answer === "maybe") return unknown(`whether ${file} always has ${what}. It needs:`, lines);
  return unsafe(`add ${what} to ${configPath === undefined ? "a new " : ""}${file}:`, lines);
}
