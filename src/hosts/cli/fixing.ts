import { printable, type Finding, type Fix } from "../../reports/finding";
import { badOption } from "../../rules/bad-option";
import { IGNORE } from "../../syntax/ignores";
import { append, lazy } from "../../syntax/memo";
import { COMPONENT } from "../source/components";
import { mergeFixes, withEdits } from "../source/edits";
import { editFile } from "../source/files";
import type { Checked, Survey } from "./survey";

/** The fixes to try, by file. */
type Plan = Map<string, Fix[]>;

/** Gives, for each file of a plan, the codes of the compiler's errors once its fixes are made. Nothing is written. */
function createTrial(checked: Checked, texts: Survey["texts"]): (plan: Plan) => Map<string, number[]> {
  return (plan) => {
    const edited = [...plan].map(([name, fixes]): [string, string] => [
      name,
      withEdits(texts.get(name) ?? "", mergeFixes(fixes)),
    ]);
    const opened = checked.open(new Map(edited));
    const files = opened.project.program
      .getSourceFiles()
      .filter(({ fileName }) => plan.has(opened.realNameOf(fileName)));
    const codes = new Map(files.map((file) => [opened.realNameOf(file.fileName), opened.errorCodesIn(file)]));
    opened.close();
    return codes;
  };
}

/** The fixes of `plan` that bring no new error from the compiler. Where those of a file do, they are tried by halves. */
function thatCompile(trial: ReturnType<typeof createTrial>, plan: Plan): Plan {
  const before = lazy(() => trial(new Map([...plan.keys()].map((name) => [name, []]))));
  const count = (codes: number[] | undefined, code: number): number => codes?.filter((it) => it === code).length ?? 0;
  const isWorse = (name: string, codes: number[] = []): boolean =>
    [...new Set(codes)].some((code) => count(codes, code) > count(before().get(name), code));
  /** `kept`, and those of `failed` that compile with it. All of them together do not. */
  function sift(name: string, kept: Fix[], failed: Fix[]): Fix[] {
    if (failed.length < 2) return kept;
    const middle = failed.length >> 1;
    return [failed.slice(0, middle), failed.slice(middle)].reduce((sound, half) => {
      const both = [...sound, ...half];
      return isWorse(name, trial(new Map([[name, both]])).get(name)) ? sift(name, sound, half) : both;
    }, kept);
  }
  const after = trial(plan);
  return new Map(
    [...plan].map(([name, fixes]) => [name, isWorse(name, after.get(name)) ? sift(name, [], fixes) : fixes]),
  );
}

function planOf({ findings, withSyntaxErrors }: Survey, choose: (finding: Finding) => Fix | undefined): Plan {
  const plan: Plan = new Map();
  // With a wrong option, the findings are not those that the user asked for.
  for (const finding of findings.some(({ rule, severity }) => rule === badOption.name && severity === "error")
    ? []
    : findings) {
    const fix = choose(finding);
    if (fix && !withSyntaxErrors.has(finding.fileName)) append(plan, finding.fileName, fix);
  }
  return plan;
}

function write({ texts }: Survey, plan: Plan): string[] {
  const changed = [...plan].filter(([, fixes]) => fixes.length > 0);
  for (const [fileName, fixes] of changed) editFile(fileName, texts.get(fileName) ?? "", mergeFixes(fixes));
  return changed.map(([fileName]) => fileName);
}

/** A project that only checks would run a tagged block where it stands. */
export function isSafeIn({ checked }: Survey, fileName: string, { id }: Fix): boolean {
  return id !== "guard" || (!!checked.get(fileName)?.config.entry?.transform && !COMPONENT.test(fileName));
}

/** The fix that `--fix` would try for a finding. */
export function certainFixOf(survey: Survey, { fixes, fileName }: Finding): Fix | undefined {
  return survey.withSyntaxErrors.has(fileName)
    ? undefined
    : fixes.find((fix) => fix.certain && isSafeIn(survey, fileName, fix));
}

/** The suggestion that moves a clean-up to where it always runs. */
function suggestionOf({ fixes }: Finding): Fix | undefined {
  return fixes.find(({ id }) => id === "guard" || id === "finally");
}

/** Applies the fixes that are certain, or also those suggestions, if they compile. Gives the files that changed. */
export function applyFixes(survey: Survey, withSuggestions: boolean): string[] {
  const configOf = (fileName: string): Checked | undefined => survey.checked.get(fileName);
  const plan = planOf(
    survey,
    (finding) => certainFixOf(survey, finding) ?? (withSuggestions ? suggestionOf(finding) : undefined),
  );
  return [...new Set([...plan.keys()].map(configOf))].flatMap((config) => {
    const own = new Map([...plan].filter(([fileName]) => configOf(fileName) === config));
    return config ? write(survey, thatCompile(createTrial(config, survey.texts), own)) : [];
  });
}

/** The reason is the user's text: it must not end its line or its comment. */
function withReason(fix: Fix, rule: string, reason: string): Fix {
  const plain = printable(reason)
    .replace(/[\s\ufffd]+/g, " ")
    .replaceAll("*/", "* /")
    .trim();
  const explained = (text: string): string => text.replace(`${IGNORE} ${rule}`, (words) => `${words} -- ${plain}`);
  return plain ? { ...fix, edits: fix.edits.map((edit) => ({ ...edit, text: explained(edit.text) })) } : fix;
}

/** Puts an ignore comment on each finding that can have one, and gives the files that changed. */
export function suppressAll(survey: Survey, reason = ""): string[] {
  return write(
    survey,
    planOf(survey, ({ fixes, rule }) => {
      const fix = fixes.find(({ id }) => id === "ignore");
      return fix && withReason(fix, rule, reason);
    }),
  );
}
