import type ts from "typescript";

/** The host's compiler. The core never loads one, because syntax kinds differ between versions. */
export type TypeScript = typeof ts;

export interface Span {
  start: number;
  end: number;
}

export interface Location extends Span {
  fileName: string;
}

export interface TextEdit extends Span {
  text: string;
}

export function spanOf(node: ts.Node): Span {
  return { start: node.getStart(), end: node.end };
}

export function locationOf(node: ts.Node): Location {
  return { fileName: node.getSourceFile().fileName, ...spanOf(node) };
}

export function insertAt(position: number, text: string): TextEdit {
  return { start: position, end: position, text };
}

export function lineOf(file: ts.SourceFile, position: number): number {
  return file.getLineAndCharacterOfPosition(position).line;
}

const lineBreaks = new WeakMap<ts.SourceFile, string>();

/** The line break that a file's first line ends with. */
export function lineBreakOf(file: ts.SourceFile): string {
  const lineBreak = lineBreaks.get(file) ?? /\r\n|\n|\r/.exec(file.text)?.[0] ?? "\n";
  lineBreaks.set(file, lineBreak);
  return lineBreak;
}

const languageNames = new WeakMap<ts.SourceFile, string>();

/** For a file whose name does not say its language, such as a component. */
export function treatAs(file: ts.SourceFile, extension: string): void {
  languageNames.set(file, `.${extension}`);
}

export function isJavaScript(file: ts.SourceFile): boolean {
  return /\.[cm]?jsx?$/i.test(languageNames.get(file) ?? file.fileName);
}

/** Where each line of a text starts. */
export function lineStartsOf(text: string): number[] {
  return [0, ...[...text.matchAll(/\r\n|[\n\r\u2028\u2029]/g)].map((it) => it.index + it[0].length)];
}

/** The line that `offset` is in, counted from 0, given where each starts. */
export function lineAt(starts: readonly number[], offset: number): number {
  let low = 0;
  for (let high = starts.length; high - low > 1;) {
    const middle = (low + high) >> 1;
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle;
  }
  return low;
}

/** Whether it is one of the declaration files that ship with a compiler. They hold no mark, and are not worth reading for one. */
export function isLibName({ fileName }: ts.SourceFile): boolean {
  return /\/typescript[\w.-]*\/lib\/lib\.[\w.]*d\.ts$/.test(fileName);
}

export function isSystemModule(ts: TypeScript, { module }: ts.CompilerOptions): boolean {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- 5.9 and 6 still emit it, and 7 has no such kind
  return module !== undefined && module === ts.ModuleKind.System;
}
