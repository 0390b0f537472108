import type { Marks } from "../context";

/**
 * A quick test that stands in front of a slower question. It gives false only where that question would find
 * nothing, so that findings are the same without it. The tests run every case both ways.
 */
export function shortcut<Given extends unknown[]>(
  mayFind: (marks: Marks, ...given: Given) => boolean | undefined,
): (marks: Marks, ...given: Given) => boolean {
  return (marks, ...given) => marks.shortcuts === "none" || !!mayFind(marks, ...given);
}
