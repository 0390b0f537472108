import { existsSync, realpathSync } from "node:fs";
import { resolve, sep } from "node:path";
import { memoize } from "../../../syntax/memo";

const findRealPath = memoize((path: string) => (existsSync(path) ? realpathSync.native(path) : undefined));

export const realPathOf = (path: string): string => findRealPath(path) ?? resolve(path);

export const isWithin = (outer: string, path: string): boolean => path === outer || path.startsWith(outer + sep);

/** The user and the tsconfig may reach one file by different links. */
export function isAmong(paths: string[] | undefined, fileName: string): boolean {
  const path = resolve(fileName);
  return !paths || paths.some((it) => isWithin(it, path) || isWithin(realPathOf(it), realPathOf(path)));
}
