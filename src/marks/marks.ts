import { createCallbacks, type Callbacks } from "../types/callbacks";
import { createDuties, type Duties } from "../duties/duty";
import { createExemptions } from "../results/exemptions";
import { createInventory } from "./inventory";
import type { Project } from "./project";
import { createResults, type ResultParts, type Results } from "../results/why";
import { createOrigins } from "./specifiers";
import type { Checking } from "../types/symbols";
import { createTypeMarks } from "../results/type-marks";
import { createVerdicts } from "./verdicts";

/** Answers "is this marked, and why?" for one program, and remembers the answers. */
export interface Marks extends Checking, ResultParts {
  results: Results;
  duties: Duties;
  callbacks: Callbacks;
}

export function createMarks(project: Project): Marks {
  const checking: Checking = { ts: project.ts, checker: project.program.getTypeChecker() };
  const origins = createOrigins(project);
  const inventory = createInventory(project);
  const verdicts = createVerdicts(project, checking, origins, inventory);
  const types = createTypeMarks(checking, verdicts, inventory);
  const parts: ResultParts = { origins, inventory, verdicts, types, exemptions: createExemptions(checking, origins) };
  return {
    ...checking,
    ...parts,
    results: createResults(project, checking, parts),
    callbacks: createCallbacks(checking),
    duties: createDuties(project, checking, parts),
  };
}
