import { dirname, resolve } from "node:path";
import type ts from "typescript";
import { configFileOf, syntaxErrorsOf } from "../../syntax/internals";
import type { TypeScript } from "../../syntax/typescript";
import { installedVersion, isSupported } from "../installed/compiler";
import { UserError } from "../failures/user-error";
import { waysToBases } from "./missing-base";

const NO_INPUTS = [18002, 18003];
const UNKNOWN_OPTION_OR_VALUE = [5023, 5025, 6046];

export function formatDiagnostics(ts: TypeScript, diagnostics: readonly ts.Diagnostic[]): string {
  const host = {
    getCurrentDirectory: () => process.cwd(),
    getNewLine: () => "\n",
    getCanonicalFileName: (name: string) => name,
  };
  return ts.formatDiagnostics(diagnostics, host).trimEnd();
}

/** Reads a tsconfig with all that it extends. Listing its files is slow, so it is done only when asked for. */
export function readTsconfig(ts: TypeScript, path: string, listsFiles: boolean): ts.ParsedCommandLine {
  const errors: ts.Diagnostic[] = [];
  const parsed = ts.getParsedCommandLineOfConfigFile(path, undefined, {
    ...ts.sys,
    readDirectory: listsFiles ? ts.sys.readDirectory : () => [],
    onUnRecoverableConfigFileDiagnostic: (error) => errors.push(error),
  });
  const config = parsed && configFileOf(parsed.options);
  // A project on another TypeScript may use options that the one we fall back on does not know.
  const version = installedVersion(dirname(path), "typescript");
  const harmless =
    version === undefined || isSupported(version) ? NO_INPUTS : [...NO_INPUTS, ...UNKNOWN_OPTION_OR_VALUE];
  errors.push(
    ...(config ? syntaxErrorsOf(config) : []),
    ...(parsed?.errors.filter(({ code }) => !harmless.includes(code)) ?? []),
  );
  const said = errors.map(({ code, messageText }) => ({
    code,
    text: ts.flattenDiagnosticMessageText(messageText, " "),
  }));
  if (!parsed || errors.length > 0)
    throw new UserError(`Cannot read ${path}:\n${formatDiagnostics(ts, errors)}${waysToBases(path, said)}`);
  return parsed;
}

export function referencesOf(ts: TypeScript, config: ts.ParsedCommandLine): string[] {
  return config.projectReferences?.map((reference) => ts.resolveProjectReferencePath(reference)) ?? [];
}

/** The tsconfig and all that it extends. */
export function filesBehind({ options }: ts.ParsedCommandLine): string[] {
  const config = configFileOf(options);
  return config ? [config.fileName, ...(config.extendedSourceFiles ?? [])].map((name) => resolve(name)) : [];
}
