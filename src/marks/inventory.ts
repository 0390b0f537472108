// Which kinds of mark the program may hold at all. Most programs hold few, and then most questions need no checker.
import { perFile } from "../syntax/memo";
import { oncePerProgram } from "../types/checking";
import { presetsOf } from "./entries";
import type { Marks } from "./marks";
import { byLastNameOf } from "./specifiers";

const HINT =
  /@(?:must[-_]*(use|consume)|no[-_]*discard|check[-_]*return|(write(?=[-_]*only)|consumes)|may[-_]*(discard)|can[-_]*(ignore))/gi;

const hintsOf = perFile((_, file) => {
  const hints = new Set<string>();
  for (const [, must, other, discard, ignore] of file.text.matchAll(HINT))
    hints.add((must ?? other ?? ((discard ?? ignore) ? "discard" : "use")).toLowerCase());
  // The declaration of `MustUse` marks nothing until another file names it.
  if (hints.has("use") && file.text.includes("interface MustUseBrand")) return [];
  return [...(file.text.includes("MustUse") ? hints.add("use").add("position") : hints)];
});

const hintsIn = oncePerProgram(({ ts, program }: Marks) => {
  const files = program.getSourceFiles().filter((file) => !program.isSourceFileDefaultLibrary(file));
  return new Set(files.flatMap((file) => hintsOf(ts, file)));
});

/** Any must-use mark but those of the `javascript` preset. */
export const hasResultMarks = oncePerProgram(
  (marks: Marks) =>
    marks.options.mustUse.length > 0 ||
    presetsOf(marks.options).mustUse.some(({ from }) => from !== "lib") ||
    hintsIn(marks).has("use"),
);

/** Whether a member of this name may be marked, or override one that is. */
export function mayMarkName(marks: Marks, name: string): boolean {
  const { options } = marks;
  const { mustUse, mayDiscard } = presetsOf(options);
  return (
    options.mustUse.length + options.mayDiscard.length > 0 ||
    hintsIn(marks).has("use") ||
    hintsIn(marks).has("discard") ||
    byLastNameOf(mustUse).has(name) ||
    byLastNameOf(mayDiscard).has(name)
  );
}

export function hasDuties(marks: Marks): boolean {
  const { options } = marks;
  return options.mustConsume.length + presetsOf(options).mustConsume.length > 0 || hintsIn(marks).has("consume");
}

export function mayHold(marks: Marks, hint: "position" | "consumes" | "write"): boolean {
  return hintsIn(marks).has(hint);
}
