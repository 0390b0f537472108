import type ts from "typescript";
import type { ProgramContext } from "../context";
import { returnedBy, type Source } from "../syntax/discards";
import { calleeOf, isReference, lastNameOf, nameOf, withWrappers } from "../syntax/expressions";
import { declarationsOfType, isNothing, typeArgumentsOf, typeAt } from "../types/shapes";
import { isOfLazyValue } from "./lazy";
import type { Why } from "./reason";
import { whyOfType } from "./type-marks";
import { whyOf } from "./why";

/**
 * Whether the generator may be there to make `value`, for someone else to run. Then it returns such a value on every path.
 * One that gives nothing when it is run is taken for a product only where an argument before the generator may ask for it.
 */
function mayBeProduct(
  context: ProgramContext,
  generator: ts.FunctionLikeDeclaration,
  runner: ts.CallExpression,
  value: ts.Expression,
): boolean {
  const { ts } = context;
  const last = generator.body && ts.isBlock(generator.body) ? generator.body.statements.at(-1) : undefined;
  const isLazy = (it: ts.Expression): boolean => isOfLazyValue(whyOfType(context, typeAt(context, it)));
  if (!last || !ts.isReturnStatement(last) || !returnedBy(ts, generator).every(isLazy)) return false;
  const [given] = typeArgumentsOf(context, typeAt(context, value));
  const { parent } = withWrappers(ts, runner);
  return (
    (!!given && !isNothing(context, given)) || (ts.isCallExpression(parent) && parent.arguments.indexOf(runner) > 0)
  );
}

/** Why a value that `generator` returns should have been yielded. A subtype, such as a queue, is worth returning. */
export function whyOfUnyielded(
  context: ProgramContext,
  generator: ts.FunctionLikeDeclaration,
  source: Source,
): Why | undefined {
  const { ts } = context;
  const { node, isPart } = source;
  const { parent: runner } = withWrappers(ts, generator);
  if (isPart || !ts.isCallExpression(runner) || !ts.isCallExpression(node) || !isReference(ts, node.expression))
    return undefined;
  const callee = calleeOf(ts, runner);
  // `Effect.fn("name")(…)` has its name one call further in.
  const name = lastNameOf(ts, ts.isCallExpression(callee) ? calleeOf(ts, callee) : callee) ?? "";
  const why = whyOf(context, source);
  if (!why?.mark.entry?.yieldedIn?.includes(name) || mayBeProduct(context, generator, runner, node)) return undefined;
  return declarationsOfType(context, typeAt(context, node)).some((it) => nameOf(ts, it) === why.mark.subject)
    ? why
    : undefined;
}
