// `tsc`, and the commands that take its place.
import { existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import type ts from "typescript";
import { findEntry } from "../../../options/options";
import { installedVersion } from "../../installed/compiler";
import { readTsconfig, referencesOf } from "../../config/tsconfig";
import { shortPath } from "../locate";
import type { Command } from "./scripts";
import { named, safe, unknown, unsafe, type Tool, type Use, type Verdict } from "./tool";
import { versionOf, withRoots, type Workspace } from "./workspaces";
import { packageManagerOf } from "../../installed/package-manager";
import { UserError } from "../../failures/user-error";

const ENTRY = '"plugins": [{ "name": "loose-ends", "transform": "loose-ends", "transformProgram": true }]';

const isNative = (workspace: Workspace): boolean => Number.parseInt(versionOf(workspace, "typescript")) >= 7;

/** Whether a script has the installed compiler patched, so that `tsc` itself runs plugins. */
export function isPatchedInPlace(workspace: Workspace): boolean {
  const patches = ({ program, args }: Command): boolean =>
    program === "ts-patch" && /^(?:install|i|patch)$/.test(args[0] ?? "");
  return !isNative(workspace) && withRoots(workspace).some(({ commands }) => commands.some(patches));
}

/** The tsconfigs among `paths` and all that they refer to, less those that only list references. */
function projectsFrom({ ts }: Workspace, paths: string[], followsReferences: boolean): Map<string, ts.CompilerOptions> {
  const projects = new Map<string, ts.CompilerOptions>();
  const queue = new Set(paths);
  for (const path of queue) {
    const config = readTsconfig(ts, path, true);
    const references = followsReferences ? referencesOf(ts, config) : [];
    if (config.fileNames.length > 0 || references.length === 0) projects.set(path, config.options);
    for (const reference of references) queue.add(resolve(reference));
  }
  return projects;
}

/** Whether there is a plugin entry, and none asks for the transform that compiles guards. */
export function asksForChecksOnly(workspaces: Workspace[]): boolean {
  const entries = workspaces.flatMap((workspace) => {
    const path = join(workspace.folder, "tsconfig.json");
    try {
      const projects = existsSync(path) ? [...projectsFrom(workspace, [path], true).values()] : [];
      return projects.map(({ plugins }) => findEntry(plugins)).filter((entry) => entry !== undefined);
    } catch (error) {
      // A tsconfig that cannot be read asks for nothing.
      if (error instanceof UserError) return [];
      throw error;
    }
  });
  return entries.length > 0 && !entries.some(({ transform }) => transform);
}

function entryVerdict(path: string, { plugins, incremental, composite }: ts.CompilerOptions): Verdict {
  const entry = findEntry(plugins);
  // ts-patch loads a bare entry only for a file that is emitted, so nothing of ours can see an old output being kept.
  if (entry?.transform && !entry.transformProgram && (incremental ?? composite))
    return unknown(
      `whether the incremental build of ${shortPath(path)} keeps output from before its entry. Add "transformProgram": true to that.`,
    );
  return entry?.transform
    ? safe(`${shortPath(path)} has the plugin entry`)
    : unsafe(`run \`loose-ends init -p ${shortPath(path)}\`, which adds this to its \`compilerOptions\`:`, [ENTRY]);
}

export function entryVerdicts(workspace: Workspace, paths: string[]): Verdict[] {
  return [...projectsFrom(workspace, paths, false)].map(([path, options]) => entryVerdict(path, options));
}

/** The projects for which a call with `tsc`'s flags writes JavaScript. Files that it names have no tsconfig, and no path. */
function emittedBy(workspace: Workspace, { args, folder }: Command): [string | undefined, ts.CompilerOptions][] {
  const { ts } = workspace;
  const isBuild = /^(?:-b|--build)$/.test(args[0] ?? "");
  if (args.includes("--clean")) return [];
  const { options: flags, fileNames } = ts.parseCommandLine(isBuild ? args.slice(1) : args);
  const emits = (options: ts.CompilerOptions): boolean =>
    !["noEmit", "emitDeclarationOnly", "version", "help", "init", "showConfig"].some(
      (key) => flags[key] ?? options[key],
    );
  if (!emits({})) return [];
  if (!isBuild && fileNames.length > 0) return [[undefined, {}]];
  const cwd = resolve(workspace.folder, folder);
  const given = isBuild ? fileNames : flags.project === undefined ? [] : [flags.project];
  const paths = given
    .map((name) => resolve(cwd, name))
    .map((path) => (statSync(path, { throwIfNoEntry: false })?.isDirectory() ? join(path, "tsconfig.json") : path));
  const nearest = resolve(ts.findConfigFile(cwd, existsSync) ?? join(cwd, "tsconfig.json"));
  return [...projectsFrom(workspace, paths.length > 0 ? paths : [nearest], isBuild)].filter(([, options]) =>
    emits(options),
  );
}

function examinePatched({ workspace, command }: Use): Verdict[] {
  const projects = command ? emittedBy(workspace, command) : [];
  if (projects.length === 0) return [safe("it only checks types")];
  return projects.map(([path, options]) =>
    path === undefined
      ? unsafe(`the script "${command?.script ?? ""}" names files, so no tsconfig is read. Name a tsconfig with -p.`)
      : entryVerdict(path, options),
  );
}

function examineTsc(use: Use): Verdict[] {
  const { workspace, command } = use;
  if (!command) return [];
  const isPlain = command.program === "tsgo" || !isPatchedInPlace(workspace);
  if (!isPlain) return examinePatched(use);
  const calls = `the script "${command.script}" calls \`${command.program}\`, which ignores the plugin`;
  const change =
    command.program === "tsgo" || isNative(workspace)
      ? "`loose-ends build`"
      : hasTsPatch(workspace)
        ? "`tspc`"
        : "`tspc` or `loose-ends build`";
  return emittedBy(workspace, command).length > 0
    ? [unsafe(`${calls}. Change it to ${change}${command.args.length > 0 ? ", with the same flags" : ""}.`)]
    : [safe(`the script "${command.script}" emits no JavaScript. It shows no findings either, as ${change} would`)];
}

const isOurBuild = ({ program, args }: Command): boolean => program === "loose-ends" && args[0] === "build";

function hasTsPatch(workspace: Workspace): boolean {
  return withRoots(workspace).some(({ dependencies }) => dependencies.has("ts-patch"));
}

/** What the workspace lacks before it can build with guards at all. `isBuilt` says that a tool other than the compiler builds it. */
export function setUpAdvice(workspace: Workspace, isBuilt: boolean): [name: string, Verdict][] {
  const { commands, dependencies } = workspace;
  const version = versionOf(workspace, "typescript");
  const callsCompiler = commands.some(({ program }) => program === "tsc" || program === "tspc");
  if (isNative(workspace)) {
    const text =
      "is 7, whose `tsc` ignores plugins and whose language server shows no findings. Build with `loose-ends build`" +
      `${/^7\.0\b/.test(version) ? ", which needs 7.1 or later" : ""}; \`loose-ends check\` only checks.`;
    const isWanted =
      !commands.some(isOurBuild) || /^7\.0\b/.test(installedVersion(workspace.folder, "typescript") ?? "");
    return isWanted && (dependencies.has("typescript") || !workspace.root)
      ? [["typescript", { state: "advice", text }]]
      : [];
  }
  const hasTsconfig = workspace.ts.findConfigFile(workspace.folder, existsSync) !== undefined;
  const isWanted =
    commands.some(({ program }) => program === "tspc") ||
    (!commands.some(isOurBuild) && (callsCompiler || (!isBuilt && hasTsconfig)));
  if (hasTsPatch(workspace) || !isWanted) return [];
  const install = `${packageManagerOf(workspace.folder).add} ts-patch${version.startsWith("5") ? "@3" : ""}`;
  return [
    [
      "ts-patch",
      {
        state: "advice",
        text: `is missing, and it provides \`tspc\`: \`${install}\`. Or build with \`loose-ends build\`, which needs none.`,
      },
    ],
  ];
}

export const COMPILERS: Tool[] = [
  { name: "tsc", isCalledBy: named("tsc", "tsgo"), examine: examineTsc },
  { name: "tspc", isCalledBy: named("tspc"), examine: examinePatched },
  { name: "loose-ends build", isCalledBy: isOurBuild, examine: () => [safe("it compiles guards")] },
];

/** For a project in which nothing else builds: `tspc`, run by hand on the tsconfig beside package.json. */
export const BY_HAND: Tool = {
  name: "tspc",
  isCalledBy: () => false,
  configs: ["tsconfig.json"],
  examine: ({ workspace, configPath = "" }) =>
    isNative(workspace)
      ? []
      : [...projectsFrom(workspace, [configPath], true)].map(([path, options]) => entryVerdict(path, options)),
};
