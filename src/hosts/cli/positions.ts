import { relative, sep } from "node:path";
import { memoize } from "../../syntax/memo";
import { lineAt, lineStartsOf, type Location } from "../../syntax/typescript";
import { locateRepository, shortPath } from "./locate";

/** Lines and columns count from 1, columns in UTF-16 units, and the end is exclusive. */
export interface Located {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export function createLocator(texts: Map<string, string>, nameOf = shortPath): (place: Location) => Located {
  const startsOf = memoize((fileName: string) => lineStartsOf(texts.get(fileName) ?? ""));
  return ({ fileName, start, end }) => {
    const starts = startsOf(fileName) ?? [0];
    const [line = 0, endLine = 0] = [start, end].map((position) => lineAt(starts, position));
    return {
      file: nameOf(fileName),
      line: line + 1,
      column: start - (starts[line] ?? 0) + 1,
      endLine: endLine + 1,
      endColumn: end - (starts[endLine] ?? 0) + 1,
    };
  };
}

/** A CI service reads a path from the root of the repository, wherever the tool ran. */
export function createRepositoryLocator(texts: Map<string, string>): (place: Location) => Located {
  const root = locateRepository();
  return createLocator(texts, (fileName) => relative(root, fileName).replaceAll(sep, "/"));
}
