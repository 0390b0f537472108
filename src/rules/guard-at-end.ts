import type { Report } from "../reports/finding";
import { spanOf } from "../syntax/typescript";
import { defineRule, type SyntaxContext } from "./rule";

function checkSyntax({ ts, guards }: SyntaxContext): Report[] {
  return [...guards.byBlock].flatMap(([block, inBlock]) => {
    const guard = inBlock.at(-1);
    if (
      !guard ||
      guard.scoped ||
      block.statements.findLast((statement) => !ts.isEmptyStatement(statement)) !== guard.statement
    )
      return [];
    const effect = guard.name === "scopeFailure" ? "it can never run" : "it runs at once";
    const isConditional = ts.isBlock(block) && ts.isIfStatement(block.parent);
    return {
      ...spanOf(guard.statement),
      message: `Nothing follows this guard in its block, so ${effect}: a guard ends with its block, not with its function.`,
      remedy: isConditional
        ? "Move it out of the `if`, and put the condition inside it."
        : "Move it above the work that it guards.",
    };
  });
}

export const guardAtEnd = defineRule({
  name: "guard-at-end",
  code: 91203,
  severity: "error",
  mustBeMended: true,
  summary: "Nothing follows a guard, so it runs at once.",
  checkSyntax,
});
