import type ts from "typescript";
import { guardsArmedAt } from "../guards/armed";
import { isGuardBlock, titleOf } from "../guards/guard";
import type { Report } from "../reports/finding";
import { startsPromise } from "../results/promises";
import { isUsing } from "../syntax/declarations";
import { isAsync, isGenerator } from "../syntax/expressions";
import { perObject } from "../syntax/memo";
import { nodesOf } from "../syntax/nodes";
import { locationOf, spanOf, type TypeScript } from "../syntax/typescript";
import { findOwn } from "../syntax/walk";
import { awaitFix } from "./fixes";
import { defineRule, type RuleContext } from "./rule";

const hasUsing = perObject(
  (node: ts.Node, ts: TypeScript) => isGuardBlock(ts, node) && node.statements.some((it) => isUsing(ts, it)),
);

/** Whether waiting at a `return` puts nothing off, which the promise might be waiting for, and shows its failure only to guards. */
function delaysNothing({ ts, guards }: RuleContext, statement: ts.ReturnStatement, owner: ts.Node): boolean {
  const runsOnLeaving = (node: ts.Node): boolean =>
    ts.isTryStatement(node) || ts.isIterationStatement(node, false) || hasUsing(node, ts);
  return (
    guardsArmedAt(ts, guards, statement).every(({ name, scoped }) => name === "scopeFailure" && !scoped) &&
    !ts.findAncestor(statement, (it) => (it === owner ? "quit" : runsOnLeaving(it)))
  );
}

function check(context: RuleContext): Report[] {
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
        !startsPromise(context.programContext, value)
      )
        return [];
      return {
        ...spanOf(statement),
        message: `This promise is returned without 'await', so the ${titleOf(guard)} does not wait for it to settle, and cannot see it fail.`,
        remedy: isAsync(ts, owner) ? "Write `return await …`." : "Make the function async and write `return await …`.",
        related: [{ ...locationOf(guard.statement), message: "The guard is here." }],
        fixes: isAsync(ts, owner)
          ? [{ ...awaitFix(ts, value), certain: delaysNothing(context, statement, owner) }]
          : [],
      };
    });
  });
}

export const guardOutlived = defineRule({
  name: "guard-outlived",
  code: 91204,
  severity: "error",
  mustBeMended: true,
  summary: "A guard runs before the returned promise settles.",
  check,
});
