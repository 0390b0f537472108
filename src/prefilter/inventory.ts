// Which kinds of mark the program may hold at all, by a scan of its text. Most programs hold few.
import type ts from "typescript";
import { oncePerMarkIndex, type ProgramContext } from "../context";
import type { UseSpecifier } from "../options/specifier";
import { configuredIn, presetsIn } from "../specs/entries";
import { filesByHint, isMarkersFile } from "../specs/origins";
import { mayNameMustUse } from "../syntax/hints";
import type { TagName } from "../syntax/tag-names";
import { shortcut } from "./shortcut";

type Hint = TagName | "MustUse";

const hintsIn = oncePerMarkIndex((context: ProgramContext) => {
  // The declaration of `MustUse` marks nothing until another file names it.
  const isUse = ({ fileName }: ts.SourceFile): boolean => !isMarkersFile(context, fileName);
  const hints = new Set<Hint>([...filesByHint(context)].flatMap(([hint, files]) => (files.some(isUse) ? [hint] : [])));
  const files = context.program.getSourceFiles();
  const namesType = !files.every(isUse) && files.some((file) => isUse(file) && mayNameMustUse(context.ts, file));
  return namesType ? hints.add("mustUse").add("MustUse") : hints;
});

/** Whether a tag or the type `MustUse` may be written anywhere. */
export const mayHold = shortcut((context, hint: Hint) => hintsIn(context).has(hint));

export function hasOwnResultMarks(context: ProgramContext): boolean {
  return context.options.mustUse.length > 0 || hintsIn(context).has("mustUse");
}

/** Any must-use mark but those that a preset puts on a function. */
export const mayHaveResultMarks = shortcut(
  oncePerMarkIndex(
    (context: ProgramContext) =>
      hasOwnResultMarks(context) || presetsIn(context).mustUse.some(({ marksOnly }) => marksOnly !== "functions"),
  ),
);

const keysOfEntries = oncePerMarkIndex(
  (context) =>
    new Set(
      [configuredIn(context), presetsIn(context)].flatMap(({ mustUse }) =>
        mustUse.flatMap((entry) => Object.entries(entry).flatMap(([key, value]) => (value ? key : []))),
      ),
    ),
);

/** Whether some entry has this key. */
export const mayHaveEntryWith = shortcut((context, key: keyof UseSpecifier) => keysOfEntries(context).has(key));
