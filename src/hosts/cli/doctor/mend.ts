// Turns off the linters' fixes that break guards, in their own configs.
import { existsSync, writeFileSync } from "node:fs";
import { findNodeAtLocation, parseTree } from "jsonc-parser";
import type { TextEdit } from "../../../syntax/typescript";
import { editFile } from "../../source/files";
import { messageOf, UserError } from "../../failures/user-error";
import { appendTo, toLine } from "../jsonc";
import { shortPath } from "../locate";
import { nested, type Setting } from "./lint-settings";
import { JSON_LINTERS, type JsonLinter } from "./linters";
import { usesOf, type Use } from "./tool";
import type { Workspace } from "./workspaces";

function editsFor(file: string, text: string, { path, value, isAppended }: Setting): TextEdit[] {
  const root = parseTree(text, [], { allowTrailingComma: true });
  const nodes = [root, ...path.map((_, index) => root && findNodeAtLocation(root, path.slice(0, index + 1)))];
  const depth = nodes.findLastIndex(Boolean);
  const node = nodes[depth];
  const [key, ...deeper] = path.slice(depth);
  const added = toLine(nested(deeper, isAppended ? [value] : value));
  if (node?.type === "object" && key !== undefined) return appendTo(text, node, [`${JSON.stringify(key)}: ${added}`]);
  if (node?.type === "array" && key === undefined && isAppended) return appendTo(text, node, [toLine(value)]);
  if (node && (node.type === "null" || (key === undefined && !isAppended && !node.children)))
    return [
      {
        start: node.offset,
        end: node.offset + node.length,
        text: toLine(nested(path.slice(depth), isAppended ? [value] : value)),
      },
    ];
  throw new UserError(`${shortPath(file)} has no place for "${path.join(".")}".`);
}

function mendConfig(linter: JsonLinter, use: Use): string[] {
  const path = use.configPath ?? linter.newConfig(use);
  if (!/\.jsonc?$/.test(path)) return [];
  try {
    const settings = linter.settingsFor(use);
    if (settings.length === 0) return [];
    const isNew = !existsSync(path);
    if (isNew) writeFileSync(path, "{\n}\n", { flag: "wx" });
    for (const setting of settings) {
      const text = use.workspace.ts.sys.readFile(path) ?? "";
      editFile(path, text, editsFor(path, text, setting));
    }
    const rules = [...new Set(settings.map(({ rule }) => rule))].join(", ");
    return [
      `Turned off ${linter.name}'s ${rules} in ${isNew ? "a new " : ""}${shortPath(path)}: such fixes break guards.`,
    ];
  } catch (error) {
    // The tsconfig has its entry by now, and the doctor goes on to say what this config needs.
    return [`Could not set up ${linter.name}. ${messageOf(error)}`];
  }
}

/** Gives a line for each config that it changed, or failed to. */
export function mendLinters(workspaces: Workspace[]): string[] {
  const lines = JSON_LINTERS.flatMap((linter) =>
    workspaces.flatMap((workspace) =>
      // An earlier use may have written the config that a later one reads, so each is looked up in its turn.
      usesOf(linter, workspace).flatMap((_, index) =>
        usesOf(linter, workspace)
          .slice(index, index + 1)
          .flatMap((use) => mendConfig(linter, use)),
      ),
    ),
  );
  return [...new Set(lines)];
}
