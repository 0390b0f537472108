/**
 * The matches of `sticky` that begin with `start`. `indexOf` finds a start whose first character is rare several times
 * sooner than a pattern does.
 */
export function matchesIn(text: string, start: string, sticky: RegExp): { at: number; written: string }[] {
  const matches: { at: number; written: string }[] = [];
  for (let at = text.indexOf(start); at >= 0; at = text.indexOf(start, at + 1)) {
    sticky.lastIndex = at;
    if (sticky.test(text)) matches.push({ at, written: text.slice(at, sticky.lastIndex) });
  }
  return matches;
}
