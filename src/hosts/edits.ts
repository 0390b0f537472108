import type { Fix } from "../reports/finding";
import type { TextEdit } from "../syntax/typescript";

/** The edits of as many of `fixes` as do not touch each other, in source order. Equal fixes count once. */
export function mergeFixes(fixes: Fix[]): TextEdit[] {
  const taken: TextEdit[] = [];
  const seen = new Set<string>();
  for (const { id, edits } of fixes) {
    const key = JSON.stringify(edits);
    // Ignore comments for one line stack; any other two insertions at one place may not mean the same together.
    const touches = (edit: TextEdit): boolean =>
      id !== "ignore" && taken.some((other) => edit.start <= other.end && other.start <= edit.end);
    if (!seen.has(key) && !edits.some(touches)) taken.push(...edits);
    seen.add(key);
  }
  return taken.sort((one, other) => one.start - other.start);
}

/** `edits` are in order. */
export function withEdits(text: string, edits: readonly TextEdit[]): string {
  return edits.reduceRight((rest, { start, end, text: put }) => rest.slice(0, start) + put + rest.slice(end), text);
}
