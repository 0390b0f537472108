// The programs of one project: as it was written, and with other text laid over some of its files.
import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import type ts from "typescript";
import type * as Sync from "typescript-7/sync";
import type { LoweredText } from "../../guards/output/offsets";
import { textForTypes } from "../../guards/text-for-types";
import { syntaxErrorsOf } from "../../syntax/internals";
import { asSourceFile } from "../../syntax/native";
import { nodesOf } from "../../syntax/nodes";
import { readText } from "../source/files";
import { requireReadable } from "../failures/unreadable";
import type { Native } from "./load";

/** A file with the text that a program has in its place. */
export interface Replaced {
  file: ts.SourceFile;
  text: LoweredText;
}

export interface Programs {
  native: Native;
  options: ts.CompilerOptions;
  /** The program of the source as it stands. */
  plain: Sync.Program;
  /** The same with guards where they run. */
  typed: Sync.Program;
  typedTexts: Map<string, Replaced>;
  /** The files whose guards could not be typed, each with its cause. */
  failures: Map<ts.SourceFile, unknown>;
  metadata: Map<string, Sync.SourceFileMetadata>;
  /** The files that are neither a library's declarations nor JSON. */
  sources: Map<string, ts.SourceFile>;
  syntaxErrors: readonly Sync.Diagnostic[];
  /** Another program of the same project. */
  withTexts(replaced: Iterable<Replaced>, options?: Sync.CompilerOptions): Sync.Program;
  close(): void;
}

export interface Written {
  plain: Sync.Program;
  metadata: Programs["metadata"];
  /** Reads the trees, and makes the program in which guards are typed. */
  load(): Programs;
  close(): void;
}

const DECLARATIONS = /\.d\.(?:[cm]?|.*\.)ts$/;

export function isDeclarationName(fileName: string): boolean {
  return DECLARATIONS.test(fileName.slice(fileName.lastIndexOf("/")));
}

function isSource(name: string, { isDefaultLibrary, isFromExternalLibrary }: Sync.SourceFileMetadata): boolean {
  const isLibrary =
    isDefaultLibrary || (isDeclarationName(name) && (isFromExternalLibrary || name.includes("/node_modules/")));
  return !isLibrary && !name.endsWith(".json");
}

const TREES_AHEAD = 4;

function readSources(
  { ts, askAhead }: Native,
  plain: Sync.Program,
  metadata: Programs["metadata"],
  syntaxErrors: readonly Sync.Diagnostic[],
): Programs["sources"] {
  const sources = new Map<string, ts.SourceFile>();
  const wanted = [...metadata].filter(([name, about]) => isSource(name, about));
  for (const [index, [name, { impliedNodeFormat }]] of wanted.entries()) {
    const [next] = wanted[index + TREES_AHEAD] ?? [];
    if (next) askAhead(plain.getSourceFile.gen(next));
    const remote = plain.getSourceFile(name);
    const known = { impliedNodeFormat, syntaxErrors: syntaxErrors.filter(({ fileName }) => fileName === name) };
    if (!remote) continue;
    const file = asSourceFile(ts, remote, known);
    sources.set(name, file);
    // The rules need this walk, which fills the wait for the next tree.
    nodesOf(ts, file);
  }
  return sources;
}

/**
 * The compiler counts each byte that is not UTF-8 as a character, while its client may read a run of them as one. The
 * client also drops a second byte order mark. Every later position would then be off.
 */
function isReadAlike(bytes: Buffer): boolean {
  return isUtf8(bytes) && bytes.toString("utf8", 0, 6) !== "\ufeff\ufeff";
}

/** The text to give the compiler in place of each file on whose positions it and its client would differ. */
function decodedTexts(metadata: Programs["metadata"], given: ReadonlyMap<string, string>): [string, string][] {
  return [...metadata].flatMap(([name, { isDefaultLibrary }]): [string, string][] => {
    try {
      if (isDefaultLibrary || given.has(name) || isReadAlike(readFileSync(name))) return [];
      return [[name, readText(name).replace(/^\ufeff/, " ")]];
    } catch {
      // The file has gone since the compiler read it, so that text is the only one.
      return [];
    }
  });
}

/** `texts` are read in place of the files of those names. */
export function openWritten(
  native: Native,
  {
    fileNames,
    options,
    projectReferences,
  }: Pick<Sync.ParsedCommandLine, "options" | "projectReferences"> & { fileNames: readonly string[] },
  texts: ReadonlyMap<string, string> = new Map(),
): Written {
  const { api, fs, ts } = native;
  const snapshots: Sync.Snapshot[] = [];
  let decoded: [string, string][] = [];
  const withTexts: Programs["withTexts"] = (replaced, more) => {
    const layer = new Map([
      ...decoded,
      ...texts,
      ...[...replaced].map(({ file, text }): [string, string] => [file.fileName, text.code]),
    ]);
    const snapshot = api.createSnapshot({
      createPrograms: [
        { rootFiles: fileNames, compilerOptions: { ...options, ...more }, options: { projectReferences } },
      ],
      fileSystem: layer.size > 0 ? fs.createFileSystemLayer([...layer]) : undefined,
      // A fix or the build of a referenced project may have written files since the last program.
      fileNotifications: snapshots.length === 0 ? { invalidateAll: true } : undefined,
    });
    snapshots.push(snapshot);
    return snapshot.operation.createdPrograms[0];
  };
  const close = (): void => snapshots.forEach((snapshot) => snapshot.dispose());
  const first = withTexts([]);
  const names = first.getSourceFileNames();
  const found = api.batch(...names.map((name) => first.getSourceFileMetadata.gen(name)));
  const metadata: Programs["metadata"] = new Map(
    names.flatMap((name, index) => (found[index] ? [[name, found[index]]] : [])),
  );
  // The compiler says nothing of a root that it cannot read.
  requireReadable(fileNames.filter((name) => !metadata.has(name)));

  function load(): Programs {
    decoded = decodedTexts(metadata, texts);
    const plain = decoded.length > 0 ? withTexts([]) : first;
    const syntaxErrors = plain.getSyntacticDiagnostics();
    const sources = readSources(native, plain, metadata, syntaxErrors);
    // The options that we read are spelt the same in both compilers.
    const known = options as unknown as ts.CompilerOptions;
    const [typedTexts, failures] = [new Map<string, Replaced>(), new Map<ts.SourceFile, unknown>()];
    for (const file of sources.values())
      try {
        const text = syntaxErrorsOf(file).length > 0 ? undefined : textForTypes(ts, file, known);
        if (text) typedTexts.set(file.fileName, { file, text });
      } catch (error) {
        failures.set(file, error);
      }
    const typed = typedTexts.size > 0 ? withTexts(typedTexts.values()) : plain;
    for (const { fileName = "", text } of typedTexts.size > 0
      ? typed.getSyntacticDiagnostics([...typedTexts.keys()])
      : []) {
      const file = sources.get(fileName);
      if (file) failures.set(file, new Error(`the text for its types does not parse: ${text}`));
    }
    return {
      native,
      options: known,
      plain,
      typed,
      typedTexts,
      failures,
      metadata,
      sources,
      syntaxErrors,
      withTexts,
      close,
    };
  }
  return { plain: first, metadata, load, close };
}
