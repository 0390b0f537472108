import { shapeOfEntry } from "./options/options";
import type { Shape } from "./options/shape";
import { PRESET_NAMES } from "./presets/list";
import { RULES } from "./rules/list";

/** The one description of the plugin's entry in a tsconfig. It serves validation and the published schema. */
export const ENTRY_SHAPE: Shape = shapeOfEntry(RULES, PRESET_NAMES);

/** Only the compiler and the editor read these, and only in the tsconfig. */
const LOADING_KEYS = ["name", "transform", "transformProgram"];

/** The shape of an entry, or of a file that one extends, where `packages` ship marks and so may be named as presets. */
export function shapeFor(kind: "entry" | "file", packages: readonly string[]): Shape {
  const shape = packages.length > 0 ? shapeOfEntry(RULES, [...PRESET_NAMES, ...packages]) : ENTRY_SHAPE;
  if (kind === "entry") return shape;
  const shared = Object.entries(shape.properties ?? {}).filter(([key]) => !LOADING_KEYS.includes(key));
  return { ...shape, properties: { ...Object.fromEntries(shared), $schema: { type: "string" } } };
}

export { MARKS_SHAPE } from "./options/options";
