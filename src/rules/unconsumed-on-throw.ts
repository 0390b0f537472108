import { findLeak } from "../duties/leaks";
import type { Report } from "../reports/finding";
import { because } from "../reports/words";
import { mayHaveDuties } from "../shortcuts/inventory";
import { excerptOf } from "../syntax/expressions";
import { placeOf, spanOf } from "../syntax/typescript";
import { abortMethodOf, guardFix } from "./guard-fix";
import { defineRule, type Context } from "./rule";
import { inferenceBehind, subjectOfDuty } from "./unconsumed";
import { relatedTo } from "./wording";

function check(context: Context): Report[] {
  const { marks, paths } = context;
  if (!mayHaveDuties(marks)) return [];
  return paths()
    .obligations()
    .flatMap((obligation) => {
      const { duty, start } = obligation;
      const leak = paths().writtenLeakOf(obligation) ? undefined : findLeak(paths(), obligation, true);
      const cause = leak?.path.findLast(({ kind }) => kind === "throws")?.node;
      if (!cause) return [];
      const method = abortMethodOf(obligation) ?? duty.by.at(-1);
      return {
        ...spanOf(start),
        message: because(
          `${subjectOfDuty(context, obligation)} stays open if \`${excerptOf(cause)}\` throws`,
          duty.mark.reason,
        ),
        remedy: method ? `Call '${method}' in a guard that stands directly after it.` : "Bind it with `using`.",
        related: [{ ...placeOf(cause), message: "This may throw." }, relatedTo(duty.mark)],
        inferredFrom: inferenceBehind(obligation, leak),
        fixes: guardFix(context, obligation, !inferenceBehind(obligation, leak)),
      };
    });
}

export const unconsumedOnThrow = defineRule({
  name: "unconsumed-on-throw",
  code: 91102,
  severity: "off",
  summary: "A throw could leave a value open.",
  check,
});
