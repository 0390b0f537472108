import { dirname, join, resolve } from "node:path";
import type ts from "typescript";
import type { Project } from "../../context";
import { retypeGuards } from "../../guards/retype";
import type { Options } from "../../options/options";
import type { TypeScript } from "../../syntax/typescript";
import { bindNamingOverflow } from "../failures/overflow";
import { withoutGetters } from "../installed/compiler";
import { readJson } from "../source/files";
import { createSourceFinder } from "./references";

/** Kept for the life of the process: packages are seldom renamed, and an editor asks again after each keystroke. */
const packageNames = new Map<string, string | undefined>();

function packageNameIn(folder: string): string | undefined {
  if (!packageNames.has(folder)) {
    const name = readJson(join(folder, "package.json"))?.name;
    packageNames.set(
      folder,
      typeof name === "string" ? name : folder === dirname(folder) ? undefined : packageNameIn(dirname(folder)),
    );
  }
  return packageNames.get(folder);
}

/** What the core asks about the file system, for options whose paths start from `directory`. */
export function pathsFrom(...directory: string[]): Pick<Project, "resolvePath" | "packageNameOf"> {
  return {
    resolvePath: (path) => resolve(...directory, path).replaceAll("\\", "/"),
    packageNameOf: (fileName) => packageNameIn(dirname(resolve(fileName))),
  };
}

/** Paths in the options start from the folder of `configFilePath`. */
export function createProject(
  ts: TypeScript,
  program: ts.Program,
  options: Options,
  configFilePath = program.getCompilerOptions().configFilePath,
): Project {
  const folder = typeof configFilePath === "string" ? dirname(configFilePath) : ".";
  const project: Omit<Project, "projectWith"> = {
    ts: withoutGetters(ts),
    program,
    options,
    shortcuts: "types",
    ...pathsFrom(program.getCurrentDirectory(), folder),
  };
  return Object.assign(project, { projectWith: createSourceFinder(project) });
}

/** Shows the checker where the program's guards run. Call it before anything is checked. Gives the files that it failed on. */
export function retypeProgram(
  ts: TypeScript,
  program: ts.Program,
  files = program.getSourceFiles(),
): Map<ts.SourceFile, unknown> {
  const failures = new Map<ts.SourceFile, unknown>();
  // Creating the checker binds the files, and checks nothing yet.
  bindNamingOverflow(ts, program, () => program.getTypeChecker());
  for (const file of files) {
    try {
      // The compiler also checks the source of a linked package, so that is retyped too.
      if (!file.isDeclarationFile) retypeGuards(ts, file, program.getCompilerOptions());
    } catch (error) {
      failures.set(file, error);
    }
  }
  return failures;
}
