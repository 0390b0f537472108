// Hands source maps on, for tools that do not join them by themselves.
import type { Lowered } from "./lowered";

/** The package's own declarations for CommonJS do not parse. */
type Remap = (map: string, load: (source: string, at: { depth: number }) => string | undefined) => object;

export function withInlineMap({ code, map }: { code: string; map: object }): string {
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}`;
}

const INLINE_MAP = /\n?\/\/# sourceMappingURL=data:application\/json;(?:charset=[\w-]+;)?base64,([\w+/=]*)\s*$/;

/** Takes the map off the end of `text`, if it has one there. */
export function splitInlineMap(text: string): { code: string; map?: string } {
  const found = INLINE_MAP.exec(text);
  return found
    ? { code: text.slice(0, found.index), map: Buffer.from(found[1] ?? "", "base64").toString() }
    : { code: text };
}

/** One map for two steps. Each is a map, or its JSON. */
export function joinMaps(later: object | string, earlier: object | string): object {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- few builds need it
  const remapping = require("@jridgewell/remapping") as Remap;
  const [outer, inner] = [later, earlier].map((map) => (typeof map === "string" ? map : JSON.stringify(map)));
  // A plain object, as some tools send it to another thread.
  return Object.assign(
    {},
    remapping(outer ?? "", (_, { depth }) => (depth === 1 ? inner : undefined)),
  );
}

/** `lowered` with its map inline, led on through any that the source had inline. */
export function inlined(lowered: Lowered, source: string): string {
  const { map: earlier } = splitInlineMap(source);
  return withInlineMap(earlier ? { code: lowered.code, map: joinMaps(lowered.map, earlier) } : lowered);
}
