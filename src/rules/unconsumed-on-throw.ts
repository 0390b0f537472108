import { flowAround } from "../flow/graph";
import { findLeak } from "../obligations/checks/leaks";
import { isEntryPoint, isLeftToCallers } from "../obligations/checks/owed";
import type { Obligation } from "../obligations/obligation";
import type { Report } from "../reports/finding";
import { because } from "../reports/words";
import { excerptOf } from "../syntax/expressions";
import { locationOf, spanOf } from "../syntax/typescript";
import { cleanUpFix } from "./clean-up/fix";
import { abortMethodOf } from "./clean-up/undo";
import {
  framingOfLeak,
  howToFinish,
  inferenceBehind,
  inferenceUnlessNamed,
  oncePerSite,
  outsideTests,
  siteOf,
  subjectOfObligation,
} from "./obligation-wording";
import { defineRule, type Rule, type RuleContext } from "./rule";
import { relatedTo } from "./wording";

function report(context: RuleContext, obligation: Obligation): Report[] {
  const { programContext, obligations } = context;
  const { value, start, owner } = obligation;
  const assumed = inferenceUnlessNamed(context, unconsumedOnThrow.name, value.mark);
  // A throw out of a script's main function ends the process, and that frees everything.
  const endsProcess = value.protocol.mayLiveOn && isEntryPoint(flowAround(programContext, start), owner);
  if (obligations().writtenLeakOf(obligation) || (assumed && endsProcess)) return [];
  const leak = findLeak(programContext, obligation, { unwinding: true, throws: assumed ? "waits" : "all" });
  const cause = leak?.path.findLast(({ kind }) => kind === "throws")?.node;
  if (!cause || (assumed && isLeftToCallers(programContext, obligation))) return [];
  const inferredFrom = assumed ?? inferenceBehind(obligation, leak);
  const method = abortMethodOf(obligation);
  const advice = method ? `Call '${method}'` : howToFinish(value);
  return [
    {
      ...spanOf(siteOf(obligation, leak)),
      message: because(
        `${subjectOfObligation(context, obligation)} stays open if \`${excerptOf(cause)}\` throws`,
        value.mark.reason,
      ),
      remedy: advice
        ? `${advice} in a \`finally\`, or in a guard that stands directly after it.`
        : "Bind it with `using`.",
      related: [{ ...locationOf(cause), message: "This may throw." }, relatedTo(value.mark)],
      framing: framingOfLeak(
        obligation,
        spanOf(cause),
        `${subjectOfObligation(context, obligation)} stays open after a throw.`,
      ),
      inferredFrom,
      fixes: cleanUpFix(context, obligation, !inferredFrom),
    },
  ];
}

export const unconsumedOnThrow: Rule<"unconsumed-on-throw"> = defineRule({
  name: "unconsumed-on-throw",
  code: 91102,
  severity: "warning",
  summary: "A throw could leave a value open.",
  check(context) {
    const reports = context
      .obligations()
      .owed()
      .flatMap((it) => report(context, it));
    return outsideTests(context, oncePerSite(reports));
  },
});
