// Lowers each script block of a Vue or Svelte component in its place, and copies the rest.
import { misplaced, type FileGuards, type Refusal } from "../../guards/guard";
import { joinPieces, type Piece } from "../../guards/output/offsets";
import { guardMisplaced } from "../../rules/guard-misplaced";
import { toFinding } from "../../rules/rule";
import type { Span, TypeScript } from "../../syntax/typescript";
import { keepOnly, scriptBlocksOf, type ScriptBlock } from "../source/components";
import { raise, type Warn } from "./checked";
import { lowerParsed, parse } from "./lower-text";
import type { Lowered } from "./lowered";
import type { Settings } from "./settings";
import { withMap } from "./source-map";
import { refuseInTemplate } from "./template-guards";

const MARKERS_IMPORT = /^[ \t]*import\s[^;"']*["']loose-ends\/markers["'];?/gm;
/** Without it the lowering would leave one for a removed import, and `<script setup>` allows no export. */
const STAYS_MODULE = "\nexport {};";

/** Parses a block at its place in the component. It sees the markers that the other block imports. */
export function parseBlock(
  ts: TypeScript,
  fileName: string,
  text: string,
  block: ScriptBlock,
): ReturnType<typeof parse> {
  const others = scriptBlocksOf(text, fileName).filter(({ start }) => start !== block.start);
  const imports = [...keepOnly(text, others).matchAll(MARKERS_IMPORT)].map(({ 0: found, index }) => ({
    start: index + found.indexOf("import"),
    end: index + found.length,
  }));
  const shown = [block, ...imports].sort((one, other) => one.start - other.start);
  return parse(ts, fileName, keepOnly(text, shown) + STAYS_MODULE, block.language);
}

function refuseTopLevel(ts: TypeScript, guards: FileGuards): Refusal[] {
  const message =
    "A guard cannot stand at the top level of a component's script: the declarations after it would move into a 'try', " +
    "where neither the template nor the component's compiler sees them.";
  return [...guards.byStatement.values()]
    .filter(({ statement }) => ts.isSourceFile(statement.parent))
    .map(({ statement }) =>
      misplaced(statement, statement, message, "Put the guard and its work in a function or in braces."),
    );
}

/** What of `piece` came from the block. */
function within({ start, end }: Span, piece: Piece): Piece[] {
  if (!piece.isCopy) return piece.source >= start && piece.source <= end ? [piece] : [];
  const source = Math.max(start, piece.source);
  const text = piece.text.slice(source - piece.source, Math.max(0, end - piece.source));
  return text ? [{ text, source, isCopy: true }] : [];
}

export function lowerComponent(settings: Settings, fileName: string, text: string, warn: Warn): Lowered | undefined {
  const { ts } = settings;
  const blocks = scriptBlocksOf(text, fileName);
  const whole = ts.createSourceMapSource(fileName, text);
  const inTemplate = refuseInTemplate(ts, fileName, text, blocks);
  raise(
    whole,
    inTemplate.map((it) => toFinding(guardMisplaced, "error", fileName, it)),
    warn,
  );

  // Only a Vue component with no setup block has a script that is an ordinary module.
  const sharesNames = fileName.endsWith(".svelte") || blocks.some(({ isSetup }) => isSetup);
  const pieces: Piece[] = [];
  let position = 0;
  for (const block of blocks) {
    const parsed = parseBlock(ts, fileName, text, block);
    const lowered = lowerParsed(settings, parsed, warn, sharesNames ? refuseTopLevel(ts, parsed.guards) : []);
    if (!lowered) continue;
    pieces.push({ text: text.slice(position, block.start), source: position, isCopy: true });
    for (const piece of lowered.pieces) pieces.push(...within(block, piece));
    position = block.end;
  }
  if (pieces.length === 0) return undefined;
  const lowered = joinPieces([...pieces, { text: text.slice(position), source: position, isCopy: true }]);
  return withMap(whole, lowered);
}
