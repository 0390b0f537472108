import type ts from "typescript";
import type { ProgramContext } from "../context";
import { flowAround } from "../flow/graph";
import { branchAround } from "../flow/regions";
import type { Obligation } from "../obligations/obligation";
import type { Use } from "../obligations/tracking/trail";
import { namesRule } from "../options/file-options";
import type { Report } from "../reports/finding";
import { startsPromise } from "../results/promises";
import type { Mark } from "../specs/mark";
import { asInferred } from "../specs/owed-values";
import { isCalled } from "../specs/protocols";
import { isUsing } from "../syntax/declarations";
import { calleeOf, callOf, isAccess, isAsync, isGenerator, lastNameOf, withWrappers } from "../syntax/expressions";
import { nodesOf } from "../syntax/nodes";
import type { Binding } from "../syntax/scopes";
import { locationOf, spanOf, type TypeScript } from "../syntax/typescript";
import { contains, findOwn, ownerOf } from "../syntax/walk";
import { returnsThis } from "../types/calls";
import { mayBePromise } from "../types/shapes";
import { awaitFix, canAwaitAt } from "./fixes";
import { inferenceUnlessNamed, outsideTests } from "./obligation-wording";
import { defineRule, type RuleContext } from "./rule";

/** A value, and the code that finishes it when `scope` is left. */
interface CleanUp {
  variable: Binding;
  scope: ts.Node;
  finisher: ts.Node;
  mark?: Mark;
}

function waitsForWork(ts: TypeScript, { value, uses }: Obligation): boolean {
  const waits = ({ effect }: Use): boolean =>
    effect.is === "released" &&
    !!effect.call &&
    !!value.protocol.waits?.includes(lastNameOf(ts, calleeOf(ts, effect.call)) ?? "");
  return [...uses.values()].some(waits);
}

function cleanUpsInFinally({ ts, obligations }: RuleContext): CleanUp[] {
  // The values that go to one variable share their uses.
  const distinct = new Map(
    obligations()
      .followed()
      .map((it) => [it.uses, it]),
  );
  return [...distinct.values()]
    .filter((it) => !waitsForWork(ts, it) && !isCalled(it.value.protocol))
    .flatMap(({ value, uses, holders, owner }) =>
      [...uses].flatMap(([node, { of, effect }]): CleanUp[] => {
        const finisher = effect.is === "released" ? effect.call : undefined;
        if (!finisher || of === "this" || (value.isOnReceiver && holders.get(of)?.length)) return [];
        const block = ts.findAncestor(node, (it) =>
          it === owner ? "quit" : ts.isTryStatement(it.parent) && it.parent.finallyBlock === it,
        );
        // Under a condition other than that the value is there, it may well be left to the promise.
        const branch = block && branchAround(ts, node, block);
        const isPlain = !branch || (ts.isIfStatement(branch.parent) && uses.has(branch.parent.expression));
        const { mark } = effect.isGuess || holders.get(of)?.length ? asInferred(value) : value;
        return block && isPlain ? [{ variable: of, scope: block.parent, finisher, mark }] : [];
      }),
    );
}

function cleanUpsByUsing({ ts, file, programContext }: RuleContext): CleanUp[] {
  return nodesOf(ts, file).variables.flatMap((declaration) => {
    const variable = isUsing(ts, declaration.parent)
      ? flowAround(programContext, file).localAt(declaration.name)
      : undefined;
    return variable ? [{ variable, scope: variable.scope, finisher: declaration }] : [];
  });
}

/** The call that `mention` is the receiver of, at the start of a chain, or is given to, alone or in an object. */
function callWorkingWith(ts: TypeScript, mention: ts.Node): ts.CallExpression | undefined {
  let node = withWrappers(ts, mention);
  if (ts.isObjectLiteralElement(node.parent)) node = node.parent.parent;
  if (ts.isCallExpression(node.parent)) return node.parent;
  while (isAccess(ts, node.parent) && node.parent.expression === node) node = node.parent;
  return node === mention ? undefined : callOf(ts, node);
}

/** Whether the promise that `value` starts, and does not await, works with what `mention` names. */
function isAtWork(programContext: ProgramContext, value: ts.Expression, mention: ts.Node): boolean {
  const { ts } = programContext;
  let call = callWorkingWith(ts, mention);
  while (call && !mayBePromise(programContext, call))
    call = isAccess(ts, call.parent) ? callOf(ts, call.parent) : undefined;
  const isSettled = ts.findAncestor(call, (it) =>
    it === value.parent ? "quit" : ts.isAwaitExpression(it) && ownerOf(ts, it) === ownerOf(ts, value),
  );
  return !!call && contains(value, call) && !isSettled && !returnsThis(programContext, call);
}

function report(context: RuleContext, { variable, scope, finisher, mark }: CleanUp): Report[] {
  const { ts, programContext } = context;
  const owner = ownerOf(ts, finisher);
  const mentions = flowAround(programContext, scope).scopes.referencesTo(variable);
  const returns = isGenerator(owner) ? [] : findOwn(ts, scope, ts.isReturnStatement);
  return returns.flatMap((statement): Report[] => {
    const value = statement.expression;
    const isPast = ts.isTryStatement(scope)
      ? statement.end <= (scope.finallyBlock?.pos ?? 0)
      : statement.pos >= finisher.end;
    if (
      !value ||
      !isPast ||
      !mentions.some((it) => contains(value, it) && isAtWork(programContext, value, it)) ||
      !startsPromise(programContext, value)
    )
      return [];
    const isNamed = namesRule(programContext.options, value.getSourceFile().fileName, finishedTooEarly.name);
    return [
      {
        ...spanOf(statement),
        message: `This promise works with '${variable.name.text}', but is returned without 'await', so the value is finished before it settles.`,
        remedy: isAsync(ts, owner) ? "Write `return await …`." : "Make the function async and write `return await …`.",
        related: [{ ...locationOf(finisher), message: "It is finished here." }],
        inferredFrom: mark
          ? inferenceUnlessNamed(context, finishedTooEarly.name, mark)
          : isNamed
            ? undefined
            : "`using`",
        fixes: canAwaitAt(ts, value) ? [awaitFix(ts, value)] : [],
      },
    ];
  });
}

function check(context: RuleContext): Report[] {
  const reports = [...cleanUpsInFinally(context), ...cleanUpsByUsing(context)].flatMap((it) => report(context, it));
  return outsideTests(context, [...new Map(reports.map((it) => [it.start, it])).values()]);
}

export const finishedTooEarly = defineRule({
  name: "finished-too-early",
  code: 91107,
  severity: "warning",
  summary: "A value is finished while a returned promise still works with it.",
  check,
});
