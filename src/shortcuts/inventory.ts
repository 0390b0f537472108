// Which kinds of mark the program may hold at all, by a scan of its text. Most programs hold few.
import { presetsOf } from "../marks/entries";
import type { Marks } from "../marks/marks";
import { isMarkersFile } from "../marks/origins";
import { byLastNameOf } from "../marks/specifiers";
import { perFile } from "../syntax/memo";
import { readSpelling, spellingsOf, type TagName } from "../syntax/tag-names";
import { isLib } from "../types/calls";
import { oncePerProgram } from "../types/checking";
import { shortcut } from "./shortcut";

const HINTED: TagName[] = ["mustUse", "mustConsume", "consumes", "writeOnly"];
const HINT = new RegExp(
  `@(?:${HINTED.flatMap(spellingsOf)
    .map((word) => word.replace(/\B/g, "[-_]*"))
    .join("|")})`,
  "gi",
);

const hintsOf = perFile((_, { text }): (TagName | "MustUse")[] => {
  const tags = [...text.matchAll(HINT)].flatMap(([word]) => readSpelling(word.slice(1))?.name ?? []);
  return text.includes("MustUse") ? [...new Set(tags), "mustUse", "MustUse"] : [...new Set(tags)];
});

const hintsIn = oncePerProgram((marks: Marks) => {
  // The declaration of `MustUse` marks nothing until another file names it.
  const files = marks.program
    .getSourceFiles()
    .filter((file) => !isLib(marks, file) && !isMarkersFile(marks, file.fileName));
  return new Set(files.flatMap((file) => hintsOf(marks.ts, file)));
});

/** Whether a tag, or the type `MustUse`, may be written anywhere. */
export const mayHold = shortcut((marks, hint: TagName | "MustUse") => hintsIn(marks).has(hint));

function hasOwnResultMarks(marks: Marks): boolean {
  return marks.options.mustUse.length > 0 || hintsIn(marks).has("mustUse");
}

/** Any must-use mark but those on built-ins. */
export const mayHaveResultMarks = shortcut(
  oncePerProgram(
    (marks: Marks) => hasOwnResultMarks(marks) || presetsOf(marks.options).mustUse.some(({ from }) => from !== "lib"),
  ),
);

/** Whether a property of this name may be marked, or override one that is. */
export const mayMarkProperty = shortcut(
  (marks, name: string) => hasOwnResultMarks(marks) || byLastNameOf(presetsOf(marks.options).mustUse).has(name),
);

export const mayHaveDuties = shortcut((marks) => {
  const { options } = marks;
  return options.mustConsume.length + presetsOf(options).mustConsume.length > 0 || hintsIn(marks).has("mustConsume");
});
