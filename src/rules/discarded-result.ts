import type ts from "typescript";
import { guardsArmedAt } from "../guards/armed";
import type { Fix, Report } from "../reports/finding";
import { because } from "../reports/words";
import { partLeftOutBy } from "../results/left-out";
import type { Why } from "../results/reason";
import { givesNewVersion, whyOf } from "../results/why";
import { mayHaveResultMarks } from "../shortcuts/inventory";
import { sourcesOf, type Source } from "../syntax/discards";
import { isInvocation, isPlainAssignment } from "../syntax/expressions";
import { isOnlyForTest } from "../syntax/intent";
import { nodesOf } from "../syntax/nodes";
import { insertAt, spanOf } from "../syntax/typescript";
import { ownerOf } from "../syntax/walk";
import { assignableInputOf } from "../types/assignable";
import { mayBePromise } from "../types/shapes";
import { awaitFix, canAwaitAt, voidFix } from "./fixes";
import { defineRule, type Context } from "./rule";
import { explain, labelOf, tracedTo } from "./wording";

/** The call, or the `await` when that is what yields the value. */
export function yielderOf({ marks }: Context, { node, awaited }: Source): ts.Expression {
  return awaited && mayBePromise(marks, node) ? awaited : node;
}

function assignBack({ ts, marks }: Context, { node, awaited, root }: Source): { fix: Fix; target: string } | undefined {
  const value = awaited ?? node;
  if (value !== root || !ts.isExpressionStatement(root.parent) || !isInvocation(ts, node)) return undefined;
  const input = assignableInputOf(marks, node, value);
  if (!input) return undefined;
  const target = input.target.getText();
  const certain = input.isReceiver && givesNewVersion(marks, node);
  return {
    target,
    fix: {
      id: "assign",
      title: `Assign the result back to ${target}`,
      edits: [insertAt(root.getStart(), `${target} = `)],
      certain,
    },
  };
}

/** In a loop, waiting makes the calls take turns; under a guard, it lets a rejection count as the block's failure. */
function awaitDropped({ ts, guards }: Context, node: ts.Expression): Fix {
  const fix = awaitFix(ts, node);
  const owner = ownerOf(ts, node);
  const isInLoop = ts.findAncestor(node, (it) => (it === owner ? "quit" : ts.isIterationStatement(it, false)));
  return { ...fix, certain: fix.certain && !isInLoop && guardsArmedAt(ts, guards, node).length === 0 };
}

function reportDropped(context: Context, source: Source, why: Why): Report {
  const { ts, marks } = context;
  const { node, awaited, isPart } = source;
  const assign = assignBack(context, source);
  const awaitingSettles = !awaited && !isPart && mayBePromise(marks, node) && !whyOf(marks, { node, awaited: true });
  const advice = assign ? `Keep it, as in \`${assign.target} = …\`` : awaitingSettles ? "Await it" : "Use it";
  return {
    ...spanOf(yielderOf(context, source)),
    message: explain(labelOf(ts, node), why),
    remedy: `${advice}, or write \`void\` before it to drop it on purpose.`,
    ...tracedTo(why),
    fixes: [
      ...(assign ? [assign.fix] : []),
      ...(awaitingSettles && canAwaitAt(ts, node) ? [awaitDropped(context, node)] : []),
      voidFix(ts, source),
    ],
  };
}

function reportLeftOut(context: Context, pattern: ts.Node, value: ts.Expression | undefined): Report[] {
  const { ts, marks } = context;
  if (!value || ts.isIdentifier(pattern)) return [];
  return sourcesOf(ts, value).flatMap((source) => {
    const part = source.isPart ? undefined : partLeftOutBy(marks, pattern, source);
    if (!part) return [];
    const isElement = /^\d+$/.test(part.key);
    const name = isElement ? `Element ${part.key}` : `'${part.key}'`;
    return {
      ...spanOf(yielderOf(context, source)),
      message: because(
        `${name} of the result of '${labelOf(ts, source.node)}' is left out, but must be used`,
        part.mark.reason,
      ),
      remedy: `Take it too, or write \`${isElement ? "_" : `${part.key}: _`}\` in the pattern to drop it on purpose.`,
      ...tracedTo(part),
    };
  });
}

function check(context: Context): Report[] {
  const { ts, file, guards, marks } = context;
  const { dropped, variables, assignments } = nodesOf(ts, file);
  const callForms = new Set(guards.written.map(({ arrow }) => arrow && ts.findAncestor(arrow, ts.isCallExpression)));
  const reports = dropped.flatMap((root) =>
    sourcesOf(ts, root).flatMap((source) => {
      const why = ts.isCallExpression(source.node) && callForms.has(source.node) ? undefined : whyOf(marks, source);
      return why && !isOnlyForTest(ts, source.node, root) ? [reportDropped(context, source, why)] : [];
    }),
  );
  if (!mayHaveResultMarks(marks)) return reports;
  const isWholeStatement = (node: ts.Node): boolean =>
    isPlainAssignment(ts, node) &&
    !!ts.findAncestor(
      node.parent,
      (it) => ts.isExpressionStatement(it) || (!ts.isParenthesizedExpression(it) && "quit"),
    );
  return [
    ...reports,
    ...variables.flatMap(({ name, initializer }) => reportLeftOut(context, name, initializer)),
    ...assignments.filter(isWholeStatement).flatMap(({ left, right }) => reportLeftOut(context, left, right)),
  ];
}

export const discardedResult = defineRule({
  name: "discarded-result",
  code: 91001,
  severity: "error",
  summary: "A result that must be used is dropped.",
  check,
});
