import { existsSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { printable } from "../../../reports/finding";
import type { TypeScript } from "../../../syntax/typescript";
import { loadCompiler } from "../../installed/compiler";
import { UserError } from "../../failures/user-error";
import { locateProject, shortPath } from "../locate";
import { builds, examine, type Diagnosis } from "./examine";
import { findGuardUse, type GuardUse } from "./sources";
import { workspacesIn, type Workspace } from "./workspaces";
import { asksForChecksOnly } from "./compilers";

export interface Checkup {
  lines: string[];
  isLeftToDo: boolean;
  /** Whether a tool other than `tspc` is known to build the project. */
  hasBuild: boolean;
  fails: boolean;
}

const CHECKS_ONLY =
  "The project is set up for checks only and has no guards, so no tool needs a change. To use guards, run `loose-ends init`.";

/** The nearest package at or above `folder`, and its workspaces. */
export function workspacesAround(ts: TypeScript, folder: string): Workspace[] {
  const manifest = ts.findConfigFile(folder, existsSync, "package.json");
  return workspacesIn(ts, manifest === undefined ? folder : resolve(dirname(manifest)));
}

/** Where there is no hook, the call form is all that can be asked for. What cannot be told fails nothing. */
function endangers({ state }: Diagnosis, { silent, loud }: GuardUse): boolean {
  return state === "no-hook" ? silent !== undefined : state === "unsafe" && (silent ?? loud) !== undefined;
}

function conclusion(found: Diagnosis[], guards: GuardUse): string[] {
  const tools = [...new Set(found.filter((it) => endangers(it, guards)).map(({ tool }) => tool))].join(", ");
  if (tools === "") {
    const isRisky = found.some(({ state }) => state === "unsafe" || state === "no-hook");
    return isRisky && (guards.silent ?? guards.loud) === undefined
      ? ["", "The project has no guards yet, so none runs wrongly."]
      : [];
  }
  const outcome =
    guards.silent === undefined
      ? `${shortPath(guards.loud ?? "")} has one in the call form, which throws when it is not compiled.`
      : `${shortPath(guards.silent)} has a tag or label, which then runs at the wrong time, in silence.`;
  return ["", `Guards are not safe in ${tools}. ${outcome}`];
}

export function checkUp(ts: TypeScript, workspaces: Workspace[]): Checkup {
  const folders = workspaces.map(({ folder }) => folder);
  if (asksForChecksOnly(workspaces) && Object.keys(findGuardUse(ts, folders)).length === 0)
    return { lines: [CHECKS_ONLY], isLeftToDo: false, hasBuild: false, fails: false };
  const found = examine(workspaces);
  const lineOf = ({ tool, workspace, text }: Diagnosis): string => {
    const place = relative(folders[0] ?? "", workspace.folder).replaceAll("\\", "/");
    return `${tool}${place && ` in ${place}`} ${text}`;
  };
  const left = found.filter(({ state }) => state !== "safe");
  const guards = left.length > 0 ? findGuardUse(ts, folders) : {};
  const safe = found.filter(({ state }) => state === "safe").map(lineOf);
  const steps = left.flatMap((it) => [`- ${lineOf(it)}`, ...(it.lines ?? []).map((line) => `      ${line}`)]);
  const heading = left.length === 0 ? [] : safe.length === 0 ? ["Left to do:"] : ["", "Left to do:"];
  return {
    lines: [...safe, ...heading, ...steps, ...conclusion(found, guards)].map(printable),
    isLeftToDo: left.length > 0,
    hasBuild: found.some((it) => builds(it) && it.tool !== "tspc" && it.tool !== "tsc"),
    fails: found.some((it) => endangers(it, guards)),
  };
}

export function doctor(project: string | undefined): number {
  const path = locateProject(project);
  // The nearest package may lie below the nearest tsconfig.
  const folder = project === undefined ? process.cwd() : dirname(path);
  const ts = loadCompiler(folder);
  if (!existsSync(path) && ts.findConfigFile(folder, existsSync, "package.json") === undefined)
    throw new UserError("There is no package.json or tsconfig.json here or in a folder above.");
  const { lines, fails } = checkUp(ts, workspacesAround(ts, folder));
  const none = "No script, dependency or config names a tool that compiles or rewrites the source.";
  process.stdout.write(`${lines.length > 0 ? lines.join("\n") : none}\n`);
  return fails ? 1 : 0;
}
