import type ts from "typescript";
import { fieldLeakOf } from "../obligations/checks/fields";
import { skippedTearDownsOf, type SkippedTearDown } from "../obligations/checks/overrides";
import type { Start } from "../obligations/starts/start";
import type { Related, Report } from "../reports/finding";
import { because } from "../reports/words";
import { asInferred } from "../specs/owed-values";
import { nameLocationOf } from "../syntax/holders";
import { nodesOf } from "../syntax/nodes";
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

function reportOfOverride({ override: { name, method }, field, base }: SkippedTearDown): Report {
  const locationOfName = (it: ts.Node): Omit<Related, "message"> =>
    nameLocationOf("name" in it && it.name ? it : it.parent);
  const { start, end } = locationOfName(method);
  return {
    start,
    end,
    message: `This '${name}' replaces the one that cleans up '${field}', and does not call it.`,
    remedy: `Call \`super${name.includes(".") ? `[${name}]` : `.${name}`}()\` in it.`,
    related: [{ ...locationOfName(base), message: `This cleans up '${field}'.` }],
    inferredFrom: "the base class's tear-down",
  };
}

function check(context: RuleContext): Report[] {
  const { ts, file, programContext, obligations } = context;
  const overrides = nodesOf(ts, file).classes.flatMap((it) => skippedTearDownsOf(programContext, it));
  const fields = obligations()
    .starts()
    .flatMap((it) => reportOfField(context, it));
  return outsideTests(context, [...fields, ...overrides.map(reportOfOverride)]);
}

export const unconsumedField = defineRule({
  name: "unconsumed-field",
  code: 91105,
  severity: "warning",
  summary: "A class's tear-down leaves a value in a private field open.",
  supersedes: ["outlives-owner"],
  check,
});
