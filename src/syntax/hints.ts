// Which marks a file may hold, by a scan of its text. It runs over every library, so it must be quick.
import { perFile } from "./memo";
import { matchesIn } from "./scan";
import { LIFETIME_TAGS, readSpelling, spellingsOf, type TagName } from "./tag-names";
import { isLibName } from "./typescript";

const HINTED: TagName[] = ["mustUse", "mustConsume", "consumes", "writeOnly", ...LIFETIME_TAGS];
const WORDS = HINTED.flatMap(spellingsOf).map((word) => word.replace(/\B/g, "[-_]*"));
const TAG = new RegExp(`@(?:${WORDS.join("|")})`, "iy");
const MUST_USE = /(?<=Must)Use/y;
const DISPOSER = /Symbol\s*\.\s*(?:asyncD|d)ispose/y;

export const hintsOf = perFile((_, file): TagName[] => {
  const tags = isLibName(file) ? [] : matchesIn(file.text, "@", TAG);
  return tags.length === 0
    ? []
    : [...new Set(tags.flatMap(({ written }) => readSpelling(written.slice(1))?.name ?? []))];
});

export const mayNameMustUse = perFile(
  (_, file) => !isLibName(file) && matchesIn(file.text, "Use", MUST_USE).length > 0,
);

/** Whether it may name one of the symbols of `using`. */
export const mayNameDisposer = perFile((_, { text }) => matchesIn(text, "Symbol", DISPOSER).length > 0);
