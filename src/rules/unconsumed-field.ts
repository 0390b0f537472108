import { forgottenFieldOf } from "../obligations/checks/fields";
import { tearDownOf } from "../obligations/starts/disposables";
import type { Report } from "../reports/finding";
import { because } from "../reports/words";
import { spanOf } from "../syntax/typescript";
import { howToFinish, inferenceUnlessNamed, outsideTests } from "./obligation-wording";
import { defineRule, type RuleContext } from "./rule";
import { relatedTo } from "./wording";

function check(context: RuleContext): Report[] {
  const { ts, programContext, paths } = context;
  const reports = paths()
    .starts()
    .flatMap(({ node, following }): Report[] => {
      const { duty } = following;
      if (ts.isParameter(node) || duty.ways.until !== undefined) return [];
      const field =
        ts.findAncestor(node, (it) => ts.isClassLike(it) && !!tearDownOf(programContext, it)) &&
        forgottenFieldOf(following, node);
      const tearDown = field && tearDownOf(programContext, field.owner);
      if (!field || !tearDown) return [];
      return [
        {
          ...spanOf(node),
          message: because(`'${field.name}' must be finished, but no member of its class does that`, duty.mark.reason),
          remedy: `${howToFinish(duty) ?? "Dispose of it"} in '${tearDown}'.`,
          related: [relatedTo(duty.mark)],
          inferredFrom: inferenceUnlessNamed(context, unconsumedField.name, duty.mark),
        },
      ];
    });
  return outsideTests(context, reports);
}

export const unconsumedField = defineRule({
  name: "unconsumed-field",
  code: 91105,
  severity: "warning",
  summary: "A class's tear-down leaves a value in a private field open.",
  check,
});
