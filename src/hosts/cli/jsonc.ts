import { createScanner, type Node } from "jsonc-parser";
import { insertAt, type TextEdit } from "../../syntax/typescript";

function indentAt(text: string, position: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", position) + 1))?.[0] ?? "";
}

/**
 * Adds `items` at the end of an object or array, in its own layout. The library's `modify` would reformat
 * the lines that it touches, and move a comment away from the value that it follows.
 */
export function appendTo(text: string, container: Node, items: string[]): TextEdit[] {
  const last = container.children?.at(-1);
  const lastEnd = last ? last.offset + last.length : container.offset + 1;
  const close = container.offset + container.length - 1;
  const tail = text.slice(lastEnd, close);
  const scanner = createScanner(tail, true);
  scanner.scan();
  const hasTrailingComma = scanner.getTokenOffset() < tail.length;

  const isOnLines = tail.includes("\n");
  const step = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const indent =
    last && text.slice(container.offset, last.offset).includes("\n")
      ? indentAt(text, last.offset)
      : indentAt(text, container.offset) + step;
  const gap = isOnLines ? (tail.includes("\r\n") ? "\r\n" : "\n") + indent : " ";
  const added = items.map((item) => gap + item).join(",") + (hasTrailingComma ? "," : "");
  const isBare = !last && tail === "";
  const edit = insertAt(
    lastEnd + tail.trimEnd().length,
    !isBare ? added : container.type === "array" ? added.trimStart() : `${added} `,
  );
  return last && !hasTrailingComma ? [insertAt(lastEnd, ","), edit] : [edit];
}

/** JSON on one line, spaced as people write it. */
export function toLine(value: unknown): string {
  return JSON.stringify(value, undefined, 1)
    .replace(/\[\n */g, "[")
    .replace(/\n *\]/g, "]")
    .replace(/\n */g, " ");
}
