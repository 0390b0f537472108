import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { printable } from "../../reports/finding";
import { loadCompiler } from "../compiler";
import { UserError } from "../user-error";
import { applyFixes, suppressAll } from "./fixing";
import { counted, FORMATS } from "./formats";
import { locateProject, shortPath } from "./locate";
import { createProgress } from "./progress";
import { surveyProjects, type Survey } from "./survey";

export interface CheckFlags {
  project?: string;
  format: keyof typeof FORMATS;
  fix?: boolean;
  suppress?: boolean;
  maxWarnings?: number;
}

/** One fix can uncover the next: a corrected tag marks a function, whose callers are then reported. */
const MAX_FIX_PASSES = 5;

function note(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function check({ project, format, fix, suppress, maxWarnings = Infinity }: CheckFlags): number {
  const path = locateProject(project);
  const ts = loadCompiler(dirname(path));
  const progress = createProgress();
  const look = (): Survey => {
    try {
      return surveyProjects(ts, path, progress);
    } finally {
      progress.clear();
    }
  };

  let survey = look();
  if (survey.checked.size === 0)
    throw new UserError(
      existsSync(path)
        ? `${shortPath(path)} names no files to check.`
        : `There is no tsconfig.json here or in a folder above, and no source file in ${dirname(path)}.`,
    );
  if (!existsSync(path))
    note(`There is no tsconfig.json, so the source files in ${dirname(path)} are checked with default options.`);
  const changed = new Set<string>();
  const lookAgainAfter = (files: string[]): boolean => {
    for (const file of files) changed.add(file);
    if (files.length > 0) survey = look();
    return files.length > 0;
  };
  for (let pass = 0; fix && pass < MAX_FIX_PASSES; pass++) if (!lookAgainAfter(applyFixes(ts, survey))) break;
  if (suppress) lookAgainAfter(suppressAll(survey));

  if (fix ?? suppress) note(`Changed ${counted(changed.size, "file")}.`);
  for (const fileName of survey.withSyntaxErrors)
    note(`${shortPath(fileName)} has syntax errors, which the compiler reports; findings in it may be missing.`);
  process.stdout.write(FORMATS[format](survey));
  const warnings = survey.findings.filter(({ severity }) => severity === "warning").length;
  if (warnings > maxWarnings) note(`${counted(warnings, "warning")}, and --max-warnings allows ${maxWarnings}.`);
  return warnings < survey.findings.length || warnings > maxWarnings ? 1 : 0;
}
