import type { Options } from "../options/options";
import type { Marking } from "../options/specifier";
import { PRESET_NAMES, PRESETS } from "../presets/list";
import { memoize } from "../syntax/memo";
import { oncePerProgram } from "../types/checking";
import type { Marks } from "./marks";

/** An entry of a preset, with the words that say which. */
export type Sourced<Key extends keyof Marking> = (NonNullable<Marking[Key]>[number] & {
  source: string;
  isBuiltIn: boolean;
})[];

const joinPresets = memoize((list: string) => {
  const chosen = PRESET_NAMES.filter((name) => list.split(" ").includes(name));
  const entriesOf = <Key extends keyof Marking>(key: Key): Sourced<Key> =>
    chosen.flatMap((name) =>
      (PRESETS[name]?.[key] ?? []).map((entry) => ({
        ...entry,
        source: `the "${name}" preset`,
        isBuiltIn: name === "javascript",
      })),
    );
  return { mustUse: entriesOf("mustUse"), mayDiscard: entriesOf("mayDiscard"), mustConsume: entriesOf("mustConsume") };
});

/** The entries of the presets that are on. */
export function presetsOf({ presets }: Options): { [Key in keyof Marking]-?: Sourced<Key> } {
  return joinPresets(presets.join(" ")) ?? { mustUse: [], mayDiscard: [], mustConsume: [] };
}

/** The entries of the options. */
export const configuredIn = oncePerProgram(({ options }: Marks) => ({
  mustUse: options.mustUse.map((entry) => ({ ...entry, source: 'the "mustUse" option', isBuiltIn: false })),
  mustConsume: options.mustConsume.map((entry) => ({ ...entry, source: 'the "mustConsume" option', isBuiltIn: false })),
}));
