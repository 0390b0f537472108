export const PRESET_NAMES = [
  "javascript",
  "node",
  "pg",
  "neverthrow",
  "effect",
  "rxjs",
  "immutable",
  "dayjs",
  "luxon",
  "decimal.js",
  "zod",
  "kysely",
] as const;
export type PresetName = (typeof PRESET_NAMES)[number];
