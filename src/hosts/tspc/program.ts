import type ts from "typescript";
import { analyzeSyntax, createAnalyzer, type Analysis, type Analyze } from "../../analyze";
import type { Options } from "../../options/options";
import { describe, type Finding } from "../../reports/finding";
import { failureIn } from "../../rules/internal-error";
import { addBuildOption, isSignatureEmit, watchWithConfig, wrapBuilderDiagnostics } from "../../syntax/internals";
import { lazy } from "../../syntax/memo";
import type { TypeScript } from "../../syntax/typescript";
import { analyzerWithBaseline, configPathOf, holdBack } from "../config/baseline";
import { settingsOfProgram } from "../config/program-settings";
import { nameOverflowsIn } from "../failures/overflow";
import { packageVersion } from "../installed/version";
import { toDiagnostic, toOptionDiagnostic, toPlacelessDiagnostic, withoutFalseErrors } from "../program/diagnostics";
import { createProject, retypeProgram } from "../program/project";
import { createGuardTransformer } from "../program/transformer";
import { raise, warnOnStderr } from "../transpile/checked";
import { dependOnBaselines } from "./baselines";
import { createDeclarationTransformer, tagSignatureOf } from "./declarations";
import { openNotes, takeNote } from "./notes";
import { checkReferences } from "./referenced";
import { isCommandLine, printWarning } from "./warnings";

/** Prints the warnings among `findings`, and gives the errors for the compiler to report. */
export function errorsAmong(ts: TypeScript, program: ts.Program, findings: Finding[]): ts.Diagnostic[] {
  const diagnostics = findings.map((finding) => toDiagnostic(ts, program, finding));
  for (const diagnostic of diagnostics)
    if (diagnostic.category !== ts.DiagnosticCategory.Error) printWarning(ts, program, diagnostic);
  return diagnostics.filter(({ category }) => category === ts.DiagnosticCategory.Error);
}

/** The syntax rules, for a file that is only transpiled. Not every tool shows the diagnostics of an emit, so in one they throw. */
export function checkUnchecked(
  ts: TypeScript,
  program: ts.Program,
  file: ts.SourceFile,
  options: Options,
): ts.Diagnostic[] {
  const compilerOptions = program.getCompilerOptions();
  const findings = holdBack(
    file,
    configPathOf(compilerOptions),
    analyzeSyntax(ts, file, compilerOptions, options).findings,
  );
  if (isCommandLine()) return errorsAmong(ts, program, findings);
  raise(file, findings, warnOnStderr);
  return [];
}

/** Makes findings a part of the type check, so that `--noEmit`, `--noEmitOnError` and the builder all see them. */
function joinTypeCheck(
  ts: TypeScript,
  program: ts.Program,
  analyze: Analyze,
  retype: () => Map<ts.SourceFile, unknown>,
  hasSettingsFiles: boolean,
): void {
  const notes = openNotes(ts, program, hasSettingsFiles);
  const results = new Map<ts.SourceFile, { analysis: Analysis; errors: ts.Diagnostic[] }>();

  function check(file: ts.SourceFile, token?: ts.CancellationToken): { analysis: Analysis; errors: ts.Diagnostic[] } {
    let result = results.get(file);
    if (result) return result;
    const failures = retype();
    const analysis = analyze(file, { token });
    const declared = analyze.declared(file);
    const findings = failures.has(file)
      ? [failureIn(file, failures.get(file))]
      : [...analysis.findings, ...declared.findings];
    results.set(file, (result = { analysis, errors: errorsAmong(ts, program, findings) }));
    takeNote(ts, program, notes, file, {
      ...analysis,
      bodiesRead: [...(analysis.bodiesRead ?? []), ...declared.bodiesRead],
    });
    return result;
  }

  function withFindings(
    diagnose: () => readonly ts.Diagnostic[],
    files: readonly ts.SourceFile[],
    token?: ts.CancellationToken,
  ): readonly ts.Diagnostic[] {
    retype();
    const diagnostics = diagnose();
    if (program.getCompilerOptions().noCheck) return diagnostics;
    const errors = files.flatMap((file) => check(file, token).errors);
    const kept = diagnostics.filter(
      (it) =>
        !it.file || !results.has(it.file) || withoutFalseErrors(ts, program, [it], check(it.file).analysis).length > 0,
    );
    return [...kept, ...errors];
  }

  const getSemanticDiagnostics = program.getSemanticDiagnostics.bind(program);
  program.getSemanticDiagnostics = (file, token, ...rest) =>
    withFindings(() => getSemanticDiagnostics(file, token, ...rest), file ? [file] : program.getSourceFiles(), token);
  wrapBuilderDiagnostics(
    program,
    (diagnose) => (file, token) => withFindings(() => diagnose(file, token), [file], token),
  );

  // Every build asks for these, also one that has nothing to check again.
  const getGlobalDiagnostics = program.getGlobalDiagnostics.bind(program);
  program.getGlobalDiagnostics = (token) => {
    const diagnostics = getGlobalDiagnostics(token);
    for (const [name, { hasWarnings }] of program.getCompilerOptions().noCheck ? [] : [...notes]) {
      const file = hasWarnings && program.getSourceFile(name);
      if (file) check(file, token);
    }
    return diagnostics;
  };
}

function joinEmit(
  ts: TypeScript,
  program: ts.Program,
  options: Options,
  analyze: Analyze,
  retype: () => unknown,
): void {
  const emit = program.emit.bind(program);
  program.emit = (target, writeFile, token, emitOnly, transformers = {}, ...rest) => {
    retype();
    const diagnostics: ts.Diagnostic[] = [];
    const lower = createGuardTransformer(ts, options, (file, error) => {
      diagnostics.push(toDiagnostic(ts, program, failureIn(file, error)));
      return describe(failureIn(file, error));
    });

    const reportUnchecked: ts.TransformerFactory<ts.SourceFile> = (context) => (file) => {
      if (context.getCompilerOptions().noCheck) diagnostics.push(...checkUnchecked(ts, program, file, options));
      return file;
    };
    const writeSignature: ts.WriteFileCallback = (name, text, ...more) =>
      writeFile?.(name, (target ? tagSignatureOf(ts, target) : "") + text, ...more);
    // Guards come first, so that no other transformer can move or lose their comments.
    const before = [reportUnchecked, lower, ...(transformers.before ?? [])];
    const keepTags = createDeclarationTransformer(ts, (file) => analyze.declared(file).tags);
    const afterDeclarations = [...(transformers.afterDeclarations ?? []), keepTags];
    const result = emit(
      target,
      isSignatureEmit(emitOnly) ? writeSignature : writeFile,
      token,
      emitOnly,
      { ...transformers, before, afterDeclarations },
      ...rest,
    );
    return { ...result, diagnostics: [...result.diagnostics, ...diagnostics] };
  };
}

const joined = new WeakSet<ts.Program>();

export function hasJoined(program: ts.Program): boolean {
  return joined.has(program);
}

/** The program transformer, for `"transformProgram": true`. It changes the program that it is given. */
export function joinProgram(ts: TypeScript, program: ts.Program, entry: unknown): ts.Program {
  // Another program transformer may create a program, which runs this one, and then hand that on to it again.
  if (joined.has(program)) return program;
  joined.add(program);
  const { options, problems, warnings, files } = settingsOfProgram(program, entry);
  const compilerOptions = program.getCompilerOptions();
  addBuildOption(ts, compilerOptions, "looseEnds", `${packageVersion()} ${JSON.stringify(options)}`);
  watchWithConfig(compilerOptions, files);
  for (const warning of warnings) printWarning(ts, program, toPlacelessDiagnostic(ts, program, warning));

  const baselines = dependOnBaselines(ts, program);
  const unloweredReferences = lazy(() => checkReferences(ts, program));
  const getOptionsDiagnostics = program.getOptionsDiagnostics.bind(program);
  program.getOptionsDiagnostics = (token) => [
    ...getOptionsDiagnostics(token),
    ...problems.map((problem) => toOptionDiagnostic(ts, compilerOptions, problem)),
    ...baselines.errors,
    ...unloweredReferences(),
  ];

  const retype = lazy(() => retypeProgram(ts, program));
  const getDeclarationDiagnostics = program.getDeclarationDiagnostics.bind(program);
  program.getDeclarationDiagnostics = (...given) => {
    retype();
    return getDeclarationDiagnostics(...given);
  };
  nameOverflowsIn(ts, program);
  const analyze = analyzerWithBaseline(
    createAnalyzer(createProject(ts, program, options)),
    configPathOf(compilerOptions),
  );
  joinTypeCheck(ts, program, analyze, retype, files.length > 0 || baselines.areAny);
  joinEmit(ts, program, options, analyze, retype);
  return program;
}
