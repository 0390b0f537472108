import type { Report } from "../reports/finding";
import { defineRule, refusalsFor, type SyntaxContext } from "./rule";

/** The lowering decides what it cannot do, so that the report and the output never disagree. */
function checkSyntax(context: SyntaxContext): Report[] {
  return refusalsFor(context, "guard-misplaced");
}

export const guardMisplaced = defineRule({
  name: "guard-misplaced",
  code: 91201,
  severity: "error",
  fixed: true,
  summary: "A guard cannot be compiled where it stands.",
  checkSyntax,
});
