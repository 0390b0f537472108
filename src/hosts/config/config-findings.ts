import { existsSync } from "node:fs";
import { dirname, isAbsolute, resolve } from "node:path";
import { findNodeAtLocation, getNodeValue, parseTree } from "jsonc-parser";
import { isOurEntry, type Options } from "../../options/options";
import type { Problem } from "../../options/shape";
import type { Finding } from "../../reports/finding";
import { badOption } from "../../rules/bad-option";
import { toFinding } from "../../rules/rule";
import type { Span } from "../../syntax/typescript";
import type { Config } from "../backend/backend";
import { readSettings } from "./read-settings";

function pathsToNothing({ mustUse, mayDiscard, mustConsume }: Options, folder: string): Problem[] {
  return Object.entries({ mustUse, mayDiscard, mustConsume }).flatMap(([key, entries]) =>
    entries.flatMap(({ path }, index) =>
      path === undefined || existsSync(resolve(folder, path))
        ? []
        : {
            path: [key, index, "path"],
            message: `The path "${path}" in "${key}" names no file, so this entry does nothing.`,
            remedy: isAbsolute(path)
              ? "It starts from the folder of the file that holds it."
              : "It starts from the folder of the tsconfig.",
          },
    ),
  );
}

/** The deepest value on the way to a problem; the file's start when the entry is inherited. */
function spanInConfig(text: string, { path }: Problem): Span {
  const root = parseTree(text, [], { allowTrailingComma: true });
  const plugins = root && findNodeAtLocation(root, ["compilerOptions", "plugins"]);
  const entry = plugins?.children?.find((it) => isOurEntry(getNodeValue(it)));
  const value = entry && path.reduce((node, key) => findNodeAtLocation(node, [key]) ?? node, entry);
  const node = value?.parent?.type === "property" ? value.parent : value;
  return node ? { start: node.offset, end: node.offset + node.length } : { start: 0, end: 0 };
}

/** What is wrong with the plugin entry of a tsconfig whose text is `text`. */
export function findingsInConfig({ entry, path }: Pick<Config, "entry" | "path">, text: string): Finding[] {
  const { options, problems } = readSettings(entry, path);
  const finding = (severity: Finding["severity"], problem: Problem): Finding =>
    toFinding(badOption, severity, path, { ...spanInConfig(text, problem), ...problem });
  return [
    ...problems.map((it) => finding("error", it)),
    ...pathsToNothing(options, dirname(path)).map((it) => finding("warning", it)),
  ];
}
