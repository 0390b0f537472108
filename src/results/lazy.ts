// A lazy value does nothing until it is run. Its type does not show whether this one is new, or is held or at work already.
import type ts from "typescript";
import type { ProgramContext } from "../context";
import type { UseSpecifier } from "../options/specifier";
import { comesFrom, isOwn } from "../specs/origins";
import { verdictOfFunction } from "../specs/verdicts";
import { bodyCalledBy } from "../summaries/bodies";
import { summary } from "../summaries/engine";
import { returnedBy, sourcesOf } from "../syntax/discards";
import { isAccess, isInvocation, receiverOf, unwrapAwait } from "../syntax/expressions";
import type { TypeScript } from "../syntax/typescript";
import { findOwn } from "../syntax/walk";
import { declarationCalledBy, givesTypeParameter, isLib } from "../types/calls";
import { typeAt } from "../types/shapes";
import { declarationsAt } from "../types/symbols";
import type { Why } from "./reason";
import { whyOfType } from "./type-marks";

function isLazy(context: ProgramContext, node: ts.Node): boolean {
  return isOfLazyValue(whyOfType(context, typeAt(context, node)));
}

/** The calls that a function returns, if it does nothing but make them. */
function callsReturnedBy(ts: TypeScript, owner: ts.FunctionLikeDeclaration): ts.Expression[] | undefined {
  const block = owner.body;
  const hasEffects =
    !!block &&
    ts.isBlock(block) &&
    findOwn(ts, block, ts.isExpressionStatement).some(
      ({ expression }) => isInvocation(ts, unwrapAwait(ts, expression)) && !isLog(ts, expression),
    );
  return hasEffects ? undefined : returnedBy(ts, owner).flatMap((root) => sourcesOf(ts, root).map(({ node }) => node));
}

function isLog(ts: TypeScript, expression: ts.Expression): boolean {
  return ts.isCallExpression(expression) && /^(?:this\.)?(?:console|log)/i.test(expression.expression.getText());
}

const givesIdleValue = summary<ts.FunctionLikeDeclaration, boolean>({
  summarize(context, owner) {
    const values = callsReturnedBy(context.ts, owner) ?? [];
    const isIdleValue = (value: ts.Expression): boolean => {
      const entry = whyOfType(context, typeAt(context, value))?.mark.entry;
      return !!entry && isNewAndIdle(context, entry, value);
    };
    return values.length > 0 && values.every(isIdleValue);
  },
  assumed: false,
  merge: () => false,
});

/** Whether `value` is certain to be made here, by the library or by a function of the project that only asks the library. */
function isNewAndIdle(context: ProgramContext, entry: UseSpecifier, value: ts.Expression): boolean {
  const { ts } = context;
  let link = value;
  if (entry.inPlace)
    for (
      let inner = isInvocation(ts, link) && receiverOf(ts, link);
      inner && isLazy(context, inner);
      inner = isInvocation(ts, link) && receiverOf(ts, link)
    )
      link = inner;
  // A library's getter, such as `knex.schema`, makes a builder each time.
  if (!isInvocation(ts, link))
    return (
      isAccess(ts, link) && !!entry.inPlace && declarationsAt(context, link).some((it) => comesFrom(context, entry, it))
    );
  const declaration = declarationCalledBy(context, link);
  if (!declaration || isLib(context, declaration)) return false;
  if (isOwn(context, declaration)) {
    const body = bodyCalledBy(context, link);
    return typeof body === "object" && !body.isWrapped && givesIdleValue(body.context, body.owner);
  }
  const verdict = verdictOfFunction(context, declaration);
  if (entry.inPlace) {
    if (comesFrom(context, entry, declaration)) return true;
    // Another package's helper may hand back the builder that it is given.
    const isGivenOne = ts.isCallExpression(link) && link.arguments.some((it) => isLazy(context, it));
    return !isGivenOne && (!givesTypeParameter(context, link) || !receiverOf(ts, link));
  }
  return comesFrom(context, entry, declaration) || (typeof verdict === "object" && !!verdict.entry?.lazy);
}

/** Whether a lazy value's mark can be trusted only for one that is new. */
export function needsNewValue({ mark, inferredFrom }: Why): boolean {
  return !!mark.entry?.inPlace || (!!mark.entry?.mayBeRunning && !!(inferredFrom ?? mark.inferredFrom));
}

export function isIdle(context: ProgramContext, why: Why, value: ts.Expression): boolean {
  return !why.mark.entry || !needsNewValue(why) || isNewAndIdle(context, why.mark.entry, value);
}

/** Whether `why` is of a lazy value itself, and not of a promise or a list of them. */
export function isOfLazyValue(why: Why | undefined): boolean {
  return !!why?.mark.entry?.lazy && why.path.length === 0;
}
