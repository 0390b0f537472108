import { fieldLeakOf } from "../obligations/checks/fields";
import type { Start } from "../obligations/starts/start";
import type { Report } from "../reports/finding";
import { because } from "../reports/words";
import { asInferred } from "../specs/owed-values";
import { spanOf } from "../syntax/typescript";
import { howToFinish, inferenceUnlessNamed, outsideTests } from "./obligation-wording";
import { defineRule, type RuleContext } from "./rule";
import { relatedTo } from "./wording";

function reportOfField(context: RuleContext, start: Start): Report[] {
  const { node, value } = start;
  const leak = fieldLeakOf(context.programContext, start);
  if (!leak) return [];
  const { field, tearDown, is, isGuess } = leak;
  const advice = howToFinish(value) ?? "Dispose of it";
  const isForgotten = is === "forgotten";
  const fault = isForgotten ? "no member of its class does that" : "may still be open when this replaces it";
  return [
    {
      ...spanOf(node),
      message: because(`'${field.name}' must be finished, but ${fault}`, value.mark.reason),
      remedy: isForgotten ? `${advice} in '${tearDown}'.` : `${advice} before you replace it.`,
      related: [relatedTo(value.mark)],
      inferredFrom: inferenceUnlessNamed(context, unconsumedField.name, (isGuess ? asInferred(value) : value).mark),
    },
  ];
}

function check(context: RuleContext): Report[] {
  return outsideTests(
    context,
    context
      .obligations()
      .starts()
      .flatMap((it) => reportOfField(context, it)),
  );
}

export const unconsumedField = defineRule({
  name: "unconsumed-field",
  code: 91105,
  severity: "warning",
  summary: "A class's tear-down leaves a value in a private field open.",
  check,
});
