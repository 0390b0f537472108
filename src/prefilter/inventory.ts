// Which kinds of mark the program may hold at all, by a scan of its text. Most programs hold few.
import type ts from "typescript";
import { oncePerLayout, type Marks } from "../context";
import type { UseSpecifier } from "../options/specifier";
import { configuredIn, presetsIn } from "../specs/entries";
import { filesByHint, isMarkersFile } from "../specs/origins";
import { byLastNameOf } from "../specs/specifiers";
import { mayNameMustUse } from "../syntax/hints";
import type { TagName } from "../syntax/tag-names";
import { shortcut } from "./shortcut";

type Hint = TagName | "MustUse";

const hintsIn = oncePerLayout((marks: Marks) => {
  // The declaration of `MustUse` marks nothing until another file names it.
  const isUse = ({ fileName }: ts.SourceFile): boolean => !isMarkersFile(marks, fileName);
  const hints = new Set<Hint>([...filesByHint(marks)].flatMap(([hint, files]) => (files.some(isUse) ? [hint] : [])));
  const files = marks.program.getSourceFiles();
  const namesType = !files.every(isUse) && files.some((file) => isUse(file) && mayNameMustUse(marks.ts, file));
  return namesType ? hints.add("mustUse").add("MustUse") : hints;
});

/** Whether a tag or the type `MustUse` may be written anywhere. */
export const mayHold = shortcut((marks, hint: Hint) => hintsIn(marks).has(hint));

export function hasOwnResultMarks(marks: Marks): boolean {
  return marks.options.mustUse.length > 0 || hintsIn(marks).has("mustUse");
}

/** Any must-use mark but those that a preset puts on a function. */
export const mayHaveResultMarks = shortcut(
  oncePerLayout(
    (marks: Marks) =>
      hasOwnResultMarks(marks) || presetsIn(marks).mustUse.some(({ marksOnly }) => marksOnly !== "functions"),
  ),
);

/** Whether a type alias may be marked. */
export const mayMarkAliases = shortcut(
  oncePerLayout((marks) => hasOwnResultMarks(marks) || presetsIn(marks).mustUse.some(({ marksOnly }) => !marksOnly)),
);

/** Whether a property of this name may be marked, or override one that is. */
export const mayMarkProperty = shortcut(
  (marks, name: string) => hasOwnResultMarks(marks) || byLastNameOf(presetsIn(marks).mustUse).has(name),
);

const keysOfEntries = oncePerLayout(
  (marks) =>
    new Set(
      [configuredIn(marks), presetsIn(marks)].flatMap(({ mustUse }) =>
        mustUse.flatMap((entry) => Object.entries(entry).flatMap(([key, value]) => (value ? key : []))),
      ),
    ),
);

/** Whether some entry has this key. */
export const mayHaveEntryWith = shortcut((marks, key: keyof UseSpecifier) => keysOfEntries(marks).has(key));
