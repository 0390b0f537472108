export function normalize(name: string): string {
  return name.replace(/[-_]/g, "").toLowerCase();
}

/** Whether at most `budget` insertions, deletions, replacements or swaps turn one word into the other. */
export function isWithinEdits(one: string, other: string, budget: number): boolean {
  if (Math.abs(one.length - other.length) > budget) return false;
  let same = 0;
  while (same < one.length && one[same] === other[same]) same++;
  if (same === one.length || same === other.length) return true;
  if (budget === 0) return false;
  const rest = (inOne: number, inOther: number): boolean =>
    isWithinEdits(one.slice(same + inOne), other.slice(same + inOther), budget - 1);
  const swapped = one[same] === other[same + 1] && one[same + 1] === other[same];
  return rest(1, 1) || rest(1, 0) || rest(0, 1) || (swapped && rest(2, 2));
}

/** The candidate that `word` most likely misspells. */
export function closestTo(word: string, candidates: readonly string[]): string | undefined {
  const budgets = word.length > 5 ? [0, 1, 2] : word.length > 1 ? [0, 1] : [0];
  for (const budget of budgets) {
    const found = candidates.find((candidate) => isWithinEdits(normalize(word), normalize(candidate), budget));
    if (found !== undefined) return found;
  }
  return undefined;
}
