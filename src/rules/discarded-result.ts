import type ts from "typescript";
import { mayHaveEntryWith, mayHaveResultMarks } from "../prefilter/inventory";
import type { Report } from "../reports/finding";
import { because } from "../reports/words";
import { isIdle, isOfLazyValue } from "../results/lazy";
import { partLeftOutBy, partUnreadIn, type LeftOut } from "../results/left-out";
import { inferred, type Why } from "../results/reason";
import { whyOfUnyielded } from "../results/unyielded";
import { whyOf } from "../results/why";
import { returnedBy, sourcesOf, type Source } from "../syntax/discards";
import { isAccess, isGenerator, isInvocation } from "../syntax/expressions";
import { isOnlyForTest } from "../syntax/intent";
import { nodesOf } from "../syntax/nodes";
import { spanOf } from "../syntax/typescript";
import { mayBePromise } from "../types/shapes";
import { assignBack } from "./assign-fix";
import { awaitFix, canAwaitAt, voidFix } from "./fixes";
import { defineRule, type RuleContext } from "./rule";
import { explain, labelOf, tracedTo } from "./wording";

/** The call, or the `await` when that is what yields the value. */
export function yielderOf({ programContext }: RuleContext, { node, awaited }: Source): ts.Expression {
  return awaited && mayBePromise(programContext, node) ? awaited : node;
}

function reportDropped(context: RuleContext, source: Source, why: Why): Report {
  const { ts, programContext } = context;
  const { node, awaited, isPart } = source;
  const assign = assignBack(context, source);
  const awaitingSettles =
    !awaited &&
    !isPart &&
    mayBePromise(programContext, node) &&
    (isOfLazyValue(why) || !whyOf(programContext, { node, awaited: true }));
  const isLazy = isOfLazyValue(why) && !assign;
  const advice = assign ? `Keep it, as in \`${assign.target} = …\`` : awaitingSettles ? "Await it" : "Use it";
  return {
    message: explain(labelOf(ts, node), why),
    ...spanOf(yielderOf(context, source)),
    framing: {
      headline: isLazy ? "This never runs." : "A result is dropped.",
      label: isLazy ? "Nothing runs this." : "Nothing uses this.",
    },
    remedy: isLazy
      ? `${awaitingSettles ? advice : "Run it"}, or remove it.`
      : `${advice}, or write \`void\` before it to drop it on purpose.`,
    ...tracedTo(why),
    fixes: [
      ...(assign ? [assign.fix] : []),
      ...(awaitingSettles && canAwaitAt(ts, node) ? [awaitFix(ts, node)] : []),
      ...(isLazy ? [] : [voidFix(ts, source)]),
    ],
  };
}

function reportPart(context: RuleContext, source: Source, part: LeftOut, remedy: string): Report {
  const name = /^\d+$/.test(part.key) ? `Element ${part.key}` : `'${part.key}'`;
  const message = `${name} of the result of '${labelOf(context.ts, source.node)}' is left out, but must be used`;
  return {
    ...spanOf(yielderOf(context, source)),
    message: because(message, part.mark.reason),
    remedy,
    ...tracedTo(part),
  };
}

function reportLeftOut(context: RuleContext, pattern: ts.Node, value: ts.Expression | undefined): Report[] {
  const { ts, programContext } = context;
  if (!value) return [];
  return sourcesOf(ts, value).flatMap((source) => {
    const part = source.isPart ? undefined : partLeftOutBy(programContext, pattern, source);
    const discard = part && (/^\d+$/.test(part.key) ? "_" : `${part.key}: _`);
    return part && discard
      ? reportPart(context, source, part, `Take it too, or write \`${discard}\` in the pattern to drop it on purpose.`)
      : [];
  });
}

function reportUnreadPart(context: RuleContext, awaited: ts.AwaitExpression): Report[] {
  const part = partUnreadIn(context.programContext, awaited);
  const [source] = part ? sourcesOf(context.ts, awaited) : [];
  return part && source ? [reportPart(context, source, part, "Read it too.")] : [];
}

function reportIdle(
  { ts, programContext }: RuleContext,
  { node }: Source,
  why: Why | undefined,
  remedy: string,
): Report[] {
  const guess = isOfLazyValue(why) ? inferred(why) : undefined;
  if (!guess || !isIdle(programContext, guess, node) || isOnlyForTest(ts, node)) return [];
  return [{ ...spanOf(node), message: explain(labelOf(ts, node), guess), remedy, ...tracedTo(guess) }];
}

/** Whoever writes `void` before a lazy value means it to run in the background, which it does not. */
function reportVoided(context: RuleContext, root: ts.Expression): Report[] {
  return sourcesOf(context.ts, root).flatMap((source) =>
    reportIdle(
      context,
      source,
      isInvocation(context.ts, source.node) ? whyOf(context.programContext, source) : undefined,
      "Run it: `void` does not.",
    ),
  );
}

function reportUnyielded(context: RuleContext, generator: ts.FunctionLikeDeclaration): Report[] {
  const sources = returnedBy(context.ts, generator).flatMap((root) => sourcesOf(context.ts, root));
  return sources.flatMap((source) =>
    reportIdle(context, source, whyOfUnyielded(context.programContext, generator, source), "Write `return yield* …`."),
  );
}

function pieces(context: RuleContext): (() => Report[])[] {
  const { ts, file, guards, programContext } = context;
  const { dropped, variables, assignments, voided, awaits, functions } = nodesOf(ts, file);
  const callForms = new Set(guards.written.map(({ arrow }) => arrow && ts.findAncestor(arrow, ts.isCallExpression)));
  const ofDropped = dropped.map(
    (root) => () =>
      sourcesOf(ts, root).flatMap((source) => {
        const why =
          ts.isCallExpression(source.node) && callForms.has(source.node) ? undefined : whyOf(programContext, source);
        return why && !isOnlyForTest(ts, source.node, root) ? [reportDropped(context, source, why)] : [];
      }),
  );
  if (!mayHaveResultMarks(programContext)) return ofDropped;
  const isWholeStatement = (node: ts.Node): boolean =>
    !!ts.findAncestor(
      node.parent,
      (it) => ts.isExpressionStatement(it) || (!ts.isParenthesizedExpression(it) && "quit"),
    );
  const isPattern = (node: ts.Node): boolean => !ts.isIdentifier(node) && !isAccess(ts, node);
  return [
    ...ofDropped,
    ...(mayHaveEntryWith(programContext, "lazy") ? voided : []).map((root) => () => reportVoided(context, root)),
    ...(mayHaveEntryWith(programContext, "yieldedIn") ? functions.filter(isGenerator) : []).map(
      (it) => () => reportUnyielded(context, it),
    ),
    ...(mayHaveEntryWith(programContext, "besides") ? awaits : []).map((it) => () => reportUnreadPart(context, it)),
    ...variables
      .filter(({ name }) => isPattern(name))
      .map((it) => () => reportLeftOut(context, it.name, it.initializer)),
    ...assignments
      .filter((it) => isPattern(it.left) && isWholeStatement(it))
      .map((it) => () => reportLeftOut(context, it.left, it.right)),
  ];
}

export const discardedResult = defineRule({
  name: "discarded-result",
  code: 91001,
  severity: "error",
  summary: "A result that must be used is dropped.",
  check: (context) => pieces(context).flatMap((piece) => piece()),
  pieces,
});
