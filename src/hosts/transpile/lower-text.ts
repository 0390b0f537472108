import type ts from "typescript";
import { analyzeSyntax } from "../../analyze";
import { guardsOf } from "../../guards/find";
import type { FileGuards } from "../../guards/guard";
import { planLowering } from "../../guards/lower/file";
import { printText } from "../../guards/output/text";
import { refuseAsText } from "../../guards/text-limits";
import { guardMisplaced } from "../../rules/guard-misplaced";
import { toFinding } from "../../rules/rule";
import { markAsModule, syntaxErrorsOf } from "../../syntax/internals";
import type { TypeScript } from "../../syntax/typescript";
import { formatDiagnostics } from "../tsconfig";
import { UserError } from "../user-error";
import { raise, type Warn } from "./checked";
import type { Lowered } from "./lowered";
import type { Settings } from "./settings";
import { sourceMapOf } from "./source-map";

function parse(
  ts: TypeScript,
  fileName: string,
  text: string,
): { file: ts.SourceFile; guards: FileGuards; output: ts.CompilerOptions } {
  const options = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    setExternalModuleIndicator: markAsModule,
  };
  const file = ts.createSourceFile(fileName, text, options, true);
  // What the output may use is the host's to decide.
  const output = { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.ESNext };
  return { file, output, guards: guardsOf(ts, file, output) };
}

export function countGuards(ts: TypeScript, fileName: string, text: string): number {
  return parse(ts, fileName, text).guards.written.length;
}

/** Lowers the guards of a file and leaves all else, types and JSX too, for the host. Nothing if it has none. */
export function lowerText(settings: Settings, fileName: string, text: string, warn: Warn): Lowered | undefined {
  const { ts, options, compilerOptions } = settings;
  const { file, guards, output } = parse(ts, fileName, text);
  const hasGuards = guards.written.length + guards.failsWhen.size > 0;
  if (hasGuards && syntaxErrorsOf(file).length > 0) throw new UserError(formatDiagnostics(ts, syntaxErrorsOf(file)));
  const refused = refuseAsText(ts, guards).map((it) => toFinding(guardMisplaced, "error", fileName, it));
  raise(file, [...analyzeSyntax(ts, file, output, options).findings, ...refused], warn);
  const lowering = hasGuards ? planLowering(ts, file, { ...compilerOptions, ...output }, options, "text") : undefined;
  const lowered = lowering && printText(lowering);
  return lowered && { code: lowered.code, map: sourceMapOf(file, lowered) };
}
