// The source behind the entry points of a package that may not have been built.
import { existsSync, statSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { parse } from "jsonc-parser";
import { isRecord } from "../../options/shape";
import { readText } from "../source/files";

const CONDITIONS = ["types", "import", "require", "node", "default"];
const EXTENSION = /(?:\.d)?\.[cm]?[jt]sx?$/;
const SOURCE_ENDINGS = [".ts", ".tsx", ".mts", ".cts", "/index.ts", "/index.tsx"];
/** The folders that lie between a package and the outputs that mirror its source. */
const OUTPUT_FOLDERS = /^(?:(?:dist|build|out|lib|esm?|cjs|mjs|commonjs|types?|typings|dts|src)(?:[-_.]\w+)?\/)+/;

function targetsOf(value: unknown, conditions?: string[]): string[] {
  if (typeof value === "string") return [posix.normalize(value)];
  if (Array.isArray(value)) return value.flatMap((it) => targetsOf(it, conditions));
  return Object.entries(isRecord(value) ? value : {}).flatMap(([key, it]) =>
    !conditions || conditions.includes(key) ? targetsOf(it, conditions) : [],
  );
}

/** By subpath, as `exports` would give them. */
function entryPointsOf({ exports, types, typings, main, module }: Record<string, unknown>): [string, unknown][] {
  if (isRecord(exports) && Object.keys(exports).some((key) => key.startsWith("."))) return Object.entries(exports);
  if (exports) return [[".", exports]];
  const folders = ["dist", "lib", "build"].map((it): [string, string] => [`./${it}/*`, `${it}/*`]);
  return [[".", [types, typings, main ?? "index.js", module]], ["./*", "*"], ...folders];
}

/** The `outDir` and `rootDir` of the package's own tsconfig, if it gives the first. */
function layoutOf(folder: string): [output: string, source: string] | undefined {
  const path = join(folder, "tsconfig.json");
  const json: unknown = isFile(path) ? parse(readText(path)) : undefined;
  const { outDir, rootDir = "src" } = isRecord(json) && isRecord(json.compilerOptions) ? json.compilerOptions : {};
  return typeof outDir === "string" && typeof rootDir === "string" ? [posix.join(outDir, "/"), rootDir] : undefined;
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

function sourcesOf(target: string, layout: ReturnType<typeof layoutOf>): string[] {
  const stem = target.replace(EXTENSION, "");
  const inner = stem.replace(OUTPUT_FOLDERS, "");
  const stated = layout && stem.startsWith(layout[0]) ? [posix.join(layout[1], stem.slice(layout[0].length))] : [];
  const stems = [stem, ...stated, ...["src/", "source/", "lib/", ""].map((it) => it + inner)];
  return stems.flatMap((it) => SOURCE_ENDINGS.map((ending) => it + ending));
}

function declarationsOf(target: string): string[] {
  if (/\.[cm]?tsx?$/.test(target)) return [target];
  return EXTENSION.test(target)
    ? [target.replace(/\.([cm]?)jsx?$/, ".d.$1ts")]
    : [`${target}.d.ts`, `${target}/index.d.ts`];
}

/** For each subpath that the compiler would find no types for, the files to read, in the form of its `paths` option. */
export function entrySourcesOf(
  folder: string,
  manifest: Record<string, unknown>,
  isLinked: boolean,
): [string, string[]][] {
  const layout = layoutOf(folder);
  const present = (names: string[]): string[] =>
    [...new Set(names)]
      .map((name) => join(folder, name).replaceAll("\\", "/"))
      .filter((path) => (path.includes("*") ? existsSync(dirname(path.replace(/\*.*/, "x"))) : isFile(path)));
  return entryPointsOf(manifest).flatMap(([subpath, value]): [string, string[]][] => {
    const targets = targetsOf(value).filter((it) => it.split("*").length === subpath.split("*").length);
    if (targets.length === 0 || subpath.split("*").length > 2) return [];
    const built = present(targetsOf(value, CONDITIONS).flatMap(declarationsOf));
    if (isLinked && built.length > 0) return [];
    // A bundler names its output as it likes.
    const usual = subpath === "." ? [...targetsOf(manifest.source), ...sourcesOf("src/index", undefined)] : [];
    const sources = present([...targets.flatMap((it) => sourcesOf(it, layout)), ...usual]);
    const found = [...built, ...sources, ...(isLinked ? [] : present(targets))];
    return found.length > 0 ? [[subpath, found]] : [];
  });
}
