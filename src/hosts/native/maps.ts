// The compiler's source maps lead to the text that it was given. These lead them on to the source.
import { decode, encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import { sourceOffsetOf, type LoweredText } from "../../guards/output/offsets";
import { isRecord } from "../../options/shape";
import { lineStartsOf } from "../../syntax/typescript";
import type { Replaced } from "./programs";

type Lines = SourceMapSegment[][];
const INLINE = /(\/\/# sourceMappingURL=data:application\/json;base64,)([\w+/=]+)(\s*)$/;

function withMappings(json: string, change: (lines: Lines) => Lines, source?: string): string {
  const map: unknown = JSON.parse(json);
  if (!isRecord(map) || typeof map.mappings !== "string") return json;
  const content = source !== undefined && map.sourcesContent ? { sourcesContent: [source] } : {};
  return JSON.stringify({ ...map, mappings: encode(change(decode(map.mappings))), ...content });
}

function mapToSource(json: string, { file, text }: Replaced): string {
  const starts = lineStartsOf(text.code);
  const lead = (segment: SourceMapSegment): SourceMapSegment => {
    if (segment.length === 1) return segment;
    const { line, character } = file.getLineAndCharacterOfPosition(
      sourceOffsetOf(text, (starts[segment[2]] ?? 0) + segment[3]).offset,
    );
    return segment.length === 5 ? [segment[0], 0, line, character, segment[4]] : [segment[0], 0, line, character];
  };
  return withMappings(json, (lines) => lines.map((segments) => segments.map(lead)), file.text);
}

/** An output of `replaced`, with its map, inline or not, made to lead to the source. */
export function leadingToSource(outputName: string, output: string, replaced: Replaced): string {
  if (outputName.endsWith(".map")) return mapToSource(output, replaced);
  return output.replace(INLINE, (_, opening: string, data: string, end: string) => {
    const json = mapToSource(Buffer.from(data, "base64").toString(), replaced);
    return opening + Buffer.from(json).toString("base64") + end;
  });
}

/** The map of `before`, for the `edited` text that was made of it. */
export function followingEdits(json: string, before: string, edited: LoweredText): string {
  const [from, to] = [lineStartsOf(before), lineStartsOf(edited.code)];
  const copies = edited.pieces.filter(({ isCopy }) => isCopy);
  return withMappings(json, (lines) => {
    const moved: Lines = to.map(() => []);
    for (const [index, segments] of lines.entries())
      for (const segment of segments) {
        const old = (from[index] ?? 0) + segment[0];
        const piece = copies.findLast(({ source }) => source <= old);
        if (!piece || old > piece.source + piece.text.length) continue;
        const offset = piece.start + old - piece.source;
        const line = to.findLastIndex((start) => start <= offset);
        segment[0] = offset - (to[line] ?? 0);
        moved[line]?.push(segment);
      }
    return moved;
  });
}
