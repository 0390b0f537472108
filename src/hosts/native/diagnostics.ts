// The native compiler's diagnostics, at the positions of the source.
import type ts from "typescript";
import type * as Sync from "typescript-7/sync";
import { guardsOf } from "../../guards/find";
import type { Guard } from "../../guards/guard";
import { sourceOffsetOf } from "../../guards/output/offsets";
import { describe, printable, type Finding } from "../../reports/finding";
import { lineStartsOf, type Location, type Span } from "../../syntax/typescript";
import type { Native } from "./load";
import type { Programs } from "./programs";

type Diagnostic = Sync.Diagnostic;

/** What a diagnostic needs to be printed with its line. */
function positionIn(fileName: string, text: string, { start, end }: Span): Partial<Diagnostic> {
  const starts = lineStartsOf(text);
  const at = (offset: number): { line: number; character: number } => {
    const line = starts.findLastIndex((it) => it <= offset);
    return { line, character: offset - (starts[line] ?? 0) };
  };
  const [startPosition, endPosition] = [at(start), at(end)];
  const sourceLines = starts.slice(startPosition.line, endPosition.line + 1).map((from, index) => ({
    line: startPosition.line + index,
    text: text.slice(from, starts[startPosition.line + index + 1]),
  }));
  // The API brands the paths that it has normalised, and this one came from it.
  return { fileName: fileName as Diagnostic["fileName"], pos: start, end, startPosition, endPosition, sourceLines };
}

export function asDiagnostic({ sync }: Native, finding: Finding, textOf: (fileName: string) => string): Diagnostic {
  const { Error, Warning, Message } = sync.DiagnosticCategory;
  const at = (place: Location, category: number, text: string): Diagnostic => ({
    ...{ pos: 0, end: 0, code: finding.code, category, text },
    ...positionIn(place.fileName, textOf(place.fileName), place),
  });
  const relatedInformation = finding.related.map((note) => at(note, Message, printable(note.message)));
  return { ...at(finding, finding.severity === "error" ? Error : Warning, describe(finding)), relatedInformation };
}

const UNUSED_LABEL = 7028;
/** That `super()` must come first, or at the top of its constructor. */
const SUPER_OUT_OF_PLACE = [2376, 2401];

/** Whether the complaint is of what a guard is made of, and not of the user's code. */
function isOfGuard(
  { ts }: Native,
  options: ts.CompilerOptions,
  file: ts.SourceFile,
  code: number,
  start: number,
): boolean {
  const { written } = guardsOf(ts, file, options);
  if (code === UNUSED_LABEL) return written.some(({ label }) => label?.getStart() === start);
  const isInItsConstructor = ({ statement: { parent: block } }: Guard): boolean =>
    ts.isBlock(block) && ts.isConstructorDeclaration(block.parent) && block.parent.pos <= start && start < block.end;
  return SUPER_OUT_OF_PLACE.includes(code) && written.some(isInItsConstructor);
}

/** Leads the diagnostics of a typed text back to the source. One about the text that we added is no fault of the user's. */
export function inSource(
  programs: Programs,
  diagnostics: readonly Diagnostic[],
  replaced = programs.typedTexts,
): Diagnostic[] {
  return diagnostics.flatMap((diagnostic): Diagnostic[] => {
    const relatedInformation =
      diagnostic.relatedInformation && inSource(programs, diagnostic.relatedInformation, replaced);
    const found = replaced.get(diagnostic.fileName ?? "");
    const source = programs.sources.get(diagnostic.fileName ?? "");
    if (!found)
      return source && isOfGuard(programs.native, programs.options, source, diagnostic.code, diagnostic.pos)
        ? []
        : [{ ...diagnostic, relatedInformation }];
    const { file, text } = found;
    const [first, last] = [sourceOffsetOf(text, diagnostic.pos), sourceOffsetOf(text, diagnostic.end - 1)];
    if (!first.isCopy || isOfGuard(programs.native, programs.options, file, diagnostic.code, first.offset)) return [];
    const span = { start: first.offset, end: Math.max(last.offset + 1, first.offset) };
    return [{ ...diagnostic, relatedInformation, ...positionIn(file.fileName, file.text, span) }];
  });
}
