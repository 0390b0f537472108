// The one way from a plugin entry to its options, for every host.
import { dirname, resolve } from "node:path";
import {
  AUTO,
  MARK_LISTS,
  optionsWith,
  soundPartOf,
  type Options,
  type ParsedOptions,
  type Written,
} from "../../options/options";
import { isRecord, validate, type Problem } from "../../options/shape";
import { shapeFor } from "../../plugin-entry";
import { PRESET_NAMES } from "../../presets/list";
import { fullPathOf, patternOf, type Bases } from "./globs";
import { holderOfPlugins, isPath, locateExtended } from "./locate-settings";
import { offsetIn, placeIn, readSettingsFile, shownPath } from "./settings-file";
import { shipsMarks } from "./shipped-marks";

export interface ProjectSettings extends ParsedOptions {
  /** The files beside tsconfigs that these rest on, missing ones too. Each host watches them, and keys its caches on the options. */
  files: string[];
}

type Layer = Partial<Options>;

interface Reading {
  /** The folder of the project's tsconfig. */
  project: string;
  /** In the order in which they count. A file that is reached twice counts once. */
  layers: Layer[];
  files: Set<string>;
}

function merged(base: Layer, top: Layer): Layer {
  const lists = MARK_LISTS.map((key): [string, unknown] => [key, [...(top[key] ?? []), ...(base[key] ?? [])]]);
  // The first entry that names a declaration counts, so the nearer file's come first.
  return { ...base, ...top, ...Object.fromEntries(lists), rules: { ...base.rules, ...top.rules } };
}

function withFullPaths(written: Written, bases: Bases): Written {
  const lists = MARK_LISTS.map((key): [string, unknown] => [
    key,
    written[key]?.map((it) => (it.path === undefined ? it : { ...it, path: fullPathOf(it.path, bases) })),
  ]);
  return { ...written, ...Object.fromEntries(lists) };
}

function layerOf({ exclude, overrides, ...rest }: Written, bases: Bases): Layer {
  return {
    ...rest,
    ...(exclude && { exclude: patternOf(exclude, bases) }),
    ...(overrides && { overrides: overrides.map((it) => ({ ...it, files: patternOf(it.files, bases) })) }),
  };
}

/** Gives what is wrong with the file, each with its place. `chain` holds the files that lead to it. */
function addFile(reading: Reading, name: string, folder: string, chain: string[]): Omit<Problem, "path">[] {
  const path = locateExtended(name, folder, "loose-ends.json");
  if (path === undefined) {
    if (isPath(name)) reading.files.add(resolve(folder, name));
    const remedy = isPath(name)
      ? `It was looked for at ${shownPath(resolve(folder, name))}.`
      : 'Install that package, or start a path with "./".';
    return [{ message: `The loose-ends option 'extends' names ${JSON.stringify(name)}, which is not found.`, remedy }];
  }
  if (chain.includes(path)) {
    const circle = [...chain.slice(chain.indexOf(path)), path].map(shownPath).join(" extends ");
    return [{ message: `The loose-ends option 'extends' goes in a circle: ${circle}.`, remedy: "Remove one of them." }];
  }
  if (reading.files.has(path)) return [];
  reading.files.add(path);
  const file = readSettingsFile(path);
  if (file.fault)
    return [{ message: `In ${placeIn(file, file.fault.offset)}: ${file.fault.message}`, remedy: "Mend that file." }];
  return addOptions(reading, file.value, dirname(path), [...chain, path]).map(({ path: keys, message, remedy }) => ({
    message: message.startsWith("In ") ? message : `In ${placeIn(file, offsetIn(file, keys))}: ${message}`,
    remedy,
  }));
}

function addOptions(reading: Reading, value: unknown, holder: string, chain: string[]): Problem[] {
  const { presets, extends: extended } = isRecord(value) ? value : {};
  const bases = { holder, project: reading.project };
  const packages = [presets]
    .flat()
    .filter((it) => typeof it === "string")
    .filter((it) => it !== AUTO && !PRESET_NAMES.includes(it))
    .filter((it) => shipsMarks(it, reading.project) || shipsMarks(it, holder));
  const problems = validate(value, shapeFor(chain.length > 0 ? "file" : "entry", packages));
  for (const [index, name] of [extended].flat().entries()) {
    const path = Array.isArray(extended) ? ["extends", index] : ["extends"];
    if (typeof name === "string" && name !== "")
      problems.push(...addFile(reading, name, holder, chain).map((it) => ({ ...it, path })));
  }
  const written = soundPartOf(value, problems);
  // A `path` in the entry itself starts from the project's tsconfig, also where that inherits the entry.
  reading.layers.push(layerOf(chain.length > 0 ? withFullPaths(written, bases) : written, bases));
  return problems;
}

/** The options of the entry that the tsconfig at `configPath` has or inherits, with all that the entry extends. */
export function readSettings(entry: unknown = {}, configPath?: unknown): ProjectSettings {
  const path = resolve(typeof configPath === "string" ? configPath : "tsconfig.json");
  const hasPaths = isRecord(entry) && !!(entry.extends ?? entry.overrides ?? entry.exclude);
  const holder = (hasPaths && holderOfPlugins(path)) || path;
  const reading: Reading = { project: dirname(path), layers: [], files: new Set() };
  const problems = addOptions(reading, entry, dirname(holder), []);
  return { options: optionsWith(reading.layers.reduce(merged), entry), problems, files: [...reading.files] };
}
