import type ts from "typescript";
import { analyzeSyntax } from "../../analyze";
import { guardsOf } from "../../guards/find";
import type { FileGuards, Refusal } from "../../guards/guard";
import { planLowering } from "../../guards/lower/file";
import { missedGuardIn } from "../../guards/missed";
import type { LoweredText } from "../../guards/output/offsets";
import { printText } from "../../guards/output/text";
import { refuseAsText } from "../../guards/text-limits";
import { guardMisplaced } from "../../rules/guard-misplaced";
import { toFinding } from "../../rules/rule";
import { markAsModule, syntaxErrorsOf } from "../../syntax/internals";
import { isSystemModule, treatAs, type TypeScript } from "../../syntax/typescript";
import { configPathOf, holdBack } from "../config/baseline";
import { formatDiagnostics } from "../config/tsconfig";
import { UserError } from "../failures/user-error";
import type { ScriptBlock } from "../source/components";
import { namingFailure, raise, type Warn } from "./checked";
import type { Lowered } from "./lowered";
import type { Settings } from "./settings";
import { withMap } from "./source-map";

export type Language = ScriptBlock["language"];

interface Parsed {
  file: ts.SourceFile;
  guards: FileGuards;
  output: ts.CompilerOptions;
}

/** Without a `language`, the file's extension says it. */
export function parse(ts: TypeScript, fileName: string, text: string, language?: Language): Parsed {
  const { TS, TSX, JS, JSX } = ts.ScriptKind;
  const options = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    setExternalModuleIndicator: markAsModule,
  };
  const file = ts.createSourceFile(
    fileName,
    text,
    options,
    true,
    language && { ts: TS, tsx: TSX, js: JS, jsx: JSX }[language],
  );
  if (language) treatAs(file, language);
  // What the output may use is the host's to decide.
  const output = { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.ESNext };
  return { file, output, guards: guardsOf(ts, file, output) };
}

/** `refusals` are the caller's own, and are reported with the rest. */
export function lowerParsed(
  { ts, options, compilerOptions }: Settings,
  { file, guards, output }: Parsed,
  warn: Warn,
  refusals: Refusal[] = [],
): LoweredText | undefined {
  const hasGuards = guards.written.length + guards.failsWhen.size > 0;
  const missed = missedGuardIn(ts, file, guards);
  if ((hasGuards || missed) && syntaxErrorsOf(file).length > 0)
    throw new UserError(formatDiagnostics(ts, syntaxErrorsOf(file)));
  const refused = [...refuseAsText(ts, guards), ...refusals].map((it) =>
    toFinding(guardMisplaced, "error", file.fileName, it),
  );
  const { findings } = analyzeSyntax(ts, file, output, options);
  raise(file, [...holdBack(file, configPathOf(compilerOptions), findings), ...refused], warn);
  if (!hasGuards && !missed) return undefined;
  return namingFailure(file, () => {
    // The tool may hand the text to the compiler, whose System modules need more of the lowering.
    const module = isSystemModule(ts, compilerOptions) ? compilerOptions.module : output.module;
    const lowering = planLowering(ts, file, { ...compilerOptions, ...output, module }, options, "text");
    return lowering && printText(lowering);
  });
}

/** Lowers the guards of a file and leaves all else, types and JSX too, for the host. Nothing if it has none. */
export function lowerText(
  settings: Settings,
  fileName: string,
  text: string,
  warn: Warn,
  language?: Language,
): Lowered | undefined {
  const parsed = parse(settings.ts, fileName, text, language);
  const lowered = lowerParsed(settings, parsed, warn);
  return lowered && withMap(parsed.file, lowered);
}
