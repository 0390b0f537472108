import { basename, dirname, relative, resolve } from "node:path";
import type ts from "typescript";
import { extendBuildInfo } from "../../syntax/internals";
import type { TypeScript } from "../../syntax/typescript";

const BUILD_INFO_KEY = "looseEndsWarnedFiles";

/** Whether the compiler runs as `tspc`, and not inside another tool. */
export function isCommandLine(): boolean {
  return /^tsp?c(?:\.js)?$/.test(basename(process.argv[1] ?? ""));
}

/** `tspc` exits non-zero for a diagnostic of any category, so warnings are printed here and never handed to it. */
export function printWarning(ts: TypeScript, program: ts.Program, warning: ts.Diagnostic): void {
  const { sys } = ts;
  const host: ts.FormatDiagnosticsHost = {
    getCurrentDirectory: () => sys.getCurrentDirectory(),
    getNewLine: () => sys.newLine,
    getCanonicalFileName: (name) => (sys.useCaseSensitiveFileNames ? name : name.toLowerCase()),
  };
  const { env } = process;
  const isPretty =
    program.getCompilerOptions().pretty ?? (!env.NO_COLOR && (!!env.FORCE_COLOR || !!sys.writeOutputIsTTY?.()));
  const text = isPretty
    ? ts.formatDiagnosticsWithColorAndContext([warning], host) + sys.newLine
    : ts.formatDiagnostic(warning, host);
  // Any other host has its own use for standard output.
  if (isCommandLine()) sys.write(text);
  else process.stderr.write(text);
}

/** By tsconfig, for `--watch`, which keeps its state in memory. */
const warnedInThisProcess = new Map<unknown, Set<string>>();

function readWarnedFiles(ts: TypeScript, path: string): string[] {
  const text = ts.sys.readFile(path) ?? "";
  const at = text.lastIndexOf(`"${BUILD_INFO_KEY}":`);
  try {
    const names: unknown = at < 0 ? [] : JSON.parse(text.slice(at + BUILD_INFO_KEY.length + 3, -1));
    return Array.isArray(names) ? names.map((name) => resolve(dirname(path), String(name))) : [];
  } catch {
    // The compiler cannot read a broken file either, and checks everything again.
    return [];
  }
}

/**
 * The files that had warnings in the last build. The builder passes over unchanged files and knows nothing of
 * warnings, so without this they would be printed once and never again. The caller keeps the set up to date.
 */
export function trackWarnedFiles(ts: TypeScript, program: ts.Program): Set<string> {
  const options = program.getCompilerOptions();
  const path = ts.getTsBuildInfoEmitOutputFilePath(options);
  const files =
    warnedInThisProcess.get(options.configFilePath) ?? new Set(path === undefined ? [] : readWarnedFiles(ts, path));
  if (options.configFilePath) warnedInThisProcess.set(options.configFilePath, files);
  if (path !== undefined)
    extendBuildInfo(program, () =>
      files.size > 0 ? { [BUILD_INFO_KEY]: [...files].map((name) => relative(dirname(path), name)) } : {},
    );
  return files;
}
