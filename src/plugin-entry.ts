import { PRESET_NAMES } from "./presets/list";
import { parseEntry, shapeOfEntry, type ParsedOptions } from "./options/options";
import type { Shape } from "./options/shape";
import { RULES } from "./rules/list";

/** The one description of the plugin's entry in a tsconfig. It serves validation and the published schema. */
export const ENTRY_SHAPE: Shape = shapeOfEntry(RULES, PRESET_NAMES);

export function parseOptions(entry: unknown = {}): ParsedOptions {
  return parseEntry(entry, ENTRY_SHAPE);
}
