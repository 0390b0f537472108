import { severityIn, type Options } from "../options/options";
import type { Finding, Report } from "../reports/finding";
import { defineRule, toFinding } from "./rule";

/** Only `check` reports it. In any other host, the compiler fails on what it cannot find. */
export const unseenCode = defineRule({
  name: "unseen-code",
  code: 91304,
  severity: "warning",
  summary: "Some code could not be seen, so findings may be missing.",
});

/** The finding for a report in `fileName`, unless the options turn the rule off. */
export function unseenIn(options: Options, fileName: string, report: Report): Finding[] {
  const severity = severityIn(options, unseenCode);
  return severity === "off" ? [] : [toFinding(unseenCode, severity, fileName, report)];
}
