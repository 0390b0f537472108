import type ts from "typescript";
import type { Report } from "../finding";

import { expectsThrow, returnedBy, sourcesOf } from "../syntax/discards";
import { isAccess, isAsync, isGenerator, isInlineFunction, unwrap } from "../syntax/expressions";
import { lazy } from "../syntax/memo";
import { nodesOf } from "../syntax/nodes";
import { spanOf, type TypeScript } from "../syntax/typescript";
import { yielderOf } from "./discarded-result";
import { voidFix } from "./fixes";
import type { Context } from "./rule";
import { explain, labelOf, relatedTo } from "./wording";

function reportReturns(context: Context, callback: ts.FunctionLikeDeclaration, isGuard: boolean): Report[] {
  const { ts, marks } = context;
  const isDropped = lazy(() => isGuard || (marks.callbacks.mayBeVoid(callback) && marks.callbacks.isVoid(callback)));
  return returnedBy(ts, callback).flatMap((root) =>
    sourcesOf(ts, root).flatMap((source) => {
      // An async guard awaits what it returns.
      const awaited = source.awaited ?? (isGuard && isAsync(ts, callback) && !source.isPart);
      if (!marks.results.mayBeMarked({ node: source.node, awaited }) || !isDropped()) return [];
      const why = marks.results.whyOf({ node: source.node, awaited });
      if (!why || expectsThrow(ts, root)) return [];
      return {
        ...spanOf(yielderOf(context, source)),
        message: `${explain(labelOf(ts, source.node), why)} This callback returns it to a caller that ignores it.`,
        remedy: "Use it inside the callback, or write `void` before it to drop it on purpose.",
        related: [relatedTo(why.mark)],
        fixes: [voidFix(ts, source)],
      };
    }),
  );
}

/** The names and members that `given` may be, or hold as an array. */
function referencesIn(ts: TypeScript, given: ts.Expression): ts.Expression[] {
  const value = unwrap(ts, given);
  if (ts.isArrayLiteralExpression(value)) return value.elements.flatMap((element) => referencesIn(ts, element));
  const choices = ts.isConditionalExpression(value)
    ? sourcesOf(ts, value).flatMap(({ node, isPart }) => (isPart ? [] : [node]))
    : [value];
  return choices.filter((choice) => ts.isIdentifier(choice) || isAccess(ts, choice));
}

function reportReference({ ts, marks }: Context, reference: ts.Expression): Report[] {
  const { results, callbacks } = marks;
  const why =
    results.mayBeMarkedFunction(reference) &&
    callbacks.mayBeFunction(reference) &&
    callbacks.mayBeVoid(reference) &&
    results.whyOfCalling(reference);
  if (!why || !callbacks.isVoid(reference) || expectsThrow(ts, reference)) return [];
  const label = labelOf(ts, reference);
  return [
    {
      ...spanOf(reference),
      message: `${explain(label, why)} Here it is given to a caller that ignores what it returns.`,
      remedy: `Pass a function that uses the result, or \`(…) => void ${label}(…)\` to drop it on purpose.`,
      related: [relatedTo(why.mark)],
    },
  ];
}

export function discardedInCallback(context: Context): Report[] {
  const { ts, file, guards } = context;
  const { functions, invocations, propertyValues, variables, assignments } = nodesOf(ts, file);
  const guardArrows = new Set<ts.Node | undefined>([...guards.byStatement.values()].map(({ arrow }) => arrow));
  const isCallback = (it: ts.Node): boolean =>
    isInlineFunction(ts, it) || (ts.isMethodDeclaration(it) && ts.isObjectLiteralExpression(it.parent));
  const given = [
    ...functions.flatMap((it) => [
      ...(it.type && !ts.isToken(it.type) ? returnedBy(ts, it) : []),
      ...it.parameters.flatMap(({ initializer }) => initializer ?? []),
    ]),
    ...invocations.flatMap((call) => (ts.isTaggedTemplateExpression(call) ? [] : (call.arguments ?? []))),
    ...propertyValues,
    ...variables.flatMap(({ type, initializer }) => (type && initializer) ?? []),
    ...assignments.map(({ right }) => right),
  ];
  return [
    ...functions.flatMap((it) =>
      isCallback(it) && !isGenerator(it) ? reportReturns(context, it, guardArrows.has(it)) : [],
    ),
    ...given.flatMap((value) => referencesIn(ts, value)).flatMap((reference) => reportReference(context, reference)),
  ];
}
