// What a project emits. The compiler's own output stands for each file that has neither a guard nor a tag that it would lose.
import { basename } from "node:path";
import type ts from "typescript";
import type * as Sync from "typescript-7/sync";
import { guardsOf } from "../../guards/find";
import { planLowering } from "../../guards/lower/file";
import { joinPieces, type LoweredText } from "../../guards/output/offsets";
import { printText } from "../../guards/output/text";
import { refuseAsText } from "../../guards/text-limits";
import type { Options } from "../../options/options";
import { describe, type Finding } from "../../reports/finding";
import { guardMisplaced } from "../../rules/guard-misplaced";
import { failureIn } from "../../rules/internal-error";
import { toFinding } from "../../rules/rule";
import type { ImpliedTag } from "../../specs/implied";
import { syntaxErrorsOf } from "../../syntax/internals";
import { asSourceFile } from "../../syntax/native";
import { tagsOf } from "../../syntax/tags";
import { hasMarkTags, keepingOnlyTags, withFileTags, withTagsInReach } from "./declarations";
import { inSource } from "./diagnostics";
import type { Native } from "./load";
import { followingEdits, leadingToSource } from "./maps";
import type { Programs, Replaced } from "./programs";

export interface Emitted {
  /** The text of each output, by its name. */
  files: Map<string, string>;
  diagnostics: Sync.Diagnostic[];
  findings: Finding[];
  /** Whether an output was held back: declarations that have errors, or a file that would overwrite another. */
  isSkipped: boolean;
}

/** The tags that bodies imply, by the name of their file. */
export type Implied = Map<string, ImpliedTag[]>;

const BOM = /^\ufeff/;

function take(emitted: Emitted, { outputFiles }: Sync.EmitOutput, replaced: Map<string, Replaced>): void {
  for (const [name, { text, sourceFileName = "" }] of outputFiles) {
    const found = replaced.get(sourceFileName);
    emitted.files.set(name, found ? leadingToSource(name, text, found) : text);
  }
}

function byName(replaced: Replaced[]): Map<string, Replaced> {
  return new Map(replaced.map((it) => [it.file.fileName, it]));
}

function asWritten(file: ts.SourceFile): Replaced {
  return { file, text: joinPieces([{ text: file.text, source: 0, isCopy: true }]) };
}

/** A guard must never run where it stands, so a file that cannot be lowered throws. */
function throwing(file: ts.SourceFile, reason: string): Replaced {
  const text = `throw new globalThis.Error(${JSON.stringify(`loose-ends: ${basename(file.fileName)}: ${reason}`)});\n`;
  return { file, text: joinPieces([{ text, source: 0, isCopy: false }]) };
}

/** What only text output cannot take. It is asked before the emit, which `noEmitOnError` may call off. */
export function refusedAsText({ native: { ts }, options }: Programs, file: ts.SourceFile): Finding[] {
  return refuseAsText(ts, guardsOf(ts, file, options)).map((it) =>
    toFinding(guardMisplaced, "error", file.fileName, it),
  );
}

function lower(programs: Programs, file: ts.SourceFile, options: Options, emitted: Emitted): Replaced[] {
  try {
    const lowering = planLowering(programs.native.ts, file, programs.options, options, "text");
    const [refused] = refusedAsText(programs, file);
    if (!lowering) return [];
    if (syntaxErrorsOf(file).length > 0)
      return [throwing(file, "it has syntax errors, so its guards were not compiled.")];
    return [refused ? throwing(file, describe(refused)) : { file, text: printText(lowering) }];
  } catch (error) {
    emitted.findings.push(failureIn(file, error));
    return [throwing(file, describe(failureIn(file, error)))];
  }
}

function emitGuards(programs: Programs, own: ts.SourceFile[], options: Options, emitted: Emitted): void {
  const lowered = byName(own.flatMap((file) => lower(programs, file, options, emitted)));
  if (lowered.size === 0) return;
  const program = programs.withTexts(lowered.values());
  const broken = program.getSyntacticDiagnostics([...lowered.keys()]);
  for (const { fileName = "", text } of broken) {
    const file = lowered.get(fileName)?.file;
    if (file) emitted.findings.push(failureIn(file, new Error(`its lowered text does not parse: ${text}`)));
  }
  take(emitted, program.getJavaScriptEmit([...lowered.keys()]), lowered);
}

/** Edits an emitted declaration file, and its map with it. */
function editDeclarations(
  { api, ts }: Native,
  { files }: Emitted,
  name: string,
  edit: (output: ts.SourceFile) => LoweredText | undefined,
): void {
  const [text = "", map] = [files.get(name), files.get(`${name}.map`)];
  const parsed = api.createSourceFile(name, text.replace(BOM, ""));
  const output = asSourceFile(ts, parsed.sourceFile, { impliedNodeFormat: undefined, syntaxErrors: [] });
  const edited = edit(output);
  if (edited) files.set(name, (BOM.exec(text)?.[0] ?? "") + edited.code);
  if (edited && map !== undefined) files.set(`${name}.map`, followingEdits(map, output.text, edited));
  parsed.dispose();
}

/** For the files whose declarations the typed text would get wrong: those with tags, or with a guard among their declarations. */
function emitDeclarations(programs: Programs, own: ts.SourceFile[], implied: Implied, emitted: Emitted): Set<string> {
  const { native, options, typedTexts } = programs;
  const { ts } = native;
  const hasOuterGuard = (file: ts.SourceFile): boolean =>
    typedTexts.has(file.fileName) &&
    [...guardsOf(ts, file, options).byBlock.keys()].some((block) => !ts.isBlock(block));
  const tagged = new Set(own.filter((file) => hasMarkTags(ts, file) || implied.has(file.fileName)));
  const texts = byName(
    own.flatMap((file) => {
      const text = tagged.has(file) ? withTagsInReach(ts, file, implied.get(file.fileName) ?? []) : undefined;
      if (text) return [{ file, text }];
      const isWrong =
        hasOuterGuard(file) || (tagged.has(file) && (!!options.removeComments || tagsOf(ts, file).byTarget.has(file)));
      return isWrong ? [(hasOuterGuard(file) ? undefined : typedTexts.get(file.fileName)) ?? asWritten(file)] : [];
    }),
  );
  if (texts.size === 0) return new Set();
  const program = programs.withTexts([...typedTexts.values(), ...texts.values()], { removeComments: false });
  const output = program.getDeclarationEmit([...texts.keys()]);
  take(emitted, output, texts);
  const errors = inSource(programs, output.diagnostics, texts);
  emitted.diagnostics.push(...errors);
  for (const [name, { sourceFileName = "" }] of output.outputFiles) {
    // Asked for by name, the compiler also gives declarations that have errors, which `tsc` holds back.
    if (errors.some(({ fileName }) => fileName === sourceFileName)) emitted.files.delete(name);
    const source = name.endsWith(".map") || !emitted.files.has(name) ? undefined : texts.get(sourceFileName)?.file;
    if (source) editDeclarations(native, emitted, name, (it) => withFileTags(ts, source, it));
    if (source && options.removeComments) editDeclarations(native, emitted, name, (it) => keepingOnlyTags(ts, it));
  }
  return new Set(texts.keys());
}

export function emit(programs: Programs, options: Options, implied: Implied): Emitted {
  const { typed, typedTexts, sources, metadata } = programs;
  const { emitDeclarationOnly, declaration, composite } = programs.options;
  const emitted: Emitted = { files: new Map(), diagnostics: [], findings: [], isSkipped: false };
  const output = typed.emitToString();
  take(emitted, output, typedTexts);
  const own = [...sources.values()].filter(
    (file) => !file.isDeclarationFile && !metadata.get(file.fileName)?.isFromExternalLibrary,
  );
  if (!emitDeclarationOnly) emitGuards(programs, own, options, emitted);
  const redone = !!declaration || composite ? emitDeclarations(programs, own, implied, emitted) : undefined;
  emitted.diagnostics.push(
    ...inSource(
      programs,
      output.diagnostics.filter(({ fileName = "" }) => !redone?.has(fileName)),
    ),
  );
  // No output may overwrite a source, of which the compiler has complained.
  for (const name of emitted.files.keys()) if (metadata.has(name)) emitted.files.delete(name);
  // What the typed text alone gets wrong in declarations was emitted again.
  emitted.isSkipped = emitted.diagnostics.length > 0 || (output.emitSkipped && output.diagnostics.length === 0);
  return emitted;
}
