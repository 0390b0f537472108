import type ts from "typescript";
import type { Finding, Fix, Report } from "../reports/finding";
import { oneOf } from "../reports/words";
import { spellingFix } from "../rules/fixes";
import { RULE_NAMES, ruleNamed, RULES } from "../rules/list";
import type { Rule } from "../rules/rule";
import { commentAt } from "../syntax/comments";
import { errorDirectiveAbove, IGNORE, ignoresOf, type Ignore } from "../syntax/ignores";
import { append } from "../syntax/memo";
import { closestTo } from "../syntax/spelling";
import { lineOf, type Span, type TypeScript } from "../syntax/typescript";
import { ignoreFixes } from "./ignore-fix";

export interface Silenced {
  kept: Finding[];
  /** The `ts-expect-error` and `ts-ignore` comments that silenced a finding, which the compiler must count as used. */
  usedDirectives: Span[];
}

type IgnoredRule = Ignore["rules"][number];

function removeFix(file: ts.SourceFile, { start, end }: Span): Fix {
  const lineStart = file.getLineStarts()[lineOf(file, start)] ?? start;
  const after = /^[ \t]*\r?\n/.exec(file.text.slice(end, end + 200))?.[0];
  const isAlone = after !== undefined && file.text.slice(lineStart, start).trim() === "";
  return {
    id: "remove",
    title: "Remove the comment",
    edits: [isAlone ? { start: lineStart, end: end + after.length, text: "" } : { start, end, text: "" }],
    certain: false,
  };
}

function faultsOf(
  file: ts.SourceFile,
  ignore: Ignore,
  used: Set<Ignore | IgnoredRule>,
  ran: Run["ran"],
  isComplete: boolean,
): Report[] {
  const { start, end, rules, wholeFile } = ignore;
  const unused = (what: string): Report => {
    const fixes = rules.length > 1 ? [] : [removeFix(file, ignore)];
    return {
      start,
      end,
      message: `This comment silences nothing: there is no ${what} ${wholeFile ? "in this file" : "on the next line"}.`,
      remedy: rules.length > 1 ? "Remove that name." : "Remove it.",
      fixes,
      // Correcting a false report leaves such comments behind.
      isAdvice: true,
    };
  };
  if (rules.length === 0 && !wholeFile)
    return [
      {
        start,
        end,
        message: "This comment names no rule, so it silences nothing.",
        remedy: `Write \`// ${IGNORE} rule-name - why\`.`,
      },
    ];
  if (rules.length === 0) return isComplete && !used.has(ignore) ? [unused("report")] : [];
  return rules
    .flatMap((rule): Report[] => {
      const { name } = rule;
      const known = ruleNamed(name);
      if (!known) {
        const closest = closestTo(name, RULE_NAMES);
        const remedy = closest
          ? `Did you mean ${closest}?`
          : `Name ${oneOf(RULES.filter(({ fixed }) => !fixed).map((it) => it.name))}, and put a dash before the reason.`;
        return [
          {
            start: rule.start,
            end: rule.end,
            message: `There is no rule '${name}'.`,
            remedy,
            fixes: closest ? [spellingFix(rule, closest)] : [],
          },
        ];
      }
      if (known.fixed)
        return [
          { start, end, message: `No comment silences ${name}.`, remedy: "Remove the comment, and mend the code." },
        ];
      return ran(known) && !used.has(rule) ? [unused(`${name} report`)] : [];
    })
    .slice(0, 1);
}

/** The line that an ignore comment must stand above. For a finding in a comment, that is where the comment starts. */
function anchorOf(ts: TypeScript, file: ts.SourceFile, finding: Finding): number {
  return (finding.rule === "bad-tag" ? commentAt(ts, file, finding.start)?.start : undefined) ?? finding.start;
}

interface Run {
  /** Whether a rule was on, and ran in full. */
  ran: (rule: Rule) => boolean;
  /** Whether this host runs every rule. */
  isComplete: boolean;
  /** Whether each finding gets the fix that writes a comment for it. */
  offersIgnores: boolean;
  asBadTag: (report: Report) => Finding[];
}

/** Applies the ignore comments of a file, and reports through `asBadTag` those that silence nothing. */
export function silence(
  ts: TypeScript,
  file: ts.SourceFile,
  findings: Finding[],
  { ran, isComplete, offersIgnores, asBadTag }: Run,
): Silenced {
  const ignores = ignoresOf(ts, file);
  const used = new Set<Ignore | IgnoredRule>();
  const usedDirectives: Span[] = [];
  const ofFile = ignores.filter(({ wholeFile }) => wholeFile);
  const byLine = new Map<number, Ignore[]>();
  for (const ignore of ignores)
    for (let line = ignore.firstLine; !ignore.wholeFile && line <= ignore.lastLine; line++)
      append(byLine, line, ignore);

  function isSilenced(finding: Finding): boolean {
    if (ruleNamed(finding.rule)?.fixed) return false;
    const ofLine = byLine.size > 0 ? byLine.get(lineOf(file, anchorOf(ts, file, finding))) : undefined;
    const silencers = [...ofFile, ...(ofLine ?? [])].flatMap((ignore): (Ignore | IgnoredRule)[] =>
      ignore.wholeFile && ignore.rules.length === 0
        ? [ignore]
        : ignore.rules.filter(({ name }) => name === finding.rule),
    );
    for (const silencer of silencers) used.add(silencer);
    const directive = errorDirectiveAbove(ts, file, finding.start);
    if (directive) usedDirectives.push(directive);
    return silencers.length > 0 || !!directive;
  }

  const kept = findings.filter((finding) => !isSilenced(finding));
  const idle = ignores.flatMap((ignore) => faultsOf(file, ignore, used, ran, isComplete)).flatMap(asBadTag);
  // A comment covers whole lines, so one that is written for a neighbour could silence what must be mended.
  const toMend = new Set(kept.filter(({ mustBeMended }) => mustBeMended).map(({ rule }) => rule));
  const withFix = (finding: Finding): Finding =>
    !offersIgnores || toMend.has(finding.rule) || ruleNamed(finding.rule)?.fixed
      ? finding
      : { ...finding, fixes: [...finding.fixes, ...ignoreFixes(ts, file, anchorOf(ts, file, finding), finding.rule)] };
  return {
    kept: [...kept.map(withFix), ...idle],
    usedDirectives: usedDirectives.sort((one, other) => one.start - other.start),
  };
}
