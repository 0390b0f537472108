// The build of one project on TypeScript 7, in the order in which `tsc` does it.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type ts from "typescript";
import type * as Sync from "typescript-7/sync";
import { analyzeSyntax, createAnalyzer, type Analysis } from "../../analyze";
import { findEntry, type Options } from "../../options/options";
import type { Finding } from "../../reports/finding";
import { failureIn } from "../../rules/internal-error";
import { memoize } from "../../syntax/memo";
import { withBaseline } from "../config/baseline";
import { baselinePathsFor } from "../config/baseline-file";
import { findingsInConfig } from "../config/config-findings";
import { refuseOtherTransformers } from "../config/other-transformers";
import type { ProgramSettings } from "../config/program-settings";
import { readSettings } from "../config/read-settings";
import { withShippedMarks } from "../config/shipped-marks";
import { messageOf, UserError } from "../failures/user-error";
import { readText } from "../source/files";
import { openNative } from "./backend";
import { referencedBy, type NativeConfig } from "./config";
import { asDiagnostic, inSource } from "./diagnostics";
import { emit, refusedAsText, type Implied } from "./emit";
import type { Native } from "./load";
import { openWritten, type Programs } from "./programs";
import { createNativeProject } from "./project";
import { keyOf, readStamp, stampFor, type Outcome } from "./stamp";

type Diagnostic = Sync.Diagnostic;

export interface Compiled extends Outcome {
  /** The files that were read. */
  inputs: string[];
  /** Those of them that are in the program. */
  programFiles: string[];
  isUpToDate: boolean;
}

export interface Compiling {
  native: Native;
  config: NativeConfig;
  /** The config whose plugin entry applies, which may be that of a project that references this one. */
  entryConfig: NativeConfig;
  /** Whether the last build's outcome may stand, and whether an output that is the same is left alone. */
  reuses: boolean;
  isIncremental: boolean;
}

const UNUSED_EXPECT_ERROR = 2578;

export function isError({ sync }: Native, { category }: Diagnostic): boolean {
  const error: number = sync.DiagnosticCategory.Error;
  return category === error;
}

function analyzeAll(
  { native, config, entryConfig }: Compiling,
  programs: Programs,
  options: Options,
  implied: Implied,
): Map<string, Analysis> {
  const { noCheck } = programs.options;
  const opening = { options, optionsPath: entryConfig.path, texts: new Map() };
  // The compiler sees a referenced project through its declarations, while the rules read the bodies of its functions.
  const opened = config.references.length > 0 && !noCheck ? openNative(native, config, opening) : undefined;
  const project = opened?.project ?? createNativeProject(programs, [], opening);
  const own = [...programs.sources.values()].filter(
    ({ fileName }) => !programs.metadata.get(fileName)?.isFromExternalLibrary,
  );
  const analyze = createAnalyzer(
    project,
    own.flatMap(({ fileName }) => project.program.getSourceFile(fileName) ?? []),
  );
  const analyzeOne = (file: ts.SourceFile): Analysis => {
    const failure = programs.failures.get(file);
    if (failure) return { findings: [failureIn(file, failure)], usedDirectives: [] };
    const twin = noCheck ? undefined : project.program.getSourceFile(file.fileName);
    const analysis = twin ? analyze(twin) : analyzeSyntax(native.ts, file, programs.options, options);
    const declared = twin && analyze.declared(twin);
    if (declared?.tags.length) implied.set(file.fileName, declared.tags);
    return {
      ...analysis,
      findings: [...analysis.findings, ...(declared?.findings ?? []), ...refusedAsText(programs, file)],
    };
  };
  const analyses = new Map(own.map((file) => [file.fileName, withBaseline(file, config.path, analyzeOne(file))]));
  opened?.close();
  return analyses;
}

function asDiagnostics(programs: Programs, findings: Finding[]): Diagnostic[] {
  const textOf = memoize((name: string) => programs.sources.get(name)?.text ?? readText(name));
  return findings.map((it) => asDiagnostic(programs.native, it, (name) => textOf(name) ?? ""));
}

/** Each stage is reached only if those before it found nothing. The analysis fills `implied`. */
function diagnose(compiling: Compiling, programs: Programs, options: Options, implied: Implied): Diagnostic[] {
  const { typed, plain, syntaxErrors } = programs;
  const { noEmit, declaration, composite } = programs.options;
  if (syntaxErrors.length > 0) return [...syntaxErrors];
  const ofProgram = plain.getProgramDiagnostics();
  if (ofProgram.length > 0) return [...ofProgram, ...typed.getGlobalDiagnostics()];
  // This request checks every file, on another checker than the one that the rules ask meanwhile.
  compiling.native.askAhead(typed.getGlobalDiagnostics.gen());
  const analyses = analyzeAll(compiling, programs, options, implied);
  const global = typed.getGlobalDiagnostics();
  if (global.length > 0) return [...global];
  const semantic = inSource(programs, typed.getSemanticDiagnostics());
  const isUsedDirective = ({ code, fileName, pos }: Diagnostic): boolean =>
    code === UNUSED_EXPECT_ERROR &&
    !!analyses.get(fileName ?? "")?.usedDirectives.some(({ start, end }) => start <= pos && pos < end);
  const errors = semantic.filter((it) => !isUsedDirective(it));
  const checksDeclarations = errors.length === 0 && noEmit && (!!declaration || composite);
  return [
    ...errors,
    ...(checksDeclarations ? inSource(programs, typed.getDeclarationDiagnostics()) : []),
    ...asDiagnostics(
      programs,
      [...analyses.values()].flatMap(({ findings }) => findings),
    ),
  ];
}

function writeOutput(name: string, text: string, keepsSame: boolean): void {
  try {
    if (keepsSame && existsSync(name) && readFileSync(name, "utf8") === text) return;
    mkdirSync(dirname(name), { recursive: true });
    writeFileSync(name, text);
  } catch (error) {
    throw new UserError(`Cannot write ${name}: ${messageOf(error)}`);
  }
}

function checkAndEmit(compiling: Compiling, programs: Programs, { options, warnings }: ProgramSettings): Outcome {
  const { native, config, entryConfig, reuses } = compiling;
  const { noEmit, noEmitOnError } = config.parsed.options;
  const entry = findEntry(entryConfig.plugins);
  const ofEntry =
    entry && entryConfig === config ? findingsInConfig({ entry, path: config.path }, readText(config.path)) : [];
  const implied: Implied = new Map();
  const diagnostics = [
    ...config.parsed.errors,
    ...asDiagnostics(programs, [...ofEntry, ...warnings]),
    ...diagnose(compiling, programs, options, implied),
  ];
  const isHeldBack = (): boolean => !!noEmitOnError && diagnostics.some((it) => isError(native, it));
  const emitted = !!noEmit || isHeldBack() ? undefined : emit(programs, options, implied);
  diagnostics.push(...(emitted?.diagnostics ?? []), ...asDiagnostics(programs, emitted?.findings ?? []));
  // With the process gone, what was gathered may be a part of the whole.
  native.api.parseCommandLine([]);
  const files = emitted && !isHeldBack() ? [...emitted.files] : [];
  for (const [name, text] of files) writeOutput(name, text, reuses);
  return {
    diagnostics: native.sync.sortAndDeduplicateDiagnostics(diagnostics),
    isSkipped: !noEmit && (isHeldBack() || !!emitted?.isSkipped),
    outputs: files.map(([name]) => name),
  };
}

export function compileProject(compiling: Compiling): Compiled {
  const { native, config, entryConfig, reuses, isIncremental } = compiling;
  const { parsed } = config;
  refuseOtherTransformers(config.plugins, config.path);
  const started = Date.now();
  // The emit is ours to call off, because findings count as errors too.
  const options = { ...parsed.options, noEmitOnError: false, disableSourceOfProjectReferenceRedirect: true };
  const written = openWritten(native, { ...parsed, options });
  const read = [...written.metadata.keys()];
  const settings = withShippedMarks(readSettings(findEntry(entryConfig.plugins), entryConfig.path), read);
  const inputs = [
    ...settings.files,
    ...config.files,
    ...read,
    ...baselinePathsFor(read, config.path).filter(existsSync),
    ...referencedBy(native, config).flatMap((it) => [...it.files, ...it.parsed.fileNames]),
  ];
  const stampPath = isIncremental
    ? native.api.getTsBuildInfoEmitOutputFilePath({ ...parsed.options, incremental: true })
    : undefined;
  const key =
    stampPath && keyOf([parsed.options, entryConfig.plugins, [...written.metadata.values()]], inputs, started);
  const known = stampPath && reuses ? readStamp(native, stampPath, key) : undefined;
  const outcome = known ?? checkAndEmit(compiling, written.load(), settings);
  if (stampPath && !known) writeOutput(stampPath, stampFor(native, key, outcome), false);
  written.close();
  return { ...outcome, inputs, programFiles: read, isUpToDate: !!known };
}
