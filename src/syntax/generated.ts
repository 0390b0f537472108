// Files that a tool wrote, in which nobody can mend a finding.
import type ts from "typescript";
import { perObject } from "./memo";
import { isJavaScript } from "./typescript";

const HEADER = /^(?:#!.*)?(?:\s*(?:\/\/.*|\/\*[^]*?\*\/))*/;
const SAYS_GENERATED = [
  /^[\s/*!]*@generated\b/m,
  /\bthis (?:file|code) (?:is|was|has been) (?:auto-?|automatically )generated\b/i,
  /^[\s/*!]*(?:(?:this )?(?:code|file) (?:is |was )?)?(?:auto-?|automatically )?generated\b[^]{0,200}\bdo not (?:edit|modify)\b/im,
];
const BUILT = /^\/\/# sourceMappingURL=\S+\s*$(?![^])|^\/\*{6}\/ .*\/\/ webpackBootstrap$/m;
const LONG_LINE = 500;
const CHARACTERS_PER_CALL = 100;

/** Most of the text is in long lines of code. A long line of data has few calls or statements. */
function isMinified(text: string): boolean {
  const isDense = (line: string): boolean => line.split(/[;(]/).length * CHARACTERS_PER_CALL > line.length;
  const packed = text.split("\n").filter((line) => line.length > LONG_LINE && isDense(line));
  return packed.reduce((sum, { length }) => sum + length, 0) * 2 > text.length;
}

export const isGenerated = perObject((file: ts.SourceFile): boolean => {
  const header = HEADER.exec(file.text)?.[0] ?? "";
  return (
    SAYS_GENERATED.some((words) => words.test(header)) ||
    (isJavaScript(file) && (BUILT.test(file.text) || isMinified(file.text)))
  );
});
