// Text as a terminal shows it.
import { eastAsianWidth } from "get-east-asian-width";
import { printable } from "../../../reports/finding";
import { lazy } from "../../../syntax/memo";

const TAB = "    ";
const segmenter = lazy(() => new Intl.Segmenter());

/** What a terminal draws as one, with its offset in the text and the columns that it takes. */
export interface Cell {
  offset: number;
  shown: string;
  width: number;
}

function widthOfCluster(cluster: string): number {
  // The patterns below take long to compile.
  if (/^[ -~]$/.test(cluster)) return 1;
  if (/^[\p{Mark}\p{Default_Ignorable_Code_Point}]+$/u.test(cluster)) return 0;
  return /\p{Emoji_Presentation}|\ufe0f/u.test(cluster) ? 2 : eastAsianWidth(cluster.codePointAt(0) ?? 0);
}

/** A control character of the user's is shown as another, and never passed on. */
export function cellsOf(text: string): Cell[] {
  const clusters = /^[\t -~]*$/.test(text)
    ? Array.from(text, (segment, index) => ({ segment, index }))
    : [...segmenter().segment(text)];
  return clusters.map(({ segment, index }) => {
    const shown = segment === "\t" ? TAB : printable(segment);
    return { offset: index, shown, width: segment === "\t" ? TAB.length : widthOfCluster(shown) };
  });
}

export function widthOfCells(cells: readonly Cell[]): number {
  return cells.reduce((sum, { width }) => sum + width, 0);
}

export function widthOf(text: string): number {
  return widthOfCells(cellsOf(text));
}

/** As many of the first cells as fit. */
export function fitting(cells: readonly Cell[], width: number): Cell[] {
  let left = width;
  const count = cells.findIndex((cell) => (left -= cell.width) < 0);
  return count < 0 ? [...cells] : cells.slice(0, Math.max(count, 1));
}

export function textOf(cells: readonly Cell[]): string {
  return cells.map(({ shown }) => shown).join("");
}

/** Lines of at most `width` columns, broken at spaces or beside wide characters. A longer word stays whole. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (let cells = cellsOf(text); cells.length > 0;) {
    const room = fitting(cells, width).length;
    const isBreak = (cell: Cell, index: number): boolean => index > 0 && (cell.shown === " " || cell.width > 1);
    const inRoom = room < cells.length ? cells.slice(0, room + 1).findLastIndex(isBreak) : room;
    const found = inRoom < 0 ? cells.findIndex(isBreak) : inRoom;
    const end = found < 0 ? cells.length : found;
    lines.push(textOf(cells.slice(0, end)));
    cells = cells.slice(cells[end]?.shown === " " ? end + 1 : end);
  }
  return lines;
}
