// Reads a JSON file of settings, and says where in it a fault lies.
import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { relative } from "node:path";
import type * as Jsonc from "jsonc-parser";
import { isRecord, type Problem } from "../../options/shape";
import { lazy } from "../../syntax/memo";
import { messageOf } from "../failures/user-error";
import { readText } from "../source/files";

/** Loaded on demand, so that a build with no such file does not pay for it. */
const jsonc = lazy(() => createRequire(__filename)("jsonc-parser") as typeof Jsonc);
const LENIENT = { allowTrailingComma: true };

export interface SettingsFile {
  path: string;
  text: string;
  value: Record<string, unknown>;
  /** Why `value` is empty, where the file is no JSON object. */
  fault?: { offset: number; message: string };
}

/** Differs once one of the files is changed, made or removed. */
export function stampOf(paths: readonly string[]): string {
  const stampOfFile = (path: string): string => {
    try {
      const stats = statSync(path, { throwIfNoEntry: false });
      return stats ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
    } catch {
      // Reading it gives the reason.
      return "";
    }
  };
  return paths.map(stampOfFile).join();
}

/** Gives what `read` made of a file until that changes, so that no watching tool needs to say when. */
export function untilChanged<Value>(read: (path: string) => Value): (path: string) => Value {
  const known = new Map<string, { stamp: string; value: Value }>();
  return (path) => {
    const [stamp, last] = [stampOf([path]), known.get(path)];
    const now = last?.stamp === stamp ? last : { stamp, value: read(path) };
    known.set(path, now);
    return now.value;
  };
}

/** Comments and trailing commas are allowed, as in a tsconfig. */
export const readSettingsFile = untilChanged((path): SettingsFile => {
  const broken = (text: string, offset: number, message: string): SettingsFile => ({
    path,
    text,
    value: {},
    fault: { offset, message },
  });
  try {
    const text = readText(path);
    const errors: Jsonc.ParseError[] = [];
    const value: unknown = jsonc().parse(text, errors, LENIENT);
    const [first] = errors;
    if (!first) return isRecord(value) ? { path, text, value } : broken(text, 0, "The file holds no JSON object.");
    const words = jsonc()
      .printParseErrorCode(first.error)
      .replace(/\B[A-Z]/g, " $&");
    return broken(text, first.offset, `This is not valid JSON: ${words.toLowerCase()}.`);
  } catch (error) {
    return broken("", 0, `The file cannot be read: ${messageOf(error)}.`);
  }
});

/** Where the deepest value on the way to `path` starts. */
export function offsetIn({ text }: SettingsFile, path: Problem["path"]): number {
  const root = jsonc().parseTree(text, [], LENIENT);
  const value = root && path.reduce((node, key) => jsonc().findNodeAtLocation(node, [key]) ?? node, root);
  return (value?.parent?.type === "property" ? value.parent : value)?.offset ?? 0;
}

export function shownPath(path: string): string {
  return relative(".", path).replaceAll("\\", "/");
}

/** As `file:line:column`. */
export function placeIn({ path, text }: SettingsFile, offset: number): string {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return `${shownPath(path)}:${lines.length}:${(lines.at(-1) ?? "").length + 1}`;
}
