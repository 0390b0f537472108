import type ts from "typescript";
import { createAnalyzer, type Analyze } from "../../analyze";
import { findEntry } from "../../options/options";
import { describe } from "../../reports/finding";
import { failureIn } from "../../rules/internal-error";
import { syntaxErrorsOf, watchWithConfig } from "../../syntax/internals";
import type { TypeScript } from "../../syntax/typescript";
import { analyzerWithBaseline, configPathOf } from "../config/baseline";
import { settingsOfProgram, type ProgramSettings } from "../config/program-settings";
import { toDiagnostic, toOptionDiagnostic, toPlacelessDiagnostic } from "../program/diagnostics";
import { createProject } from "../program/project";
import { createGuardTransformer } from "../program/transformer";
import { checkUnchecked, errorsAmong, hasJoined } from "./program";
import { checkReferences } from "./referenced";
import { printWarning } from "./warnings";

export interface SourceExtras {
  ts: TypeScript;
  addDiagnostic(diagnostic: ts.Diagnostic): unknown;
}

/** ts-patch asks for a new transformer for each emit, and the builder emits file by file. */
const analyzers = new WeakMap<ts.Program, { settings: ProgramSettings; analyze: Analyze }>();

/** The source transformer, for a bare `{ "transform": "loose-ends" }`. It runs only when JavaScript is emitted. */
export function createSourceTransformer(
  program: ts.Program,
  config: unknown,
  extras: SourceExtras,
): ts.TransformerFactory<ts.SourceFile> {
  const { ts } = extras;
  if (hasJoined(program)) return () => (file) => file;
  const compilerOptions = program.getCompilerOptions();
  const known = analyzers.get(program);
  // ts-patch hands over the entry without its own keys, and some of those would make the output wrong.
  const settings = known?.settings ?? settingsOfProgram(program, findEntry(compilerOptions.plugins) ?? config);
  const { options, problems, warnings, files } = settings;
  watchWithConfig(compilerOptions, files);
  if (!known) for (const warning of warnings) printWarning(ts, program, toPlacelessDiagnostic(ts, program, warning));
  if (!known) for (const problem of problems) extras.addDiagnostic(toOptionDiagnostic(ts, compilerOptions, problem));
  if (!known) for (const error of checkReferences(ts, program)) extras.addDiagnostic(error);
  const analyze =
    known?.analyze ??
    analyzerWithBaseline(createAnalyzer(createProject(ts, program, options)), configPathOf(compilerOptions));
  analyzers.set(program, { settings, analyze });

  const lower = createGuardTransformer(ts, options, (file, error) => {
    extras.addDiagnostic(toDiagnostic(ts, program, failureIn(file, error)));
    return describe(failureIn(file, error));
  });
  return (context) => (root) => {
    const file = ts.getOriginalNode(root, ts.isSourceFile);
    const check = (): ts.Diagnostic[] =>
      compilerOptions.noCheck
        ? checkUnchecked(ts, program, file, options)
        : errorsAmong(ts, program, analyze(file).findings);
    if (syntaxErrorsOf(file).length === 0) for (const error of check()) extras.addDiagnostic(error);
    return lower(context)(root);
  };
}
