import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type ts from "typescript";
import { sourceOffsetOf, type LoweredText } from "../../guards/output/offsets";
import { lazy } from "../../syntax/memo";
import type { Lowered, SourceMap } from "./lowered";

/** A line break, a word, or any other character that is no space. */
const TOKEN = /(\r\n?|[\n\u2028\u2029])|[\p{ID_Continue}$]+|\S/gu;

/** Maps each token of the user's to where it was, and each of ours to the guard that it serves. */
function sourceMapOf(file: ts.SourceMapSource, lowered: LoweredText): SourceMap {
  const lines: SourceMapSegment[][] = [[]];
  let lineStart = 0;
  for (const { 0: token, 1: lineBreak, index } of lowered.code.matchAll(TOKEN)) {
    if (lineBreak) {
      lines.push([]);
      lineStart = index + token.length;
      continue;
    }
    const { line, character } = file.getLineAndCharacterOfPosition(sourceOffsetOf(lowered, index).offset);
    lines.at(-1)?.push([index - lineStart, 0, line, character]);
  }
  return { version: 3, sources: [file.fileName], sourcesContent: [file.text], names: [], mappings: encode(lines) };
}

/** The map is made only if it is read. */
export function withMap(file: ts.SourceMapSource, lowered: LoweredText): Lowered {
  const map = lazy(() => sourceMapOf(file, lowered));
  return {
    code: lowered.code,
    get map() {
      return map();
    },
  };
}
