import { existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { printable } from "../../reports/finding";
import { counted } from "../../reports/words";
import type { Backend } from "../backend/backend";
import { createClassicBackend } from "../backend/classic";
import { messageOf, UserError } from "../failures/user-error";
import { installedVersion } from "../installed/compiler";
import { createNativeBackend } from "../native/backend";
import { isNative, isTested, NativeFailure, startNative, withNative } from "../native/load";
import { watchAndRun, type Watched } from "../watch/watch";
import { applyFixes, suppressAll } from "./fixing";
import { FORMATS } from "./formats";
import { innerPackageOf, locateProject, shortPath } from "./locate";
import { createProgress } from "./progress";
import { isAmong, surveyProjects, type Survey } from "./survey";
import { loadCachedCompiler, warmUpSooner } from "./warm-up";

export interface CheckFlags {
  project?: string;
  format: keyof typeof FORMATS;
  fix?: boolean;
  fixSuggestions?: boolean;
  suppress?: boolean;
  maxWarnings?: number;
  watch?: boolean;
}

/** The tsconfigs to start from, and the files and folders that were named, if any were. */
interface Targets {
  roots: string[];
  only: string[] | undefined;
}

/** One fix can uncover the next: a corrected tag marks a function, whose callers are then reported. */
const MAX_FIX_PASSES = 5;
const MAX_NAMED = 10;
const SOURCE = /\.(?:[cm]?[jt]sx?|vue|svelte)$/;

function note(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

/** A hook passes every staged file, of any kind and from any package of a repository. */
function targetsOf(paths: string[], project: string | undefined): Targets {
  if (paths.length === 0) return { roots: [locateProject(project)], only: undefined };
  const missing = paths.find((path) => !existsSync(path));
  if (missing !== undefined) throw new UserError(`There is no file ${missing}.`);
  const only = paths.map((path) => resolve(path)).filter((path) => SOURCE.test(path) || statSync(path).isDirectory());
  const roots = only.map((path) => locateProject(project, statSync(path).isDirectory() ? path : dirname(path)));
  return { roots: [...new Set(roots)], only };
}

function noteGaps(survey: Survey, { roots, only }: Targets): void {
  for (const path of roots.filter((it) => !existsSync(it)))
    note(`There is no tsconfig.json, so the source files in ${dirname(path)} are checked with default options.`);
  for (const path of only ?? [])
    if (![...survey.checked.keys()].some((name) => isAmong([path], name)))
      note(`${shortPath(path) || "."} is in no project, so it was not checked.`);
  for (const fileName of survey.withSyntaxErrors)
    note(`${shortPath(fileName)} has syntax errors, which the compiler reports; findings in it may be missing.`);
  const names = [...survey.unresolved].sort();
  const listed =
    names.slice(0, MAX_NAMED).join(", ") + (names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : "");
  if (names.length > 0)
    note(`No types were found for ${counted(names.length, "import")}, so nothing from there was checked: ${listed}.`);
}

function surveyAndMend(backend: Backend, { roots, only }: Targets, flags: CheckFlags): Survey {
  const { fixSuggestions, fix = fixSuggestions, suppress, project } = flags;
  const progress = createProgress();
  const look = (): Survey => {
    try {
      return surveyProjects(roots, { backend, progress, only, offersIgnores: suppress });
    } finally {
      progress.clear();
    }
  };
  let survey = look();
  const [path = ""] = roots;
  // A tsconfig further up may know nothing of the package that the user is in.
  const inner = project === undefined && !only ? innerPackageOf(path) : undefined;
  if (inner && !roots.includes(inner) && ![...survey.checked.keys()].some((name) => isAmong([dirname(inner)], name))) {
    roots.push(inner);
    survey = look();
  }
  if (survey.checked.size === 0 && !only)
    throw new UserError(
      existsSync(path)
        ? `${shortPath(path)} names no files to check.`
        : `There is no tsconfig.json here or in a folder above, and no source file in ${dirname(path)}.`,
    );
  const changed = new Set<string>();
  const lookAgainAfter = (files: string[]): boolean => {
    for (const file of files) changed.add(file);
    if (files.length > 0) survey = look();
    return files.length > 0;
  };
  for (let pass = 0; fix && pass < MAX_FIX_PASSES; pass++)
    if (!lookAgainAfter(applyFixes(survey, !!fixSuggestions))) break;
  if (suppress) lookAgainAfter(suppressAll(survey));
  if (fix ?? suppress) note(`Changed ${counted(changed.size, "file")}.`);
  return survey;
}

/** Works on the project's own compiler, or on the TypeScript 6 that we bring where that cannot be relied on. */
function withBackend<Result>(folder: string, work: (backend: Backend) => Result): Result {
  const version = installedVersion(folder, "typescript") ?? "";
  warmUpSooner();
  try {
    if (isNative(version) && !isTested(version))
      throw new NativeFailure(`TypeScript ${version} has not been tested with this version of loose-ends.`);
    const native = isNative(version) ? startNative(folder) : undefined;
    if (native) return withNative(native, () => work(createNativeBackend(native)));
  } catch (error) {
    if (!(error instanceof NativeFailure)) throw error;
    note(`${error.message} Checking with TypeScript ${loadCachedCompiler(folder).version} instead.`);
  }
  return work(createClassicBackend(loadCachedCompiler(folder)));
}

function checkOnce(targets: Targets, flags: CheckFlags): { survey: Survey; status: number } {
  const { format, maxWarnings = Infinity } = flags;
  const folder = dirname(targets.roots[0] ?? resolve("tsconfig.json"));
  const survey = withBackend(folder, (backend) => surveyAndMend(backend, targets, flags));
  noteGaps(survey, targets);
  process.stdout.write(FORMATS[format](survey));
  const warnings = survey.findings.filter(({ severity }) => severity === "warning").length;
  if (warnings > maxWarnings) note(`${counted(warnings, "warning")}, and --max-warnings allows ${maxWarnings}.`);
  return { survey, status: warnings < survey.findings.length || warnings > maxWarnings ? 1 : 0 };
}

export function check(paths: string[], flags: CheckFlags): number {
  const targets = targetsOf(paths, flags.project);
  if (!flags.watch) return checkOnce(targets, flags).status;
  if (flags.fix ?? flags.fixSuggestions ?? flags.suppress)
    throw new UserError("--watch cannot go with --fix or --suppress, which would edit files as you do.");
  const roots = targets.roots.map((path) => dirname(path));
  watchAndRun((isFirst) => {
    const watched: Watched = { roots, read: [], written: [], unresolved: [] };
    if (!isFirst) note("A file changed. Checking again.");
    try {
      const { survey } = checkOnce(targets, flags);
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
