// A chain such as `result.map(show).mapErr(warn)` still gives a marked value, but leaves nothing in it to look at.
import type ts from "typescript";
import type { ProgramContext } from "../context";
import type { UseSpecifier } from "../options/specifier";
import {
  calleeOf,
  isInlineFunction,
  lastNameOf,
  receiverOf,
  unwrap,
  unwrapAwait,
  type Invocation,
} from "../syntax/expressions";
import { someBelow } from "../syntax/walk";
import { resultOf } from "../types/calls";
import {
  callSignaturesOf,
  isNever,
  isNothing,
  membersOfUnion,
  promisedBy,
  typeArgumentsOf,
  typeAt,
} from "../types/shapes";
import { whyOfType } from "./type-marks";

/** Whether the callback acts on what it is given, and does not just turn it into something else that needs a look. */
function actsOnIt(context: ProgramContext, callback: ts.Expression): boolean {
  const { ts } = context;
  const results = callSignaturesOf(typeAt(context, callback)).map((it) => resultOf(it));
  if (results.length === 0) return false;
  if (results.every((it) => isNothing(context, promisedBy(context, it) ?? it))) return true;
  // A marked value that the callback gives is harmless if its type rules the failure out, as `Ok<T, never>` does.
  const marked = results.flatMap(membersOfUnion).filter((it) => whyOfType(context, it));
  const mayFail = (type: ts.Type): boolean =>
    !typeArgumentsOf(context, type)
      .slice(1)
      .some((it) => isNever(context, it));
  return (
    !marked.some(mayFail) &&
    isInlineFunction(ts, callback) &&
    someBelow(
      ts,
      callback,
      (node) => ts.isCallExpression(node) && (!!receiverOf(ts, node) || ts.isExpressionStatement(node.parent)),
    )
  );
}

export function endsHandled(
  context: ProgramContext,
  { handledBy, handledThrough }: UseSpecifier,
  call: Invocation,
): boolean {
  const { ts } = context;
  for (let link: ts.Expression | undefined = call; handledBy && link && ts.isCallExpression(link);) {
    const name: string = lastNameOf(ts, calleeOf(ts, link)) ?? "";
    const [callback] = link.arguments;
    if (handledBy.includes(name)) return !!callback && actsOnIt(context, unwrap(ts, callback));
    link = handledThrough?.includes(name) ? receiverOf(ts, link) : undefined;
    link &&= unwrapAwait(ts, link);
  }
  return false;
}
