// The marks that packages ship for themselves, with `"loose-ends": "./marks.json"` in their package.json.
import { dirname, join, resolve, sep } from "node:path";
import { MARKS_SHAPE, MARKS_VERSION, PLUGIN_NAME, type Options, type ShippedMarks } from "../../options/options";
import { validate } from "../../options/shape";
import type { Marking, Specifier } from "../../options/specifier";
import { PRESET_NAMES } from "../../presets/list";
import type { Finding } from "../../reports/finding";
import { badOption } from "../../rules/bad-option";
import { toFinding } from "../../rules/rule";
import { readJson } from "../source/files";
import { placesInPackages } from "./locate-settings";
import { offsetIn, placeIn, readSettingsFile, untilChanged, type SettingsFile } from "./settings-file";

interface Shipping {
  shipped: ShippedMarks[];
  files: string[];
}

const readManifest = untilChanged((path) => {
  const manifest = readJson(path);
  return manifest && { name: manifest.name, marks: manifest[PLUGIN_NAME] };
});

export function shipsMarks(name: string, folder: string): boolean {
  return placesInPackages(name, folder).some((it) => readManifest(join(it, "package.json"))?.marks !== undefined);
}

/** The folders of the packages that hold the files: installed, linked, or the project's own. */
function packageFoldersOf(fileNames: readonly string[]): string[] {
  const folders = new Set<string>();
  for (const name of fileNames)
    folders.add(/^.*\/node_modules\/(?:@[^/]+\/)?[^/]+(?=\/)/.exec(name)?.[0] ?? dirname(name));
  const packages: string[] = [];
  for (const folder of folders)
    if (typeof readManifest(join(folder, "package.json"))?.name === "string") packages.push(folder);
    else if (!folder.includes("/node_modules")) folders.add(dirname(folder));
  return packages;
}

/** Gives a warning where the marks cannot be used. */
function addMarksOf(folder: string, { shipped, files }: Shipping): Finding | undefined {
  const manifestPath = resolve(folder, "package.json");
  const { name, marks } = readManifest(manifestPath) ?? {};
  if (marks === undefined || typeof name !== "string" || PRESET_NAMES.includes(name)) return undefined;
  const warn = (file: SettingsFile, start: number, why: string, remedy = "Tell the package's authors."): Finding => {
    const message = `The marks that "${name}" ships are not used. In ${placeIn(file, start)}: ${why}`;
    return toFinding(badOption, "warning", file.path, { start, end: start, message, remedy });
  };
  const warnOfManifest = (why: string): Finding => {
    const manifest = readSettingsFile(manifestPath);
    return warn(manifest, offsetIn(manifest, [PLUGIN_NAME]), why);
  };
  files.push(manifestPath);
  const path = typeof marks === "string" ? resolve(folder, marks) : "";
  if (!path.startsWith(resolve(folder) + sep))
    return warnOfManifest(`"${PLUGIN_NAME}" must be the path of a JSON file inside the package.`);
  files.push(path);
  const file = readSettingsFile(path);
  const { fault, value } = file;
  if (fault)
    return file.text
      ? warn(file, fault.offset, fault.message)
      : warnOfManifest(`${JSON.stringify(marks)} is missing or empty.`);
  if (typeof value.version === "number" && value.version > MARKS_VERSION) {
    const why = `They are of version ${value.version}, and this loose-ends reads version ${MARKS_VERSION}.`;
    return warn(file, offsetIn(file, ["version"]), why, "Update loose-ends.");
  }
  const [problem] = validate(value, MARKS_SHAPE);
  if (problem) return warn(file, offsetIn(file, problem.path), problem.message, problem.remedy);
  const own = <Entry>(entries: readonly Entry[] = []): (Entry & Specifier)[] =>
    entries.map((entry) => ({ ...entry, from: "package" as const, package: name, folder }));
  const { mustUse, mayDiscard, mustConsume } = value as Marking; // It has just been validated.
  shipped.push({ name, mustUse: own(mustUse), mayDiscard: own(mayDiscard), mustConsume: own(mustConsume) });
  return undefined;
}

/** The settings with the marks of the packages that have a file among `fileNames`, which are a program's. */
export function withShippedMarks<Settings extends { options: Options; files: string[] }>(
  settings: Settings,
  fileNames: readonly string[],
): Settings & { warnings: Finding[] } {
  const shipping: Shipping = { shipped: [], files: [...settings.files] };
  // A package's mistake never fails its user's build.
  const warnings = packageFoldersOf(fileNames).flatMap((folder) => addMarksOf(folder, shipping) ?? []);
  const { shipped, files } = shipping;
  return { ...settings, options: { ...settings.options, shipped }, warnings, files };
}
