import type ts from "typescript";
import type { ProgramContext } from "../context";
import { mayBeMarkedFunction, mayBeTypedAsFunction, mayGoToVoid } from "../prefilter/callbacks";
import { mayBeMarked } from "../prefilter/results";
import type { Report } from "../reports/finding";
import { isOfLazyValue } from "../results/lazy";
import { whyOf, whyOfCalling } from "../results/why";
import { returnedBy, sourcesOf, type Source } from "../syntax/discards";
import { calleeOf, isAsync, isGenerator, isInlineFunction, lastNameOf, withWrappers } from "../syntax/expressions";
import { givenReferencesOf } from "../syntax/given";
import { isOnlyForTest } from "../syntax/intent";
import { lazy } from "../syntax/memo";
import { nodesOf } from "../syntax/nodes";
import { spanOf } from "../syntax/typescript";
import { expectsVoid, isResultIgnored } from "../types/callbacks";
import { resultOf, signaturesHeldBy } from "../types/calls";
import { mayBeFunction } from "../types/declared-callbacks";
import { mayBePromise, promisedBy, typeAt } from "../types/shapes";
import { yielderOf } from "./discarded-result";
import { voidFix } from "./fixes";
import { defineRule, type RuleContext } from "./rule";
import { explain, labelOf, tracedTo } from "./wording";

/** A promise's `finally` waits for the promise that its callback returns, though its type says `void`. */
function isWaitedFor(programContext: ProgramContext, callback: ts.Node, result: ts.Type, source?: Source): boolean {
  const { ts } = programContext;
  const call = withWrappers(ts, callback).parent;
  const isFinally = ts.isCallExpression(call) && lastNameOf(ts, calleeOf(ts, call)) === "finally";
  return isFinally && !source?.awaited && !!promisedBy(programContext, result);
}

function reportReturns(context: RuleContext, callback: ts.FunctionLikeDeclaration, isGuard: boolean): Report[] {
  const { ts, programContext } = context;
  const mayBeDropped = lazy(
    () => isGuard || (mayGoToVoid(programContext, callback) && expectsVoid(programContext, callback)),
  );
  return returnedBy(ts, callback).flatMap((root) =>
    sourcesOf(ts, root).flatMap((source) => {
      // An async guard awaits what it returns.
      const awaited = source.awaited ?? (isGuard && isAsync(ts, callback) && !source.isPart);
      if (!mayBeMarked(programContext, { node: source.node, awaited }) || !mayBeDropped()) return [];
      const seen = whyOf(programContext, { node: source.node, awaited });
      // An async function runs the thenable that it returns.
      const isRun = isOfLazyValue(seen) && isAsync(ts, callback) && mayBePromise(programContext, source.node);
      const why = isRun ? whyOf(programContext, { node: source.node, awaited: true }) : seen;
      if (
        !why ||
        !(isGuard || isResultIgnored(programContext, callback)) ||
        isOnlyForTest(ts, source.node, root) ||
        isWaitedFor(programContext, callback, typeAt(programContext, source.node), source)
      )
        return [];
      return {
        ...spanOf(yielderOf(context, source)),
        message: `${explain(labelOf(ts, source.node), why)} This callback returns it to a caller that ignores it.`,
        remedy: isOfLazyValue(why)
          ? "Run it inside the callback."
          : "Use it inside the callback, or write `void` before it to drop it on purpose.",
        ...tracedTo(why),
        fixes: isOfLazyValue(why) ? [] : [voidFix(ts, source)],
      };
    }),
  );
}

function reportReference({ ts, programContext }: RuleContext, reference: ts.Expression): Report[] {
  const why =
    mayBeFunction(programContext, reference, () => mayBeTypedAsFunction(programContext, reference)) &&
    mayGoToVoid(programContext, reference) &&
    whyOfCalling(programContext, reference);
  if (!why || !isResultIgnored(programContext, reference) || isOnlyForTest(ts, reference)) return [];
  if (signaturesHeldBy(programContext, reference).some((it) => isWaitedFor(programContext, reference, resultOf(it))))
    return [];
  const label = labelOf(ts, reference);
  return [
    {
      ...spanOf(reference),
      message: `${explain(label, why)} Here it is given to a caller that ignores what it returns.`,
      remedy: `Pass a function that uses the result, or \`(…) => void ${label}(…)\` to drop it on purpose.`,
      ...tracedTo(why),
    },
  ];
}

function pieces(context: RuleContext): (() => Report[])[] {
  const { ts, file, guards } = context;
  const { functions } = nodesOf(ts, file);
  const guardArrows = new Set<ts.Node | undefined>([...guards.byStatement.values()].map(({ arrow }) => arrow));
  const isCallback = (it: ts.Node): boolean =>
    isInlineFunction(ts, it) || (ts.isMethodDeclaration(it) && ts.isObjectLiteralExpression(it.parent));
  return [
    ...functions
      .filter((it) => isCallback(it) && !isGenerator(it))
      .map((it) => () => reportReturns(context, it, guardArrows.has(it))),
    ...givenReferencesOf(ts, file)
      .filter((it) => mayBeMarkedFunction(context.programContext, it))
      .map((reference) => () => reportReference(context, reference)),
  ];
}

export const discardedInCallback = defineRule({
  name: "discarded-in-callback",
  code: 91002,
  severity: "error",
  summary: "A result that must be used is returned to a caller that ignores it.",
  check: (context) => pieces(context).flatMap((piece) => piece()),
  pieces,
});
