// Lines of the user's code, with places marked in them, and a fix as a diff.
import { printable } from "../../../reports/finding";
import { append } from "../../../syntax/memo";
import { lineAt, type Span, type TextEdit } from "../../../syntax/typescript";
import { withEdits } from "../../source/edits";
import { cellsOf, fitting, textOf, widthOf, widthOfCells, wrap, type Cell } from "./columns";
import type { Role, Style } from "./style";

export interface Label extends Span {
  message: string;
  role: Role;
  /** The character that underlines it. */
  mark: string;
}

/** A text, and how to draw lines of it. */
export interface Framed {
  text: string;
  starts: number[];
  style: Style;
  /** The columns that the longest line number takes. */
  digits: number;
}

const CUT = "…";
/** How much stays in sight before a mark, where a line has to be cut. */
const LEAD = 20;

function textOfLine({ text, starts }: Framed, line: number): string {
  return text.slice(starts[line], starts[line + 1]).trimEnd();
}

function gutter({ style, digits }: Framed, line?: number, sign = "|"): string {
  return style.paint("gutter", `${String(line === undefined ? "" : line + 1).padStart(digits + 1)} ${sign}`);
}

function roomOf({ style, digits }: Framed): number {
  return style.width - digits - " 1 | ".length + 1;
}

/** The part of a line that fits and has the offset `focus` in it. */
function windowOn(line: string, focus: number, room: number): Cell[] {
  // A minified line may have millions of characters.
  const from = Math.max(focus - 4 * room, 0);
  const cells = cellsOf(line.slice(from, focus + 8 * room)).map((cell) => ({ ...cell, offset: cell.offset + from }));
  const before = cells.filter(({ offset }) => offset < focus);
  const isInSight = from === 0 && (widthOfCells(cells) <= room || widthOfCells(before) <= room - LEAD);
  const lead = isInSight ? before : fitting(before.toReversed(), Math.min(LEAD, room >> 2));
  const rest = cells.slice(before.length - lead.length);
  const opened = isInSight ? rest : [{ offset: -1, shown: CUT, width: 1 }, ...rest];
  return widthOfCells(opened) <= room
    ? opened
    : [...fitting(opened, room - 1), { offset: Infinity, shown: CUT, width: 1 }];
}

function underline(
  framed: Framed,
  cells: Cell[],
  lineStart: number,
  { start, end, message, role, mark }: Label,
): string[] {
  const { style } = framed;
  const room = roomOf(framed);
  const indent = widthOfCells(cells.filter(({ offset }) => offset + lineStart < start));
  const marked = cells.filter(({ offset }) => offset + lineStart >= start && offset + lineStart < end);
  const marks = mark.repeat(Math.max(widthOfCells(marked), 1));
  const row = (column: number, text: string): string =>
    `${gutter(framed)} ${" ".repeat(column)}${style.paint(role, text)}`;
  if (indent + marks.length + 1 + widthOf(message) <= room || message === "")
    return [row(indent, `${marks} ${printable(message)}`.trimEnd())];
  const column = Math.max(Math.min(indent, room - widthOf(message)), 0);
  return [row(indent, marks), ...wrap(message, room - column).map((text) => row(column, text))];
}

/** A line with its labels. A label that is out of sight in a long line gets another view of it. */
function drawLine(framed: Framed, line: number, labels: Label[]): string[] {
  const lineStart = framed.starts[line] ?? 0;
  const cells = windowOn(textOfLine(framed, line), (labels[0]?.start ?? lineStart) - lineStart, roomOf(framed));
  const isCut = cells.at(-1)?.offset === Infinity;
  const seen = labels.filter(
    ({ start }, index) => index === 0 || !isCut || start - lineStart <= (cells.at(-2)?.offset ?? 0),
  );
  return [
    `${gutter(framed, line)} ${textOf(cells)}`.trimEnd(),
    ...seen.flatMap((label) => underline(framed, cells, lineStart, label)),
    ...(seen.length < labels.length ? drawLine(framed, line, labels.slice(seen.length)) : []),
  ];
}

export function drawFrame(framed: Framed, labels: Label[]): string[] {
  const byLine = new Map<number, Label[]>();
  for (const label of labels.toSorted((one, other) => one.start - other.start))
    append(byLine, lineAt(framed.starts, label.start), label);
  let last: number | undefined;
  const rows = [...byLine].flatMap(([line, inLine]) => {
    const skipped = line - (last ?? line - 1) - 1;
    last = line;
    const gap =
      skipped === 1
        ? drawLine(framed, line - 1, [])
        : skipped > 1
          ? [framed.style.paint("gutter", "...".padStart(framed.digits + 2))]
          : [];
    return [...gap, ...drawLine(framed, line, inLine)];
  });
  return [gutter(framed), ...rows, gutter(framed)];
}

/** The lines that `edits` change, before and after. */
export function drawDiff(framed: Framed, edits: readonly TextEdit[]): string[] {
  const { text, starts, style } = framed;
  const hunks: { first: number; last: number; edits: TextEdit[] }[] = [];
  for (const edit of edits.toSorted((one, other) => one.start - other.start)) {
    const [first, last, hunk] = [lineAt(framed.starts, edit.start), lineAt(framed.starts, edit.end), hunks.at(-1)];
    if (hunk && first <= hunk.last) Object.assign(hunk, { last, edits: [...hunk.edits, edit] });
    else hunks.push({ first, last, edits: [edit] });
  }
  return hunks.flatMap(({ first, last, edits: inHunk }) => {
    const from = starts[first] ?? 0;
    const old = text.slice(from, starts[last + 1]);
    const edited = withEdits(
      old,
      inHunk.map((it) => ({ ...it, start: it.start - from, end: it.end - from })),
    );
    const [before = [], after = []] = [old, edited].map((it) =>
      it
        .trimEnd()
        .split(/\r\n|[\n\r\u2028\u2029]/)
        .map((line) => line.trimEnd()),
    );
    const row = (line: string, index: number, sign: string, role: Role): string => {
      const focus = index === 0 ? Math.min((inHunk[0]?.start ?? from) - from, line.length) : 0;
      const shown = `${sign} ${textOf(windowOn(line, focus, roomOf(framed)))}`;
      return gutter(framed, first + index, "") + style.paint(role, shown);
    };
    const removed = before.flatMap((line, index) =>
      after.includes(line) || line === "" ? [] : row(line, index, "-", "removed"),
    );
    // A line that stays shows where the new ones go.
    const rest = after.flatMap((line, index) => {
      if (!before.includes(line)) return line === "" ? [] : row(line, index, "+", "added");
      return removed.length === 0 ? row(line, index, "|", "gutter") : [];
    });
    return [...removed, ...rest];
  });
}
