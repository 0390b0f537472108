// Finds the tools of each workspace, and has each examined.
import { UserError } from "../../failures/user-error";
import { BUNDLERS } from "./bundlers";
import { BY_HAND, COMPILERS, setUpAdvice } from "./compilers";
import { FRAMEWORKS } from "./frameworks";
import { LINTERS } from "./linters";
import { RUNNERS } from "./runners";
import { unknown, usesOf, type Tool, type Use, type Verdict } from "./tool";
import type { Workspace } from "./workspaces";

export interface Diagnosis extends Verdict {
  tool: string;
  workspace: Workspace;
}

const TOOLS = [...COMPILERS, ...BUNDLERS, ...FRAMEWORKS, ...RUNNERS, ...LINTERS];

const isOnlyInstalled = ({ command, configPath }: Use): boolean => !command && configPath === undefined;

function verdictsOn(tool: Tool, use: Use): Verdict[] {
  try {
    return tool.examine(use).map((verdict) => {
      const isGuess = verdict.state === "unsafe" && tool.isLibrary && isOnlyInstalled(use);
      return isGuess
        ? unknown(
            `whether it compiles your source, as no script calls it. If it does, ${verdict.text.replace(/^.*?: /, "")}`,
            verdict.lines,
          )
        : verdict;
    });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return [unknown(`how it is set up. ${error.message.replaceAll("\n", " ")}`)];
  }
}

function examineTool(tool: Tool, workspaces: Workspace[]): Diagnosis[] {
  const uses = workspaces.flatMap((workspace) => usesOf(tool, workspace));
  // A root often installs a tool for its workspaces to run.
  const serves = ({ workspace }: Use): boolean =>
    uses.some((use) => use.workspace.root === workspace && !isOnlyInstalled(use));
  const all = uses
    .filter((use) => !(isOnlyInstalled(use) && serves(use)))
    .flatMap((use) =>
      verdictsOn(tool, use).map((verdict) => ({ ...verdict, tool: tool.name, workspace: use.workspace })),
    );
  // A tool that is safe gets one line, and one that is not gets one for each thing to do.
  return all.filter((one, index) => {
    const others = all.filter(({ workspace }) => workspace === one.workspace);
    if (one.state === "safe") return others[0] === one && others.every(({ state }) => state === "safe");
    const isSame = (other: Diagnosis): boolean =>
      other.text === one.text && (other.workspace === one.workspace || !!tool.looksUpward);
    return all.findIndex(isSame) === index;
  });
}

export function builds({ tool }: Diagnosis): boolean {
  return !LINTERS.some(({ name }) => name === tool);
}

export function examine(workspaces: Workspace[]): Diagnosis[] {
  const found = TOOLS.flatMap((tool) => examineTool(tool, workspaces));
  const isBuilt = found.some(builds);
  if (!isBuilt) found.unshift(...examineTool(BY_HAND, workspaces.slice(0, 1)));
  return workspaces.flatMap((workspace, index) => {
    const advice = setUpAdvice(workspace, isBuilt || index > 0).map(([tool, verdict]) => ({
      ...verdict,
      tool,
      workspace,
    }));
    return [...advice, ...found.filter((it) => it.workspace === workspace)];
  });
}
