import type ts from "typescript";
import { analyzeSyntax } from "../../analyze";
import { guardsOf } from "../../guards/find";
import type { FileGuards } from "../../guards/guard";
import { isAlias } from "../../guards/hoisting";
import { lowerFile } from "../../guards/lower/file";
import type { Finding } from "../../reports/finding";
import { guardMisplaced } from "../../rules/guard-misplaced";
import { toFinding } from "../../rules/rule";
import { isTypeOnly } from "../../syntax/declarations";
import { markAsModule, printWithSourceMap, syntaxErrorsOf } from "../../syntax/internals";
import { isJavaScript, spanOf, type TypeScript } from "../../syntax/typescript";
import { formatDiagnostics } from "../tsconfig";
import { UserError } from "../user-error";
import { raise, type Warn } from "./checked";
import type { Settings } from "./settings";

export interface Lowered {
  code: string;
  map: { version: number; sources: string[]; sourcesContent: string[]; names: string[]; mappings: string };
}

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

/** `tspc` compiles a namespace inside a `try`, but that is not valid TypeScript for another tool to read. */
function refuseNamespaces(ts: TypeScript, file: ts.SourceFile, guards: FileGuards): Finding[] {
  return [...guards.byBlock].flatMap(([block, [first]]) => {
    const isLater = (statement: ts.Node): boolean => !!first && statement.pos >= first.statement.end;
    if (
      !first ||
      !block.statements.some(
        (it) => (ts.isModuleDeclaration(it) || isAlias(ts, it)) && isLater(it) && !isTypeOnly(ts, it),
      )
    )
      return [];
    const words = {
      message: "A namespace or an import alias follows this guard, and only tspc can move one into a 'try'.",
      remedy: "Move it above the guard.",
    };
    return toFinding(guardMisplaced, "error", file.fileName, { ...spanOf(first.statement), ...words });
  });
}

/** Lowers the guards of a file and leaves all else, types and JSX too, for the host. Nothing if it has none. */
export function lowerText({ ts, options }: Settings, fileName: string, text: string, warn: Warn): Lowered | undefined {
  const { file, guards, output } = parse(ts, fileName, text);
  const hasGuards = guards.written.length + guards.failsWhen.size > 0;
  if (hasGuards && syntaxErrorsOf(file).length > 0) throw new UserError(formatDiagnostics(ts, syntaxErrorsOf(file)));
  raise(file, [...analyzeSyntax(ts, file, output, options).findings, ...refuseNamespaces(ts, file, guards)], warn);
  if (!hasGuards) return undefined;

  const result = ts.transform(
    file,
    [(context) => (root) => lowerFile(ts, context, root, options, !isJavaScript(file))],
    output,
  );
  const printed = printWithSourceMap(ts, result.transformed[0] ?? file, text.includes("\r\n") ? "\r\n" : "\n");
  result.dispose();
  // The compiler writes a version 3 map.
  const { version, names, mappings } = JSON.parse(printed.map) as Lowered["map"];
  return { code: printed.code, map: { version, names, mappings, sources: [fileName], sourcesContent: [text] } };
}
