import { rmSync } from "node:fs";
import type ts from "typescript";
import { findEntry } from "../../options/options";
import type { TypeScript } from "../../syntax/typescript";
import { UserError } from "../failures/user-error";
import { loadCompiler } from "../installed/compiler";
import { retypeProgram } from "../program/project";
import { hasUnloweredOutput, readGuarded } from "../program/unlowered";
import { createCheckedTransformer } from "../transpile/checked";
import { optionsFrom, settingsFor } from "../transpile/settings";
import type { ToolOptions } from "../transpile/tool-options";

/** Nest decides what an incremental build may pass over before it loads a plugin. */
function refuseStaleOutput(ts: TypeScript, program: ts.Program): void {
  const options = program.getCompilerOptions();
  const buildInfo = ts.getTsBuildInfoEmitOutputFilePath(options);
  if (buildInfo === undefined || !ts.sys.fileExists(buildInfo)) return;
  const project = { options, fileNames: [...program.getRootFileNames()], errors: [] };
  const stale = project.fileNames.find((name) => {
    const file = readGuarded(ts, name, options);
    return !!file && hasUnloweredOutput(ts, project, file);
  });
  if (stale === undefined) return;
  rmSync(buildInfo, { force: true });
  throw new UserError(
    `loose-ends: an earlier build left the guards of ${stale} uncompiled. ${buildInfo} is now removed, so build again.`,
  );
}

export function createNestTransformer(
  given: ToolOptions,
  program: ts.Program | undefined,
): ts.TransformerFactory<ts.SourceFile> {
  // Nest too looks for the compiler from here.
  const ts = loadCompiler(process.cwd());
  if (
    program &&
    !(program.getSourceFiles()[0]?.constructor === ts.createSourceFile("a.ts", "", ts.ScriptTarget.Latest).constructor)
  )
    throw new UserError(
      "loose-ends: Nest runs a TypeScript that guards cannot be compiled with. Install typescript 5.9 or 6 in the project.",
    );
  const entry = given.tsconfig === undefined ? findEntry(program?.getCompilerOptions().plugins) : undefined;
  const options = optionsFrom(entry, given, program?.getCompilerOptions().configFilePath);
  if (program) {
    refuseStaleOutput(ts, program);
    // `nest build` checks types after it has asked for this.
    retypeProgram(ts, program);
  }
  return createCheckedTransformer(ts, (fileName) => (entry ? options : settingsFor(fileName, given, ts).options));
}
