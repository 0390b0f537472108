// A referenced project is compiled with the plugins of its own tsconfig, and before ours is loaded.
import type ts from "typescript";
import { findEntry, PLUGIN_NAME } from "../../options/options";
import { guardMisplaced } from "../../rules/guard-misplaced";
import { referencesIn } from "../../specs/origins";
import type { TypeScript } from "../../syntax/typescript";
import { hasUnloweredOutput, readGuarded } from "../program/unlowered";
import { isCommandLine } from "./warnings";

/** An error for each referenced project that has guards and was built without the plugin. */
export function checkReferences(ts: TypeScript, program: ts.Program): ts.Diagnostic[] {
  const isBuiltHere = isCommandLine() && /^--?b(?:uild)?$/i.test(process.argv[2] ?? "");
  return referencesIn(program).flatMap(({ commandLine, sourceFile }) => {
    const { options, fileNames } = commandLine;
    // Where the compiler writes no JavaScript, another tool does.
    if (findEntry(options.plugins)?.transform || options.emitDeclarationOnly || options.noEmit) return [];
    const lost = fileNames.find((name) => {
      const file = readGuarded(ts, name, options);
      return !!file && (isBuiltHere || hasUnloweredOutput(ts, commandLine, file));
    });
    if (lost === undefined) return [];
    const messageText =
      `${lost} has a guard, but ${sourceFile.fileName} has no loose-ends entry, so the guard runs where it stands. ` +
      'Add { "name": "loose-ends", "transform": "loose-ends", "transformProgram": true } to its "plugins". [guard-misplaced]';
    const nowhere = { file: undefined, start: undefined, length: undefined };
    return [
      {
        ...nowhere,
        code: guardMisplaced.code,
        category: ts.DiagnosticCategory.Error,
        messageText,
        source: PLUGIN_NAME,
      },
    ];
  });
}
