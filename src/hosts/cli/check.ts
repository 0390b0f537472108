import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { printable } from "../../reports/finding";
import { counted } from "../../reports/words";
import { messageOf, UserError } from "../failures/user-error";
import { watchAndRun, type Watched } from "../watch/watch";
import { applyBaselines, updateBaselines } from "./baselines";
import { applyFixes, suppressAll } from "./fixing";
import { FORMATS } from "./formats";
import { innerPackageOf, shortPath } from "./locate";
import { createProgress } from "./progress";
import { withBackends, type BackendOf } from "./repository/backends";
import { listed, noteOnOtherProjects, notesOnTrees } from "./repository/left-out";
import { listFolder } from "./repository/listing";
import { isAmong } from "./repository/paths";
import { targetsOf, type Targets } from "./repository/targets";
import { surveyProjects, type Survey } from "./survey";

export interface CheckFlags {
  project?: string[];
  all?: boolean;
  format: keyof typeof FORMATS;
  fix?: boolean;
  fixSuggestions?: boolean;
  suppress?: boolean;
  /** What each ignore comment of `suppress` gives as its reason. */
  reason?: string;
  updateBaseline?: boolean;
  maxWarnings?: number;
  watch?: boolean;
}

/** One fix can uncover the next: a corrected tag marks a function, whose callers are then reported. */
const MAX_FIX_PASSES = 5;

function note(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

function noteGaps(survey: Survey, targets: Targets, { project }: CheckFlags): void {
  const { roots, trees, only } = targets;
  for (const text of notesOnTrees(survey, targets)) note(text);
  if (!project && !only && trees.length === 0)
    for (const text of roots.flatMap((it) => noteOnOtherProjects(survey, it))) note(text);
  for (const path of roots.filter((it) => !existsSync(it)))
    note(`There is no tsconfig.json, so the source files in ${dirname(path)} are checked with default options.`);
  for (const path of only ?? [])
    if (![...survey.checked.keys()].some((name) => isAmong([path], name)))
      note(`${shortPath(path) || "."} is in no project, so it was not checked.`);
  if (survey.generated.size > 0)
    note(`Passed over as generated or minified: ${listed([...survey.generated].map(shortPath).sort())}.`);
  for (const fileName of survey.withSyntaxErrors)
    note(`${shortPath(fileName)} has syntax errors, which the compiler reports; findings in it may be missing.`);
  const names = [...survey.unresolved].sort();
  if (names.length > 0)
    note(
      `No types were found for ${counted(names.length, "import")}, so nothing from there was checked: ${listed(names)}.`,
    );
}

function surveyAndMend(backendOf: BackendOf, targets: Targets, flags: CheckFlags): Survey {
  const { roots, trees, only } = targets;
  const { fixSuggestions, fix = fixSuggestions, suppress, project } = flags;
  const progress = createProgress();
  const surveyAll = (): Survey => {
    try {
      return surveyProjects(targets, { backendOf, progress, only, offersIgnores: suppress });
    } finally {
      progress.clear();
    }
  };
  // What a baseline holds back is not fixed or suppressed either.
  let whole: Survey | undefined;
  const look = (): Survey => applyBaselines((whole = surveyAll()), only).survey;
  let survey = look();
  const [path = ""] = roots;
  // A tsconfig further up may know nothing of the package that the user is in.
  const inner = !project && !only && trees.length === 0 ? innerPackageOf(path) : undefined;
  if (inner && ![...survey.checked.keys()].some((name) => isAmong([dirname(inner)], name))) {
    trees.push({ ...listFolder(dirname(inner)), decidedBy: undefined });
    survey = look();
  }
  if (survey.checked.size === 0 && survey.broken.size === 0 && !only)
    throw new UserError(
      trees[0]
        ? `There are no files to check in ${trees[0].folder}: no tsconfig.json names any, and there is no other source file.`
        : `${shortPath(path)} names no files to check. To check the source in its folder and below, run \`loose-ends check --all\`.`,
    );
  const changed = new Set<string>();
  const lookAgainAfter = (files: string[]): boolean => {
    for (const file of files) changed.add(file);
    if (files.length > 0) survey = look();
    return files.length > 0;
  };
  for (let pass = 0; fix && pass < MAX_FIX_PASSES; pass++)
    if (!lookAgainAfter(applyFixes(survey, !!fixSuggestions))) break;
  if (suppress) lookAgainAfter(suppressAll(survey, flags.reason));
  if (fix ?? suppress) note(`Changed ${counted(changed.size, "file")}.`);
  if (flags.updateBaseline) for (const text of updateBaselines(whole ?? survey, only)) note(text);
  const applied = applyBaselines(whole ?? survey, only);
  for (const text of applied.notes) note(text);
  return applied.survey;
}

function checkOnce(targets: Targets, flags: CheckFlags): { survey: Survey; status: number } {
  const { format, maxWarnings = Infinity } = flags;
  const survey = withBackends(note, (backendOf) => surveyAndMend(backendOf, targets, flags));
  noteGaps(survey, targets, flags);
  process.stdout.write(FORMATS[format](survey));
  const warnings = survey.findings.filter(({ severity }) => severity === "warning").length;
  if (warnings > maxWarnings) note(`${counted(warnings, "warning")}, and --max-warnings allows ${maxWarnings}.`);
  if (survey.broken.size > 0 && (targets.outlastsRoots || survey.checked.size === 0)) {
    note(
      `${counted(survey.broken.size, "project")} could not be checked: ${listed([...survey.broken].map(shortPath))}.`,
    );
    return { survey, status: 2 };
  }
  return { survey, status: warnings < survey.findings.length || warnings > maxWarnings ? 1 : 0 };
}

export function check(paths: string[], flags: CheckFlags): number {
  const locate = (): Targets => targetsOf(paths, flags.project ?? [], !!flags.all);
  const targets = locate();
  if (!flags.watch) return checkOnce(targets, flags).status;
  if (flags.fix ?? flags.fixSuggestions ?? flags.suppress)
    throw new UserError("--watch cannot go with --fix or --suppress, which would edit files as you do.");
  if (flags.updateBaseline)
    throw new UserError("--watch cannot go with --update-baseline, which would hold back each new finding.");
  const roots = [...targets.roots.map((path) => dirname(path)), ...targets.trees.map(({ folder }) => folder)];
  watchAndRun((isFirst) => {
    const watched: Watched = { roots, read: [], written: [], unresolved: [] };
    if (!isFirst) note("A file changed. Checking again.");
    try {
      // Projects come and go.
      const { survey } = checkOnce(isFirst ? targets : locate(), flags);
      watched.roots = [...roots, ...survey.projectFolders];
      watched.read = [...survey.inputs];
      watched.unresolved = [...survey.unresolved];
    } catch (error) {
      watched.failure = messageOf(error);
      for (const line of watched.failure.split("\n")) note(line);
    }
    note("Watching for changes.");
    return watched;
  });
  return 0;
}
