import type ts from "typescript";
import { flowAround } from "../flow/graph";
import { mayBeRead } from "../flow/reads";
import { isScopedVariable } from "../guards/guard";
import { mayBeMarked, mayBeWorthFollowing } from "../prefilter/results";
import type { Report } from "../reports/finding";
import { whyOf } from "../results/why";
import { isNamedAsUnused } from "../results/writes";
import { isTestFile } from "../specs/origins";
import { isExportedVariable, isUsing } from "../syntax/declarations";
import { sourcesOf } from "../syntax/discards";
import { isInvocation } from "../syntax/expressions";
import { isOnlyForTest } from "../syntax/intent";
import { jsxNamesOf } from "../syntax/jsx";
import { nodesOf } from "../syntax/nodes";
import { isPlainlyMentioned } from "../syntax/scopes";
import { spanOf } from "../syntax/typescript";
import { defineRule, type RuleContext } from "./rule";
import { explain, labelOf, tracedTo } from "./wording";

function isJsxFactory({ ts, file, compilerOptions }: RuleContext, name: ts.Identifier): boolean {
  return nodesOf(ts, file).jsx.length > 0 && jsxNamesOf(file, compilerOptions).includes(name.text);
}

function reportStore(context: RuleContext, write: ts.Node, name: ts.Node, value: ts.Expression | undefined): Report[] {
  const { ts, programContext } = context;
  if (!value || !ts.isIdentifier(name) || isNamedAsUnused(name)) return [];
  if (isExportedVariable(ts, name) || isPlainlyMentioned(ts, name)) return [];
  const sources = sourcesOf(ts, value).filter(
    (source) =>
      !source.isPart && (isInvocation(ts, source.node) || source.awaited) && mayBeMarked(programContext, source),
  );
  const matters = sources.some((source) => mayBeWorthFollowing(programContext, () => !!whyOf(programContext, source)));
  const variable = matters ? flowAround(programContext, context.file).localAt(name) : undefined;
  if (!variable || mayBeRead(flowAround(programContext, write), variable, write)) return [];
  const isUnused = flowAround(programContext, write)
    .scopes.referencesTo(variable)
    .every((it) => it === name);
  return sources.flatMap((source) => {
    const why = whyOf(programContext, source);
    if (!why || isJsxFactory(context, name) || isOnlyForTest(ts, source.node)) return [];
    // An unused variable is the compiler's to report, and seldom a bug.
    if (isUnused && why.mark.entry?.isPreset) return [];
    return {
      ...spanOf(source.node),
      message: `${explain(labelOf(ts, source.node), why)} It is stored in '${name.text}', but no path reads it from there.`,
      remedy: `Read it, or name the variable '_${name.text}' to drop it on purpose.`,
      ...tracedTo(why),
    };
  });
}

function check(context: RuleContext): Report[] {
  const { ts, file, guards } = context;
  const { variables, assignments } = nodesOf(ts, file);
  const handles = new Set(guards.written.map(({ handle }) => handle?.name.parent));
  return [
    ...variables.flatMap((it) =>
      isUsing(ts, it.parent) || isScopedVariable(guards, it) || handles.has(it)
        ? []
        : reportStore(context, it, it.name, it.initializer),
    ),
    ...assignments.flatMap((it) =>
      ts.isExpressionStatement(it.parent) ? reportStore(context, it, it.left, it.right) : [],
    ),
  ];
}

export const unreadResult = defineRule({
  name: "unread-result",
  code: 91103,
  severity: "error",
  summary: "A result that must be used is stored and never read.",
  check: (context) => (isTestFile(context.programContext, context.file) ? [] : check(context)),
});
