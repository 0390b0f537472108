import type { Fix } from "../../reports/finding";
import type { TextEdit } from "../../syntax/typescript";

/** The edits of as many of `fixes` as do not touch each other, in source order. Equal fixes count once. */
export function mergeFixes(fixes: Fix[]): TextEdit[] {
  const taken: TextEdit[] = [];
  const touched = new Set<number>();
  const seen = new Set<string>();
  for (const { id, edits } of fixes) {
    const key = JSON.stringify(edits);
    const positions = edits.flatMap(({ start, end }) => Array.from({ length: end - start + 1 }, (_, at) => start + at));
    // Ignore comments for one line stack; any other two insertions at one place may not mean the same together.
    if (!seen.has(key) && (id === "ignore" || !positions.some((it) => touched.has(it)))) {
      taken.push(...edits);
      for (const position of positions) touched.add(position);
    }
    seen.add(key);
  }
  return taken.sort((one, other) => one.start - other.start);
}

/** `edits` are in order. */
export function withEdits(text: string, edits: readonly TextEdit[]): string {
  const parts = edits.map((edit, index) => text.slice(edits[index - 1]?.end ?? 0, edit.start) + edit.text);
  return parts.join("") + text.slice(edits.at(-1)?.end ?? 0);
}
