import type { Report } from "../reports/finding";
import { defineRule, refusalsFor, type SyntaxContext } from "./rule";

function checkSyntax(context: SyntaxContext): Report[] {
  return refusalsFor(context, "guard-jump");
}

export const guardJump = defineRule({
  name: "guard-jump",
  code: 91202,
  severity: "error",
  fixed: true,
  summary: "Control jumps out of a guard.",
  checkSyntax,
});
