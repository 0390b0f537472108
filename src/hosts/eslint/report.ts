import type { Rule } from "eslint";
import { describe, printable, wordsOf, type Finding, type Fix } from "../../reports/finding";
import { mergeFixes } from "../source/edits";

/** Texts go in as data, because ESLint would read a `{{ name }}` in a message as a placeholder. */
export const MESSAGES = { text: "{{ text }}" };

function toFixer(fix: Fix): Rule.ReportFixer {
  return (fixer) => mergeFixes([fix]).map(({ start, end, text }) => fixer.replaceTextRange([start, end], text));
}

/** `namesRule` is for a finding that is shown under another rule's name. */
export function report(context: Rule.RuleContext, finding: Finding, namesRule: boolean): void {
  const { sourceCode } = context;
  const certain = finding.fixes.find((fix) => fix.certain);
  const text = namesRule ? describe(finding) : wordsOf(finding);
  context.report({
    loc: { start: sourceCode.getLocFromIndex(finding.start), end: sourceCode.getLocFromIndex(finding.end) },
    messageId: "text",
    data: { text },
    fix: certain && toFixer(certain),
    suggest: finding.fixes
      .filter((fix) => fix !== certain)
      .map((fix) => ({ messageId: "text", data: { text: printable(fix.title) }, fix: toFixer(fix) })),
  });
}
