import { existsSync } from "node:fs";
import type ts from "typescript";
import { PLUGIN_NAME } from "../../options/options";
import { describe } from "../../reports/finding";
import { badOption } from "../../rules/bad-option";
import { addBuildOption, watchWithConfig } from "../../syntax/internals";
import type { TypeScript } from "../../syntax/typescript";
import { configPathOf, signatureOfBaselines } from "../config/baseline";
import { baselinePathsFor, readBaseline } from "../config/baseline-file";

/** Makes a change of a baseline reach `--incremental` and `--watch`. Gives an error for each that is broken. */
export function dependOnBaselines(ts: TypeScript, program: ts.Program): { areAny: boolean; errors: ts.Diagnostic[] } {
  const options = program.getCompilerOptions();
  const paths = baselinePathsFor(
    program.getSourceFiles().map(({ fileName }) => fileName),
    configPathOf(options),
  );
  addBuildOption(ts, options, "looseEndsBaseline", signatureOfBaselines(paths));
  watchWithConfig(options, paths);
  const errors = paths
    .flatMap((path) => readBaseline(path).fault ?? [])
    .map((fault) => ({
      file: undefined,
      start: undefined,
      length: undefined,
      code: badOption.code,
      category: ts.DiagnosticCategory.Error,
      messageText: describe({ ...fault, rule: badOption.name }),
      source: PLUGIN_NAME,
    }));
  return { areAny: paths.some(existsSync), errors };
}
