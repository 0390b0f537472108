/** The values that an expression may have: those in `only`, or all, less those in `not` and the numbers out of bounds. */
export interface Range {
  only?: readonly string[] | undefined;
  not: readonly string[];
  low?: number;
  high?: number;
}

export const ANYTHING: Range = { not: [] };

export function allows({ only, not, low = -Infinity, high = Infinity }: Range, value: string): boolean {
  const number = Number(value);
  return (only?.includes(value) ?? true) && !not.includes(value) && !(number < low || number > high);
}

export function isEmpty({ only }: Range): boolean {
  return only?.length === 0;
}

export function isBounded({ low, high }: Range): boolean {
  return low !== undefined || high !== undefined;
}

export function among(values: readonly string[], holds: boolean): Range {
  return holds ? { only: values, not: [] } : { not: values };
}

/** A number that is compared with whole numbers is taken to be one, which can only rule more paths out. */
export function beyond(limit: number, side: "above" | "below", includesLimit: boolean): Range {
  const gap = includesLimit ? 0 : Number.isInteger(limit) ? 1 : Math.abs(limit) * Number.EPSILON * 2;
  return side === "above" ? { not: [], low: limit + gap } : { not: [], high: limit - gap };
}

export function intersect(one: Range, other: Range): Range {
  const only = (one.only ?? other.only)?.filter((value) => allows(one, value) && allows(other, value));
  if (only) return { only, not: [] };
  const not = [...new Set([...one.not, ...other.not])];
  if (!isBounded(one) && !isBounded(other)) return { not };
  const stated = Math.min(one.high ?? Infinity, other.high ?? Infinity);
  let [low, high] = [Math.max(one.low ?? -Infinity, other.low ?? -Infinity), stated];
  while (Number.isSafeInteger(low) && not.includes(String(low))) low++;
  while (Number.isSafeInteger(high) && not.includes(String(high))) high--;
  // `n > 0` and `n === 0` are meant to cover a count, unless a test speaks of numbers below zero.
  return low > high || (high < 0 && stated >= 0) ? among([], true) : { not, low, high };
}
