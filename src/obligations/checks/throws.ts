// Which of the places that could throw are worth a report.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { keyOf } from "../../flow/claims";
import { flowAround } from "../../flow/graph";
import { isOpener } from "../../specs/events";
import { logs } from "../../specs/guesses";
import { bodyCalledBy } from "../../summaries/bodies";
import { failureOfCall, failureOfPromise, type Failure } from "../../summaries/failures";
import {
  calleeOf,
  isAccess,
  isInvocation,
  lastNameOf,
  receiverOf,
  unwrap,
  unwrapAwait,
  type Invocation,
} from "../../syntax/expressions";
import { contains } from "../../syntax/walk";
import { declarationCalledBy, isLib, neverReturns } from "../../types/calls";
import type { Obligation } from "../obligation";
import { namesHolder } from "../tracking/trail";

/** A plain call in a `try` that does the work, and is no bookkeeping: not in the handlers, no built-in, no log, no method of the value. */
function doesWork(context: ProgramContext, obligation: Obligation, call: Invocation): boolean {
  const { ts } = context;
  if (ts.isCallExpression(call) && neverReturns(context, call)) return true;
  const names: (string | undefined)[] = [];
  let root: ts.Expression = call;
  while ((isInvocation(ts, root) || isAccess(ts, root)) && !namesHolder(ts, obligation, root)) {
    names.push(lastNameOf(ts, root));
    root = isInvocation(ts, root) ? calleeOf(ts, root) : unwrap(ts, root.expression);
  }
  const isHandler = (it: ts.Node): boolean => ts.isTryStatement(it.parent) && it.parent.tryBlock !== it;
  const declaration = declarationCalledBy(context, call);
  const isBuiltIn = !!declaration && isLib(context, declaration) && names[1] !== "parse";
  return (
    !namesHolder(ts, obligation, root) &&
    !isBuiltIn &&
    ![...names, lastNameOf(ts, root)].some(logs) &&
    !ts.findAncestor(call, (it) => (contains(it, obligation.start) ? "quit" : isHandler(it)))
  );
}

/** With no mark behind it, a report needs a failure that is likely. */
function isWorthCounting({ value }: Obligation, failure: Failure): boolean {
  return value.isUndone ? failure === "likely" : failure !== "never";
}

/**
 * Which throws a search follows. Each takes in the one before: those of `await` and `yield`, of calls that do work,
 * of all calls that can throw, and of every call.
 */
export type Throws = "waits" | "work" | "possible" | "all";

export function countsAsThrow(context: ProgramContext, obligation: Obligation, throws: Throws, node: ts.Node): boolean {
  const { ts } = context;
  const { protocol } = obligation.value;
  const thrower = ts.isAwaitExpression(node) ? unwrapAwait(ts, node) : node;
  const receiver = isInvocation(ts, thrower) ? receiverOf(ts, thrower) : undefined;
  const isOwnMethod = !!receiver && !!namesHolder(ts, obligation, receiver, true);
  if (thrower === obligation.start) return false;
  if (isOwnMethod && (protocol.until !== undefined || isOpener(ts, protocol, thrower))) return false;
  if (throws === "all") return true;
  if (ts.isAwaitExpression(node)) {
    const { start } = obligation;
    const flow = flowAround(context, start);
    if (obligation.value.isState && ts.isBinaryExpression(start) && keyOf(flow, thrower) === keyOf(flow, start.left))
      return isWorthCounting(obligation, failureOfPromise(context, start.right));
    // A pause or a clean-up is only passed over by its name, and so can throw into a `catch`.
    const isUnread =
      throws === "possible" && !(isInvocation(ts, thrower) && typeof bodyCalledBy(context, thrower) === "object");
    return isUnread || isWorthCounting(obligation, failureOfPromise(context, node));
  }
  if (!isInvocation(ts, node) || (ts.isForOfStatement(node.parent) && node.parent.awaitModifier)) return true;
  if (throws === "waits" || (throws === "work" && !doesWork(context, obligation, node))) return false;
  return typeof bodyCalledBy(context, node) !== "object" || isWorthCounting(obligation, failureOfCall(context, node));
}
