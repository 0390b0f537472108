import { oncePerMarkIndex, type ProgramContext } from "../context";
import { infersAnywhere } from "../options/file-options";
import { AUTO } from "../options/options";
import type { Marking } from "../options/specifier";
import { PRESET_NAMES, PRESETS } from "../presets/list";
import type { Preset } from "../presets/preset";
import { packagesUsedBy, usesGenerated } from "./origins";

/** An entry of the options or a preset, with the words that say which. */
export type Sourced<Entry> = Entry & {
  source: string;
  /** Whether it is of the `javascript` preset, and so from no author. */
  isBuiltIn?: boolean;
  isPreset?: boolean;
  marksOnly?: Preset["marksOnly"];
  inferredFrom?: string | undefined;
};

export type Entries = { [Key in keyof Marking]-?: Sourced<NonNullable<Marking[Key]>[number]>[] };

function entriesOf(parts: { marking: Marking | undefined; origin: Sourced<unknown> }[]): Entries {
  const all = <Key extends keyof Marking>(key: Key): Sourced<NonNullable<Marking[Key]>[number]>[] =>
    parts.flatMap(({ marking, origin }) => (marking?.[key] ?? []).map((entry) => ({ ...entry, ...origin })));
  return { mustUse: all("mustUse"), mayDiscard: all("mayDiscard"), mustConsume: all("mustConsume") };
}

/** The presets that are on: those that are named, and under `auto` those whose package the program uses. */
export const activePresetsIn = oncePerMarkIndex((context: ProgramContext): string[] => {
  const { presets, shipped } = context.options;
  const used = presets.includes(AUTO) && infersAnywhere(context.options) ? packagesUsedBy(context) : undefined;
  const isUsed = (name: string): boolean => !!used && (used.has(name) || usesGenerated(context, name));
  return [
    ...PRESET_NAMES.filter((name) => presets.includes(name) || PRESETS[name]?.packages.some(isUsed)),
    ...new Set(shipped.map(({ name }) => name).filter((name) => !!used || presets.includes(name))),
  ];
});

/** A program may hold several versions of a package, each with its own marks. */
function presetsNamed({ options }: ProgramContext, name: string): (Omit<Preset, "packages"> & { name: string })[] {
  const shipped = options.shipped.filter((it) => it.name === name).map((certain) => ({ name, certain }));
  return shipped.length > 0 ? shipped : [{ ...PRESETS[name], name }];
}

/** The entries of the presets that are on. */
export const presetsIn = oncePerMarkIndex((context: ProgramContext): Entries =>
  entriesOf(
    activePresetsIn(context)
      .flatMap((name) => presetsNamed(context, name))
      .flatMap(({ name, certain, likely, whenNamed, marksOnly }) => {
        const origin = {
          source: `the "${name}" preset`,
          isBuiltIn: name === "javascript",
          isPreset: true,
          marksOnly,
        };
        const inferred = { ...origin, inferredFrom: origin.source };
        const demanded = context.options.presets.includes(name)
          ? [certain, whenNamed].map((marking) => ({ marking, origin }))
          : [{ marking: certain, origin: inferred }];
        return [...demanded, { marking: likely, origin: inferred }];
      }),
  ),
);

/** The entries of the options. */
export const configuredIn = oncePerMarkIndex(({ options: { mustUse, mustConsume } }: ProgramContext) =>
  entriesOf([
    { marking: { mustUse }, origin: { source: 'the "mustUse" option' } },
    { marking: { mustConsume }, origin: { source: 'the "mustConsume" option' } },
  ]),
);
