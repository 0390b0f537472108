import type ts from "typescript";
import type { Fix } from "../reports/finding";
import { onlyGivesNewVersion } from "../results/why";
import { isTestFile } from "../specs/origins";
import { isExportedVariable, isTypeOnly, kindOfVariable } from "../syntax/declarations";
import type { Source } from "../syntax/discards";
import { isInvocation } from "../syntax/expressions";
import { scopesOf } from "../syntax/scopes";
import { insertAt } from "../syntax/typescript";
import { ownerOf } from "../syntax/walk";
import { assignableInputOf } from "../types/assignable";
import type { RuleContext } from "./rule";

/** Whether a write to `target` runs no setter, is seen by no other code, and has a later mention to be of use to. */
function isLiveLocal({ ts, file }: RuleContext, target: ts.Expression, statement: ts.Node): boolean {
  const scopes = scopesOf(ts, file);
  const binding = ts.isIdentifier(target) ? scopes.bindingOf(target) : undefined;
  if (!binding) return false;
  const { name, scope } = binding;
  // A script's `var` is a property of the global object, and a `declare` may stand for any.
  const isShared =
    isExportedVariable(ts, name) ||
    (scope === file && kindOfVariable(ts, name) === "var") ||
    !!ts.findAncestor(name, (it) => isTypeOnly(ts, it));
  const lastMention = scopes.referencesTo(binding).at(-1);
  return !isShared && ownerOf(ts, name) === ownerOf(ts, statement) && !!lastMention && lastMention.pos >= statement.end;
}

/** In a `try` a call may be made to see whether it throws, and in a test to see that it changes nothing. */
function isMadeForResult({ ts, file, programContext }: RuleContext, call: ts.Node): boolean {
  return !ts.findAncestor(call, ts.isTryStatement) && !isTestFile(programContext, file);
}

/** The fix that assigns a dropped result to what it was computed from. */
export function assignBack(
  context: RuleContext,
  { node, awaited, root }: Source,
): { fix: Fix; target: string } | undefined {
  const { ts, programContext } = context;
  const value = awaited ?? node;
  if (value !== root || !ts.isExpressionStatement(root.parent) || !isInvocation(ts, node)) return undefined;
  const input = assignableInputOf(programContext, node, value);
  if (!input) return undefined;
  const target = input.target.getText();
  return {
    target,
    fix: {
      id: "assign",
      title: `Assign the result back to ${target}`,
      edits: [insertAt(root.getStart(), `${target} = `)],
      certain:
        input.isReceiver &&
        isLiveLocal(context, input.target, root.parent) &&
        isMadeForResult(context, node) &&
        onlyGivesNewVersion(programContext, node),
    },
  };
}
