import { dirname } from "node:path";
import { printable, type Finding, type Fix } from "../../reports/finding";
import { append } from "../../syntax/memo";
import { isGuardName } from "../../syntax/tag-names";
import { loadCompiler } from "../compiler";
import { mergeFixes } from "../edits";
import { UserError } from "../user-error";
import { editFile } from "./files";
import { counted, FORMATS } from "./formats";
import { locateTsconfig, shortPath } from "./locate";
import { createProgress } from "./progress";
import { surveyProjects, type Survey } from "./survey";

export interface CheckFlags {
  project?: string;
  format: keyof typeof FORMATS;
  fix?: boolean;
  suppress?: boolean;
}

/** One fix can uncover the next: a corrected tag marks a function, whose callers are then reported. */
const MAX_FIX_PASSES = 5;

function note(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

/** Applies the fix that `choose` picks for each finding, and gives the files that changed. */
function applyFixes(
  { findings, texts, withSyntaxErrors }: Survey,
  choose: (finding: Finding) => Fix | undefined,
): string[] {
  const byFile = new Map<string, Fix[]>();
  for (const finding of findings) {
    const fix = choose(finding);
    if (fix && !withSyntaxErrors.has(finding.fileName)) append(byFile, finding.fileName, fix);
  }
  for (const [fileName, fixes] of byFile) editFile(fileName, texts.get(fileName) ?? "", mergeFixes(fixes));
  return [...byFile.keys()];
}

export function check({ project, format, fix, suppress }: CheckFlags): number {
  const path = locateTsconfig(project);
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
  if (survey.checked.size === 0) throw new UserError(`${shortPath(path)} names no files to check.`);
  const changed = new Set<string>();
  const rewrite = (choose: (finding: Finding) => Fix | undefined): boolean => {
    // With a wrong option, the findings are not those that the user asked for.
    const files = survey.findings.some(({ rule }) => rule === "bad-option") ? [] : applyFixes(survey, choose);
    for (const file of files) changed.add(file);
    if (files.length > 0) survey = look();
    return files.length > 0;
  };
  for (let pass = 0; fix && pass < MAX_FIX_PASSES; pass++)
    if (!rewrite(({ fixes }) => fixes.find(({ certain }) => certain))) break;
  // A misspelt guard that is ignored would run where it stands, with nothing left to say so.
  const namesGuard = ({ id, edits }: Fix): boolean =>
    id === "spelling" && edits.some(({ text }) => isGuardName(text.replace("@", "")));
  if (suppress) rewrite(({ fixes }) => (fixes.some(namesGuard) ? undefined : fixes.find(({ id }) => id === "ignore")));

  if (fix ?? suppress) note(`Changed ${counted(changed.size, "file")}.`);
  for (const fileName of survey.withSyntaxErrors)
    note(`${shortPath(fileName)} has syntax errors, which the compiler reports; findings in it may be missing.`);
  process.stdout.write(FORMATS[format](survey));
  return survey.findings.some(({ severity }) => severity === "error") ? 1 : 0;
}
