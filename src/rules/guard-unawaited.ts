import type ts from "typescript";
import { SCOPED_METHODS, type Guard, type Scoped } from "../guards/guard";
import type { Fix, Report } from "../reports/finding";
import { continuesHeldChain } from "../results/exemptions";
import { returnedBy, sourcesOf, type Source } from "../syntax/discards";
import { isAsync, isInvocation } from "../syntax/expressions";
import { insertAt, spanOf } from "../syntax/typescript";
import { findOwn } from "../syntax/walk";
import { returnsThis } from "../types/calls";
import { mayPromiseFrom } from "../types/members";
import { mayBePromise, typeAt } from "../types/shapes";
import { awaitFix, canAwaitAt, voidFix } from "./fixes";
import { defineRule, type RuleContext } from "./rule";
import { labelOf } from "./wording";

function droppedBy({ ts }: RuleContext, { body, arrow }: Guard): ts.Expression[] {
  const statements = findOwn(ts, body, ts.isExpressionStatement).map(({ expression }) => expression);
  const commas = findOwn(ts, body, ts.isBinaryExpression).filter(
    ({ operatorToken }) => operatorToken.kind === ts.SyntaxKind.CommaToken,
  );
  return [
    ...statements,
    ...commas.map(({ left }) => left),
    ...(arrow && !isAsync(ts, arrow) ? returnedBy(ts, arrow) : []),
  ];
}

function awaitFixes({ ts }: RuleContext, { statement, arrow }: Guard, { node, isPart }: Source): Fix[] {
  if (isPart || !canAwaitAt(ts, statement)) return [];
  if (!arrow || isAsync(ts, arrow)) return canAwaitAt(ts, node) ? [awaitFix(ts, node)] : [];
  // A written return type would have to change with it.
  return arrow.type ? [] : [awaitFix(ts, node, [insertAt(arrow.getStart(), "async ")])];
}

function reportScoped({ ts, programContext }: RuleContext, { call, isAwaited }: Scoped): Report | undefined {
  const method = SCOPED_METHODS.find(
    (name) => !isAwaited && mayPromiseFrom(programContext, typeAt(programContext, call), name),
  );
  const isPromise = call.arguments.some((value) => mayBePromise(programContext, value));
  if (isAwaited || !(method ?? isPromise)) return undefined;
  return {
    ...spanOf(call),
    message: method
      ? `The promise of this value's '${method}' is dropped, so that work races what comes next and its error is lost.`
      : "This scopes a promise and not its value, so no method of the value is called.",
    remedy: `Write \`await scoped(…)\`${canAwaitAt(ts, call) ? "" : " in an async function"}.`,
    fixes: canAwaitAt(ts, call) ? [awaitFix(ts, call)] : [],
  };
}

function check(context: RuleContext): Report[] {
  const { ts, guards, programContext } = context;
  // A guard inside a guard is found twice.
  const reports = new Map<ts.Node, Report>();
  for (const guard of guards.byStatement.values())
    for (const source of droppedBy(context, guard).flatMap((root) => sourcesOf(ts, root))) {
      const { node, awaited } = source;
      if (awaited || !isInvocation(ts, node) || !mayBePromise(programContext, node)) continue;
      if (returnsThis(programContext, node) && continuesHeldChain(programContext, node)) continue;
      const advice =
        guard.arrow && !isAsync(ts, guard.arrow) ? `Write \`${guard.name}(async () => { await …; })\`` : "Await it";
      const scope =
        canAwaitAt(ts, guard.statement) || ts.isSourceFile(guard.statement.parent) ? "" : " in an async function";
      reports.set(node, {
        ...spanOf(node),
        message: `This guard drops the promise of '${labelOf(ts, node)}', so that work races what comes next and its error is lost.`,
        remedy: `${advice}${scope}, or write \`void\` before the call if that is meant.`,
        fixes: [...awaitFixes(context, guard, source), voidFix(ts, source)],
      });
    }
  const ofScoped = [...guards.byStatement.values()].flatMap(
    ({ scoped }) => (scoped && reportScoped(context, scoped)) ?? [],
  );
  return [...reports.values(), ...ofScoped];
}

export const guardUnawaited = defineRule({
  name: "guard-unawaited",
  code: 91205,
  severity: "error",
  mustBeMended: true,
  summary: "A guard drops a promise.",
  supersedes: ["discarded-result", "discarded-in-callback", "unread-result"],
  check,
});
