// Which marks a file may hold, by a scan of its text. It runs over every library, so it must be quick.
import { perFile } from "./memo";
import { readSpelling, spellingsOf, type TagName } from "./tag-names";
import { isLibName } from "./typescript";

/** A tag, the type `MustUse`, or one of the symbols of `using`. */
export type Hint = TagName | "MustUse" | "disposer";

const HINTED: TagName[] = ["mustUse", "mustConsume", "consumes", "writeOnly"];
const WORDS = HINTED.flatMap(spellingsOf).map((word) => word.replace(/\B/g, "[-_]*"));
const TAG = new RegExp(`@(?:${WORDS.join("|")})`, "iy");
const MUST_USE = /(?<=Must)Use/y;
const DISPOSER = /Symbol\s*\.\s*(?:asyncD|d)ispose/y;

/** `indexOf` finds a start whose first character is rare several times sooner than a pattern does. */
function matchesIn(text: string, start: string, sticky: RegExp): string[] {
  const matches: string[] = [];
  for (let at = text.indexOf(start); at >= 0; at = text.indexOf(start, at + 1)) {
    sticky.lastIndex = at;
    if (sticky.test(text)) matches.push(text.slice(at, sticky.lastIndex));
  }
  return matches;
}

export const hintsOf = perFile((_, file): Hint[] => {
  const text = isLibName(file) ? "" : file.text;
  const hints: Hint[] = matchesIn(text, "@", TAG).flatMap((tag) => readSpelling(tag.slice(1))?.name ?? []);
  if (matchesIn(text, "Use", MUST_USE).length > 0) hints.push("mustUse", "MustUse");
  if (matchesIn(text, "Symbol", DISPOSER).length > 0) hints.push("disposer");
  return hints.length > 1 ? [...new Set(hints)] : hints;
});
