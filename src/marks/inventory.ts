import type ts from "typescript";
import { lazy, perFile } from "../syntax/memo";
import type { Project } from "./project";
import { presetEntries } from "./verdicts";

/** Which kinds of mark the program may hold at all. Most programs hold few, and then most questions need no checker. */
export interface Inventory {
  /** Any must-use mark but those of the `javascript` preset. */
  hasResultMarks(): boolean;
  /** `MustUse<T>`. */
  hasPositionMarks(): boolean;
  hasDuties(): boolean;
  hasConsumers(): boolean;
  hasWriteOnly(): boolean;
}

const HINT = /@(?:must[-_]*(use|consume)|no[-_]*discard|check[-_]*return|(write(?=[-_]*only)|consumes))/gi;

const hintsOf = perFile((_, file) => {
  const hints = new Set<string>();
  for (const [, must, other] of file.text.matchAll(HINT)) hints.add((must ?? other ?? "use").toLowerCase());
  // The declaration of `MustUse` marks nothing until another file names it.
  if (hints.has("use") && file.text.includes("interface MustUseBrand")) return new Set<string>();
  return file.text.includes("MustUse") ? hints.add("use").add("position") : hints;
});

export function createInventory(project: Project): Inventory {
  const { ts, program, options } = project;
  const hints = lazy(() => {
    const isScanned = (file: ts.SourceFile): boolean => !program.isSourceFileDefaultLibrary(file);
    return new Set(program.getSourceFiles().flatMap((file) => (isScanned(file) ? [...hintsOf(ts, file)] : [])));
  });
  const isConfigured =
    options.mustUse.length > 0 || presetEntries(project, "mustUse").some(({ from }) => from !== "lib");
  const hasConfiguredDuties = options.mustConsume.length + presetEntries(project, "mustConsume").length > 0;
  return {
    hasResultMarks: () => isConfigured || hints().has("use"),
    hasPositionMarks: () => hints().has("position"),
    hasDuties: () => hasConfiguredDuties || hints().has("consume"),
    hasConsumers: () => hints().has("consumes"),
    hasWriteOnly: () => hints().has("write"),
  };
}
