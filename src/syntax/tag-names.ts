import { matchesIn } from "./scan";
import { isWithinEdits, normalize } from "./spelling";
import type { Span } from "./typescript";

const GUARD_NAMES = ["scopeExit", "scopeSuccess", "scopeFailure"] as const;
export type GuardName = (typeof GUARD_NAMES)[number];

/** Every tag, with the line that the editor shows for it. */
export const TAGS = {
  scopeExit: "Runs the next statement when the enclosing block is left, in whatever way.",
  scopeSuccess: "Runs the next statement when the enclosing block is left without a throw.",
  scopeFailure: "Runs the next statement when the enclosing block is left by a throw or a rejected await.",
  mustUse: "The result of this function, or any result of this type, must be used.",
  mustUseAll: "The result of every function and method in here must be used.",
  mayDiscard: "This result may be dropped, whatever mark would reach it.",
  mayDiscardAll: "The result of every function and method in here may be dropped.",
  mustConsume: "Whoever gets this value calls one of the named methods on every path, or hands the value on.",
  consumes: "This function must finish the named parameter, or hand it on.",
  writeOnly: "This method only writes to its object, or this function only writes to the named parameter.",
  mustStop: "What this starts goes on until the named method is called, or else the function that it returns.",
  runsAtSetUp: "This hook runs the named parameter as a set-up, and the function which that returns as its tear-down.",
  runsAtTearDown:
    "This hook runs the named parameter when its caller ends, or this method ends the life of its object.",
};
export type TagName = keyof typeof TAGS;

export const LIFETIME_TAGS: readonly TagName[] = ["mustStop", "runsAtSetUp", "runsAtTearDown"];

export const MARKERS_MODULE = "loose-ends/markers";

const SPELLINGS = new Map<string, TagName>([
  // `Object.keys` forgets the type of the keys.
  ...(Object.keys(TAGS) as TagName[]).map((name) => [normalize(name), name] as const),
  ["nodiscard", "mustUse"],
  ["checkreturnvalue", "mustUse"],
  ["canignorereturnvalue", "mayDiscard"],
]);

export function spellingsOf(name: TagName): string[] {
  return [...SPELLINGS].flatMap(([spelling, meant]) => (meant === name ? [spelling] : []));
}

/** Guesses at a name that are too far from it to count as slips of the finger. */
const GUESSES = new Map<string, TagName>([
  ["scopefail", "scopeFailure"],
  ["scopefails", "scopeFailure"],
  ["scopefailed", "scopeFailure"],
  ["scopeerror", "scopeFailure"],
  ["scopesucceed", "scopeSuccess"],
  ["scopesucceeded", "scopeSuccess"],
  ["scopeexited", "scopeExit"],
  ["mustbeused", "mustUse"],
  // As D spells them.
  ...GUARD_NAMES.map((name) => [`scope(${normalize(name).slice("scope".length)})`, name] as const),
  ...GUARD_NAMES.map((name) => [`on${normalize(name)}`, name] as const),
]);

export interface Spelling {
  name: TagName;
  misspelt: boolean;
}

export function isGuardName(name: string): name is GuardName {
  return GUARD_NAMES.some((guard) => guard === name);
}

function findSpelling(word: string): Spelling | undefined {
  const plain = normalize(word);
  const exact = SPELLINGS.get(plain);
  if (exact) return { name: exact, misspelt: false };
  if (plain.length < 6) return undefined;
  const guessed = GUESSES.get(plain);
  if (guessed) return { name: guessed, misspelt: true };
  // `@scope(edit)` is another tool's tag, however close it is to ours.
  if (plain.includes("(")) return undefined;
  for (const budget of [1, 2])
    for (const [spelling, name] of SPELLINGS)
      if ((budget === 1 || spelling.length > 9) && isWithinEdits(plain, spelling, budget))
        return { name, misspelt: true };
  return undefined;
}

const MAX_REMEMBERED = 2000;
const remembered = new Map<string, Spelling | undefined>();

/** The tag that `word` names or nearly names; nothing for another tool's tag. The same few words come again and again. */
export function readSpelling(word: string): Spelling | undefined {
  if (remembered.size > MAX_REMEMBERED) remembered.clear();
  if (!remembered.has(word)) remembered.set(word, findSpelling(word));
  return remembered.get(word);
}

const TAG = /@(?:[Ss][Cc][Oo][Pp][Ee]\(\w+\)|[A-Za-z_][\w-]{5,})/y;
const LABEL = /\b([Ss][Cc]\w{6,13})\s*(?::|\/[*/])/g;

/** Matches every text that `mayHoldGuards`, and some more. */
export const GUARD_CANDIDATE = `${TAG.source}|${LABEL.source}|${MARKERS_MODULE}`;

/** Each `@word` in the text that is a tag of ours, or nearly one, in a comment or not. */
export function spellingsIn(text: string): (Spelling & Span)[] {
  const spellings: (Spelling & Span)[] = [];
  for (const { at, written } of matchesIn(text, "@", TAG)) {
    const spelling = readSpelling(written.slice(1));
    if (spelling) spellings.push({ ...spelling, start: at, end: at + written.length });
  }
  return spellings;
}

/** Each word in the text that would be a guard's label, if it is code. */
export function guardLabelsIn(text: string): Span[] {
  LABEL.lastIndex = 0;
  return [...text.matchAll(LABEL)].flatMap(({ index, 1: word = "" }) => {
    const { name = "", misspelt = false } = readSpelling(word) ?? {};
    return isGuardName(name) && !misspelt ? [{ start: index, end: index + word.length }] : [];
  });
}

/** A scan that needs no compiler. When it is false, the text holds no guard and no misspelt one. */
export function mayHoldGuards(text: string, spellings = spellingsIn(text)): boolean {
  if (spellings.some(({ name }) => isGuardName(name)) || text.includes(MARKERS_MODULE)) return true;
  LABEL.lastIndex = 0;
  for (let label = LABEL.exec(text); label; label = LABEL.exec(text))
    if (isGuardName(readSpelling(label[1] ?? "")?.name ?? "")) return true;
  return false;
}
