import { lazy, perFile } from "../syntax/memo";
import { presetsOf } from "./entries";
import type { Project } from "./project";
import { byLastNameOf } from "./specifiers";

/** Which kinds of mark the program may hold at all. Most programs hold few, and then most questions need no checker. */
export interface Inventory {
  /** Any must-use mark but those of the `javascript` preset. */
  hasResultMarks(): boolean;
  /** Whether a member of this name may be marked, or override one that is. */
  mayMarkName(name: string): boolean;
  /** `MustUse<T>`. */
  hasPositionMarks(): boolean;
  hasDuties(): boolean;
  hasConsumers(): boolean;
  hasWriteOnly(): boolean;
}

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

export function createInventory(project: Project): Inventory {
  const { ts, program, options } = project;
  const hints = lazy(() => {
    const all = new Set<string>();
    for (const file of program.getSourceFiles())
      if (!program.isSourceFileDefaultLibrary(file)) for (const hint of hintsOf(ts, file)) all.add(hint);
    return all;
  });
  const isConfigured = options.mustUse.length > 0 || presetsOf(options).mustUse.some(({ from }) => from !== "lib");
  const hasConfiguredDuties = options.mustConsume.length + presetsOf(options).mustConsume.length > 0;
  const hasOwnMarks = lazy(
    () => options.mustUse.length + options.mayDiscard.length > 0 || hints().has("use") || hints().has("discard"),
  );
  const presetNames = [presetsOf(options).mustUse, presetsOf(options).mayDiscard].map(byLastNameOf);
  return {
    hasResultMarks: () => isConfigured || hints().has("use"),
    mayMarkName: (name) => hasOwnMarks() || presetNames.some((names) => names.has(name)),
    hasPositionMarks: () => hints().has("position"),
    hasDuties: () => hasConfiguredDuties || hints().has("consume"),
    hasConsumers: () => hints().has("consumes"),
    hasWriteOnly: () => hints().has("write"),
  };
}
