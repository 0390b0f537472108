// Which of the places that could throw are worth a report.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import type { ConsumeKeys } from "../../options/specifier";
import { bodyCalledBy, type Body } from "../../summaries/bodies";
import {
  calleeOf,
  isAccess,
  isInlineFunction,
  isInvocation,
  lastNameOf,
  receiverOf,
  unwrap,
  unwrapAwait,
} from "../../syntax/expressions";
import type { TypeScript } from "../../syntax/typescript";
import { contains, someBelow } from "../../syntax/walk";
import { declarationCalledBy, isLib, neverReturns } from "../../types/calls";
import type { Obligation } from "../obligation";
import { mentionNodeOf } from "../tracking/mentions";

const OPENERS = ["connect", "initialize"];
const PAUSES = /^(?:sleep|delay|wait|pause|setTimeout|setImmediate|allSettled|resolve)$/;
const CLEANS_UP = /^(?:close|end|quit|release|dispose|destroy|disconnect|rollback|abort|cancel|unlink|rm)(?![a-z])/;
const LOGS = /^(?:log|logger|console|debug|info|warn|error|trace)$/i;

/** Whether `call` is a method of the value whose failure leaves nothing to finish. */
export function isOpener(ts: TypeScript, { opens = [] }: ConsumeKeys, call: ts.Node): boolean {
  return ts.isCallExpression(call) && [...OPENERS, ...opens].includes(lastNameOf(ts, calleeOf(ts, call)) ?? "");
}

function isAwaitOrThrow(ts: TypeScript, node: ts.Node): boolean {
  return ts.isAwaitExpression(node) || ts.isThrowStatement(node) || (ts.isForOfStatement(node) && !!node.awaitModifier);
}

/** Whether a function's whole body is a `try` whose `catch` lets nothing out. */
function catchesAll({ context: { ts }, owner: { body } }: Body): boolean {
  const [only, another] = body && ts.isBlock(body) ? body.statements : [];
  const handler = only && !another && ts.isTryStatement(only) ? only.catchClause : undefined;
  return !!handler && !someBelow(ts, handler, (node) => isAwaitOrThrow(ts, node));
}

function mayReject(context: ProgramContext, promise: ts.Expression): boolean {
  const { ts } = context;
  if (!isInvocation(ts, promise)) return !ts.isLiteralExpression(promise) && promise.kind !== ts.SyntaxKind.NullKeyword;
  const name = lastNameOf(ts, calleeOf(ts, promise)) ?? "";
  const [first] = ts.isTaggedTemplateExpression(promise) ? [] : (promise.arguments ?? []);
  if (ts.isNewExpression(promise)) return !(first && isInlineFunction(ts, first) && first.parameters.length < 2);
  if (name === "catch")
    return (
      !!first && someBelow(ts, first, (it) => ts.isThrowStatement(it) || (ts.isIdentifier(it) && it.text === "reject"))
    );
  if (
    PAUSES.test(name) &&
    !(
      receiverOf(ts, promise) &&
      ["wait", "resolve"].includes(name) &&
      lastNameOf(ts, receiverOf(ts, promise) ?? promise) !== "Promise"
    )
  )
    return false;
  const body = bodyCalledBy(context, promise);
  return !CLEANS_UP.test(name) && !(typeof body === "object" && catchesAll(body));
}

/** A plain call in a `try` that does the work, and is no bookkeeping: not in the handlers, no built-in, no log, no method of the value. */
function doesWork(context: ProgramContext, { uses, start }: Obligation, call: ts.Node): boolean {
  const { ts } = context;
  if (!isInvocation(ts, call)) return false;
  if (ts.isCallExpression(call) && neverReturns(context, call)) return true;
  const names: string[] = [];
  let root: ts.Expression = call;
  for (
    ;
    isInvocation(ts, root) || isAccess(ts, root);
    root = isInvocation(ts, root) ? calleeOf(ts, root) : unwrap(ts, root.expression)
  )
    names.push(lastNameOf(ts, root) ?? "");
  const isHandler = (it: ts.Node): boolean => ts.isTryStatement(it.parent) && it.parent.tryBlock !== it;
  const declaration = declarationCalledBy(context, call);
  const isBuiltIn = !!declaration && isLib(context, declaration) && names[1] !== "parse";
  return (
    !uses.has(root) &&
    !isBuiltIn &&
    ![...names, lastNameOf(ts, root) ?? ""].some((name) => LOGS.test(name)) &&
    !ts.findAncestor(call, (it) => (contains(it, start) ? "quit" : isHandler(it)))
  );
}

/** Whether `node` waits, and so can fail for reasons from outside. */
function waitsAt(ts: TypeScript, node: ts.Node): boolean {
  return (
    ts.isAwaitExpression(node) ||
    ts.isYieldExpression(node) ||
    (ts.isForOfStatement(node.parent) && !!node.parent.awaitModifier)
  );
}

/** Which throws a search follows: every one, those of `await` and `yield`, or also those of calls that do work. */
export type Throws = "all" | "waits" | "work";

export function countsAsThrow(context: ProgramContext, obligation: Obligation, throws: Throws, node: ts.Node): boolean {
  const { ts } = context;
  const { duty, uses, start } = obligation;
  const thrower = ts.isAwaitExpression(node) ? unwrapAwait(ts, node) : node;
  const receiver = isInvocation(ts, thrower) ? receiverOf(ts, thrower) : undefined;
  const isOwnMethod = !!receiver && uses.has(mentionNodeOf(ts, receiver));
  const readsUntil = duty.ways.until !== undefined;
  if (thrower === start || (isOwnMethod && (readsUntil || isOpener(ts, duty.ways, thrower)))) return false;
  if (throws === "all") return true;
  if (ts.isAwaitExpression(node)) return mayReject(context, unwrapAwait(ts, node));
  return waitsAt(ts, node) || (throws === "work" && doesWork(context, obligation, node));
}
