import { lateUsesOf } from "../obligations/checks/late-uses";
import type { Report } from "../reports/finding";
import { placeOf, spanOf } from "../syntax/typescript";
import { inferenceUnlessNamed, outsideTests, subjectOfDuty } from "./obligation-wording";
import { defineRule, type RuleContext } from "./rule";
import { labelOf, relatedTo } from "./wording";

function check(context: RuleContext): Report[] {
  const { ts, programContext, paths } = context;
  const reports = paths()
    .followed()
    .flatMap((obligation) =>
      lateUsesOf(programContext, obligation).map(({ call, isFinisher, finisher }): Report => ({
        ...spanOf(call),
        message: `${subjectOfDuty(context, obligation)} is already finished on every path to this call of '${labelOf(ts, call)}'.`,
        remedy: isFinisher ? "Finish it once." : "Make the call before the value is finished.",
        related: [{ ...placeOf(finisher), message: "It is finished here." }, relatedTo(obligation.duty.mark)],
        inferredFrom: inferenceUnlessNamed(context, usedAfterFinish.name, obligation.duty.mark),
      })),
    );
  return outsideTests(context, reports);
}

export const usedAfterFinish = defineRule({
  name: "used-after-finish",
  code: 91106,
  severity: "warning",
  summary: "A value is used, or finished again, after it is finished.",
  check,
});
