import { basename } from "node:path";
import type ts from "typescript";
import type { TypeScript } from "../../syntax/typescript";

/** Whether the compiler runs as `tspc` or `loose-ends build`, and not inside another tool. */
export function isCommandLine(): boolean {
  const [, script = "", command] = process.argv;
  return (
    /^tsp?c(?:\.js)?$/.test(basename(script)) ||
    (command === "build" && /^(?:loose-ends|cli\.js)$/.test(basename(script)))
  );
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
