// Notes on the source that a run did not check, or checked without a tsconfig.
import { dirname } from "node:path";
import { counted } from "../../../reports/words";
import { shortPath } from "../locate";
import type { Survey } from "../survey";
import { listFolder, nearestOf } from "./listing";
import { realPathOf } from "./paths";
import type { Targets } from "./targets";

const MAX_NAMED = 10;

export function listed(names: string[]): string {
  const rest = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : "";
  return names.slice(0, MAX_NAMED).join(", ") + rest;
}

const listedPaths = (paths: Iterable<string>): string => listed([...paths].map((it) => shortPath(it) || ".").sort());

function createIsUnchecked({ checked }: Survey): (path: string) => boolean {
  const seen = new Set([...checked.keys()].map(realPathOf));
  return (path) => !/\.d\.[cm]?ts$/.test(path) && !seen.has(realPathOf(path));
}

/** The projects and packages below `root` that have source which the run did not come to. */
export function noteOnOtherProjects(survey: Survey, root: string): string[] {
  const { folder, configs, packages, sources } = listFolder(dirname(root));
  const folders = new Set([...configs.map((it) => dirname(it)), ...packages]);
  if ([...folders].every((it) => it === folder)) return [];
  const homes = new Set(sources.filter(createIsUnchecked(survey)).map((it) => nearestOf(folders, it) ?? folder));
  const others = [...homes].filter((it) => it !== folder && !survey.projectFolders.has(it));
  if (others.length === 0) return [];
  return [
    `Left out ${counted(others.length, "other project")}: ${listedPaths(others)}. To check everything, add --all.`,
  ];
}

export function notesOnTrees(survey: Survey, { trees }: Targets): string[] {
  if (trees.length === 0) return [];
  const isUnchecked = createIsUnchecked(survey);
  const notes: string[] = [];
  const [{ folder } = { folder: "" }] = trees;
  if (survey.loose.size > 0)
    notes.push(
      trees.length === 1 && survey.projectFolders.size === 0
        ? `There is no tsconfig.json, so the source files in ${folder} are checked with default options.`
        : `Checked ${counted(survey.loose.size, "file")} with default options, for being in no project: ${listedPaths(survey.loose)}.`,
    );
  const undecided = trees.flatMap(({ decidedBy, sources }) =>
    decidedBy && survey.broken.size === 0 ? sources.filter(isUnchecked) : [],
  );
  if (undecided.length > 0)
    notes.push(
      `Left out ${counted(undecided.length, "file")} in no project: ${listedPaths(undecided)}. To check everything, add --all.`,
    );
  const skipped = new Set(
    trees.flatMap(({ passedOver }) => [...passedOver].flatMap(([path, outer]) => (isUnchecked(path) ? outer : []))),
  );
  if (skipped.size > 0)
    notes.push(`Passed over as hidden, built or vendored: ${listedPaths(skipped)}. To check such a folder, name it.`);
  const repositories = trees.flatMap((it) => it.repositories);
  if (repositories.length > 0)
    notes.push(`Passed over as other repositories: ${listedPaths(repositories)}. To check such a folder, name it.`);
  return notes;
}
