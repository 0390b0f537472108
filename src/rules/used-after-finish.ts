import { lateUsesOf } from "../obligations/checks/late-uses";
import type { Report } from "../reports/finding";
import { asInferred } from "../specs/owed-values";
import { locationOf, spanOf } from "../syntax/typescript";
import { inferenceUnlessNamed, outsideTests, subjectOfObligation } from "./obligation-wording";
import { defineRule, type RuleContext } from "./rule";
import { labelOf, relatedTo } from "./wording";

function check(context: RuleContext): Report[] {
  const { ts, programContext, obligations } = context;
  const reports = obligations()
    .followed()
    .flatMap((obligation) =>
      lateUsesOf(programContext, obligation).map(({ call, isFinisher, finisher, isGuess }): Report => ({
        ...spanOf(call),
        message: `${subjectOfObligation(context, obligation)} is already finished on every path to this call of '${labelOf(ts, call)}'.`,
        remedy: isFinisher ? "Finish it once." : "Make the call before the value is finished.",
        related: [{ ...locationOf(finisher), message: "It is finished here." }, relatedTo(obligation.value.mark)],
        inferredFrom: inferenceUnlessNamed(
          context,
          usedAfterFinish.name,
          (isGuess ? asInferred(obligation.value) : obligation.value).mark,
        ),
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
