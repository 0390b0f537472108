import type ts from "typescript";
import { guardsArmedAt } from "../guards/armed";
import { titleOf } from "../guards/guard";
import type { Report } from "../reports/finding";
import { startsPromise } from "../results/promises";
import { isAsync, isGenerator } from "../syntax/expressions";
import { nodesOf } from "../syntax/nodes";
import { placeOf, spanOf } from "../syntax/typescript";
import { findOwn } from "../syntax/walk";
import { awaitFix } from "./fixes";
import { defineRule, type Context } from "./rule";

function check(context: Context): Report[] {
  const { ts, file, guards } = context;
  if (guards.byBlock.size === 0) return [];
  const guardArrows = new Set<ts.Node | undefined>(guards.written.map(({ arrow }) => arrow));
  return nodesOf(ts, file).functions.flatMap((owner) => {
    // An async generator awaits what it returns, and a plain one returns no promise of its own.
    if (!owner.body || isGenerator(owner)) return [];
    return findOwn(ts, owner.body, ts.isReturnStatement).flatMap((statement) => {
      const value = statement.expression;
      const [guard] = guardsArmedAt(ts, guards, statement);
      if (
        !value ||
        !guard ||
        (guardArrows.has(owner) && guard.statement.pos < owner.pos) ||
        !startsPromise(context.marks, value)
      )
        return [];
      return {
        ...spanOf(statement),
        message: `This promise is returned without 'await', so the ${titleOf(guard)} does not wait for it to settle, and cannot see it fail.`,
        remedy: isAsync(ts, owner) ? "Write `return await …`." : "Make the function async and write `return await …`.",
        related: [{ ...placeOf(guard.statement), message: "The guard is here." }],
        fixes: isAsync(ts, owner) ? [awaitFix(ts, value)] : [],
      };
    });
  });
}

export const guardOutlived = defineRule({
  name: "guard-outlived",
  code: 91204,
  severity: "error",
  summary: "A guard runs before the returned promise settles.",
  check,
});
