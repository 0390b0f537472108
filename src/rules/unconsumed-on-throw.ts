import { flowAround } from "../flow/graph";
import { isEntryPoint } from "../obligations/checks/owed";
import type { Obligation } from "../obligations/obligation";
import type { Report } from "../reports/finding";
import { because } from "../reports/words";
import { excerptOf } from "../syntax/expressions";
import { placeOf, spanOf } from "../syntax/typescript";
import { abortMethodOf, guardFix } from "./guard-fix";
import {
  framingOfLeak,
  howToFinish,
  inferenceBehind,
  inferenceUnlessNamed,
  outsideTests,
  subjectOfDuty,
} from "./obligation-wording";
import { defineRule, type Rule, type RuleContext } from "./rule";
import { relatedTo } from "./wording";

function report(context: RuleContext, obligation: Obligation): Report[] {
  const { programContext, paths } = context;
  const { duty, start, owner } = obligation;
  const assumed = inferenceUnlessNamed(context, unconsumedOnThrow.name, duty.mark);
  // A throw out of a script's main function ends the process, and that frees everything.
  if (
    paths().writtenLeakOf(obligation) ||
    (duty.isLenient && assumed && isEntryPoint(flowAround(programContext, start), owner))
  )
    return [];
  const leak = paths().thrownLeakOf(obligation, assumed ? "waits" : "all");
  const cause = leak?.path.findLast(({ kind }) => kind === "throws")?.node;
  if (!cause) return [];
  const inferredFrom = assumed ?? inferenceBehind(obligation, leak);
  const method = abortMethodOf(obligation);
  const advice = method ? `Call '${method}'` : howToFinish(duty);
  return [
    {
      ...spanOf(start),
      message: because(
        `${subjectOfDuty(context, obligation)} stays open if \`${excerptOf(cause)}\` throws`,
        duty.mark.reason,
      ),
      remedy: advice
        ? `${advice} in a \`finally\`, or in a guard that stands directly after it.`
        : "Bind it with `using`.",
      related: [{ ...placeOf(cause), message: "This may throw." }, relatedTo(duty.mark)],
      framing: framingOfLeak(
        obligation,
        spanOf(cause),
        `${subjectOfDuty(context, obligation)} stays open after a throw.`,
      ),
      inferredFrom,
      fixes: guardFix(context, obligation, !inferredFrom),
    },
  ];
}

export const unconsumedOnThrow: Rule<"unconsumed-on-throw"> = defineRule({
  name: "unconsumed-on-throw",
  code: 91102,
  severity: "warning",
  summary: "A throw could leave a value open.",
  check: (context) =>
    outsideTests(
      context,
      context
        .paths()
        .obligations()
        .flatMap((it) => report(context, it)),
    ),
});
