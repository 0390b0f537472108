import { createHash } from "node:crypto";
import { dirname, relative, resolve } from "node:path";
import type ts from "typescript";
import type { Analysis } from "../../analyze";
import { extendBuildInfo, markAsChanged, rewriteDeclarationsWhen } from "../../syntax/internals";
import { perFile } from "../../syntax/memo";
import type { TypeScript } from "../../syntax/typescript";

const BUILD_INFO_KEY = "looseEndsNotes";

/** What the builder does not know of a file's findings. */
interface Note {
  /** It passes over unchanged files, so warnings would be printed once and never again. */
  hasWarnings: boolean;
  /** It checks a file again only when a declaration changes. These are the files whose bodies count, with their hashes. */
  bodies: Record<string, string>;
}

/** By the full name of a file. Like the rest of a `.tsbuildinfo`, they are safe to lose. */
export type Notes = Map<string, Note>;

/** By tsconfig, for `--watch`, which keeps its state in memory. */
const notesInThisProcess = new Map<unknown, Notes>();

function renamed(notes: Iterable<[string, Note]>, rename: (name: string) => string): [string, Note][] {
  return [...notes].map(([name, { hasWarnings, bodies }]) => [
    rename(name),
    { hasWarnings, bodies: Object.fromEntries(Object.entries(bodies).map(([body, hash]) => [rename(body), hash])) },
  ]);
}

function readNotes(ts: TypeScript, path: string): Notes {
  const text = ts.sys.readFile(path) ?? "";
  const at = text.lastIndexOf(`"${BUILD_INFO_KEY}":`);
  try {
    // Only we write this key, as the last one. Any other shape throws below.
    const stored = at < 0 ? [] : (JSON.parse(text.slice(at + BUILD_INFO_KEY.length + 3, -1)) as [string, Note][]);
    return new Map(renamed(stored, (name) => resolve(dirname(path), name)));
  } catch {
    // The compiler cannot read a broken file either, and checks everything again.
    return new Map();
  }
}

const hashOfSource = perFile((_, { text }) => hashOfText(text));

function hashOfText(text: string): string {
  return createHash("sha1").update(text).digest("base64");
}

function hashOf(ts: TypeScript, program: ts.Program, name: string): string {
  const file = program.getSourceFile(name);
  // For a referenced project's source, the program has only the declarations.
  return file && !file.isDeclarationFile ? hashOfSource(ts, file) : hashOfText(ts.sys.readFile(name) ?? "");
}

function bodiesIn(notes: Notes): string[] {
  return [...notes.values()].flatMap(({ bodies }) => Object.keys(bodies));
}

/** Under `--build --watch`, a project is built again only when the declarations of one that it references are written. */
function wakeReaders(ts: TypeScript, program: ts.Program, own: Notes): void {
  const read = [...notesInThisProcess.values()].flatMap((notes) => (notes === own ? [] : bodiesIn(notes)));
  const hashes = [...new Set(read)]
    .filter((name) => program.getSourceFile(name)?.isDeclarationFile === false)
    .map((name) => hashOf(ts, program, name));
  if (hashes.length > 0) rewriteDeclarationsWhen(ts, program, "looseEndsBodies", hashes.join());
}

/** The notes of the last build, with each file that they show to be out of date marked so. Call it before the builder starts. */
export function openNotes(ts: TypeScript, program: ts.Program, hasSettingsFiles: boolean): Notes {
  const options = program.getCompilerOptions();
  const path = ts.getTsBuildInfoEmitOutputFilePath(options);
  const notes =
    notesInThisProcess.get(options.configFilePath) ??
    (path === undefined ? new Map<string, Note>() : readNotes(ts, path));
  if (options.configFilePath) notesInThisProcess.set(options.configFilePath, notes);
  for (const [name, { bodies }] of notes) {
    const file = program.getSourceFile(name);
    const now = Object.keys(bodies)
      .map((body) => hashOf(ts, program, body))
      .join();
    if (!file) notes.delete(name);
    else if (now !== Object.values(bodies).join()) markAsChanged(file, hashOfText(now));
  }
  wakeReaders(ts, program, notes);
  if (path === undefined) return notes;
  extendBuildInfo(program, () => {
    // `--build` would otherwise call this project up to date while the other's declarations stay the same,
    // and it does not know of our files of settings.
    const readsOthers =
      hasSettingsFiles || bodiesIn(notes).some((name) => program.getSourceFile(name)?.isDeclarationFile ?? true);
    const stored = renamed(notes, (name) => relative(dirname(path), name));
    return { ...(readsOthers ? { checkPending: true } : {}), ...(notes.size > 0 ? { [BUILD_INFO_KEY]: stored } : {}) };
  });
  return notes;
}

export function takeNote(
  ts: TypeScript,
  program: ts.Program,
  notes: Notes,
  file: ts.SourceFile,
  { findings, bodiesRead = [] }: Analysis,
): void {
  const hasWarnings = findings.some(({ severity }) => severity === "warning");
  const bodies = Object.fromEntries(bodiesRead.map((name) => [resolve(name), hashOf(ts, program, name)]));
  if (hasWarnings || bodiesRead.length > 0) notes.set(resolve(file.fileName), { hasWarnings, bodies });
  else if (notes.size > 0) notes.delete(resolve(file.fileName));
}
