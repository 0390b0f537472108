// The way between a source text and the text that was made of it.

/** A run of the output. It is a copy of the source from `source` on, or else our own text for the code at `source`. */
export interface Piece {
  text: string;
  source: number;
  isCopy: boolean;
}

export interface LoweredText {
  code: string;
  /** In the order of the output, each with its offset there. */
  pieces: (Piece & { start: number })[];
}

export function joinPieces(pieces: readonly Piece[]): LoweredText {
  let end = 0;
  return {
    code: pieces.map(({ text }) => text).join(""),
    pieces: pieces.map((piece) => ({ ...piece, start: (end += piece.text.length) - piece.text.length })),
  };
}

/** Where the character at `offset` of the output came from. */
export function sourceOffsetOf({ pieces }: LoweredText, offset: number): { offset: number; isCopy: boolean } {
  let low = 0;
  for (let high = pieces.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if ((pieces[middle]?.start ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  const { source = 0, start = 0, isCopy = false } = pieces[low] ?? {};
  return { offset: isCopy ? source + offset - start : source, isCopy };
}
