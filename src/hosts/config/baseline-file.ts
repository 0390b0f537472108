// The stored form of a baseline, and where it lies.
import { existsSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { isRecord } from "../../options/shape";
import { messageOf } from "../failures/user-error";
import { readText } from "../source/files";

const NAME = "loose-ends-baseline.json";
const VERSION = 1;
export const UPDATE = "`loose-ends check --update-baseline`";

/** How many findings of one file are held back, by rule and then by fingerprint. */
export type Counts = Map<string, Map<string, number>>;

export interface Baseline {
  /** By a file's path from the baseline's folder. */
  files: ReadonlyMap<string, Counts>;
  /** Why it cannot be used. It then holds nothing back. */
  fault?: { message: string; remedy: string };
}

/** The baseline beside `configPath`, unless the file lies in another project, which then answers for it. */
export function baselinePathFor(fileName: string, configPath: string): string {
  const own = dirname(resolve(configPath));
  const isAboveOwn = (folder: string): boolean => folder === dirname(folder) || (own + sep).startsWith(folder + sep);
  for (let folder = dirname(resolve(fileName)); !isAboveOwn(folder); folder = dirname(folder))
    if (["tsconfig.json", "jsconfig.json"].some((name) => existsSync(join(folder, name)))) return join(folder, NAME);
  return join(own, NAME);
}

/** Every baseline that speaks for one of a project's files, whether it exists or not. */
export function baselinePathsFor(fileNames: readonly string[], configPath: string): string[] {
  const own = fileNames.filter((name) => !name.includes("/node_modules/"));
  const onePerFolder = new Map([configPath, ...own].map((name) => [dirname(name), name]));
  return [...new Set([...onePerFolder.values()].map((name) => baselinePathFor(name, configPath)))];
}

export function keyIn(baselinePath: string, fileName: string): string {
  return relative(dirname(baselinePath), fileName).replaceAll(sep, "/").normalize();
}

function mapOf<Value>(
  value: unknown,
  place: string,
  read: (item: unknown, place: string) => Value,
): Map<string, Value> {
  if (!isRecord(value)) throw new Error(`${place} must be an object`);
  return new Map(Object.entries(value).map(([key, item]) => [key, read(item, `${place}[${JSON.stringify(key)}]`)]));
}

function countOf(value: unknown, place: string): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= 0) return value;
  throw new Error(`${place} must be a whole number`);
}

function load(path: string): Baseline {
  const broken = (what: string, remedy: string): Baseline => ({
    files: new Map(),
    fault: { message: `The baseline ${path} ${what}.`, remedy },
  });
  try {
    const text = readText(path);
    const marker = text.split("\n").findIndex((line) => /^(?:<{7}|={7}|>{7})/.test(line));
    if (marker >= 0)
      return broken(`has merge markers, from line ${marker + 1}`, `Keep either side, and then run ${UPDATE}.`);
    const stored: unknown = JSON.parse(text);
    const { version, files } = isRecord(stored) ? stored : {};
    if (typeof version === "number" && version > VERSION)
      return broken(`is of version ${version}, and this loose-ends reads version ${VERSION}`, "Upgrade loose-ends.");
    if (version !== VERSION) throw new Error(`"version" must be ${VERSION}`);
    return {
      files: mapOf(files, "files", (rules, at) => mapOf(rules, at, (it, within) => mapOf(it, within, countOf))),
    };
  } catch (error) {
    return broken(`cannot be read: ${messageOf(error)}`, `Restore it, or delete it and run ${UPDATE}.`);
  }
}

const NONE: Baseline = { files: new Map() };
const loaded = new Map<string, { stamp: string; baseline: Baseline }>();

/** Kept until the file changes, so that no host needs to say when. */
export function readBaseline(path: string): Baseline {
  const stats = existsSync(path) && statSync(path);
  if (!stats) return NONE;
  const stamp = [stats.size, stats.mtimeMs, stats.ctimeMs].join();
  const known = loaded.get(path);
  const baseline = known?.stamp === stamp ? known.baseline : load(path);
  loaded.set(path, { stamp, baseline });
  return baseline;
}

function sorted<Value>(map: ReadonlyMap<string, Value>, write: (value: Value) => unknown): object {
  const entries = [...map].sort(([one], [other]) => (one < other ? -1 : 1));
  return Object.fromEntries(entries.map(([key, value]) => [key, write(value)]));
}

/** Sorted, with one entry on a line and no totals, so that changes to different files merge. */
export function printBaseline({ files }: Baseline): string {
  const stored = sorted(files, (rules) => sorted(rules, (counts) => sorted(counts, (count) => count)));
  return `${JSON.stringify({ version: VERSION, files: stored }, undefined, 2)}\n`;
}
