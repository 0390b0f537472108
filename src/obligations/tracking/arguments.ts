// The value, or an object that holds it, is an argument.
import type ts from "typescript";
import { LOOKERS } from "../../presets/lookers";
import { eventOnArgument, eventOnValue } from "../../specs/events";
import { keepsArgument } from "../../specs/guesses";
import { isNamedByTag } from "../../specs/parameters";
import { SELF_CALL, type Event } from "../../specs/protocols";
import { entryNaming } from "../../specs/specifiers";
import { bodyCalledBy } from "../../summaries/bodies";
import { calleeOf, isSelf, lastNameOf, nameOf, withWrappers, type Invocation } from "../../syntax/expressions";
import type { Path } from "../../syntax/places";
import { declarationCalledBy, handsBackArgument, isLib, parameterFor, takesAnything } from "../../types/calls";
import { hasMember } from "../../types/members";
import { membersOfUnion, typeAt } from "../../types/shapes";
import { findInherited, holdersAt } from "../../types/symbols";
import { outcomeInBuiltIn } from "./collections";
import { BORROWED, ESCAPED, outcomeOfEvent, type Carrier, type Effect, type Outcome, type Tracked } from "./effects";

export const ITERATORS = ["Symbol.iterator", "Symbol.asyncIterator"];

/** Whether iterating finishes the value, and a library asks for nothing more of it than that it can be iterated. */
function mayIterate({ context, protocol: { methods } }: Tracked, parameter: ts.ParameterDeclaration): boolean {
  const others = methods.filter((name) => !ITERATORS.includes(name));
  if (others.length === methods.length || !parameter.getSourceFile().isDeclarationFile) return false;
  const has = (type: ts.Type, names: string[]): boolean => names.some((name) => hasMember(type, name));
  return membersOfUnion(typeAt(context, parameter)).some((type) => has(type, ITERATORS) && !has(type, others));
}

/** Whether the value stands in `{ transaction }`, which only lends it to a library. */
export function isLentInOptions({ context, protocol }: Tracked, property: ts.ObjectLiteralElement): boolean {
  const { ts } = context;
  const call = withWrappers(ts, property.parent).parent;
  if (!ts.isCallExpression(call)) return false;
  const event = eventOnArgument(context, protocol, call, nameOf(ts, property) ?? "");
  const declaration = event?.effect === "borrows" ? declarationCalledBy(context, call) : undefined;
  return (
    !!declaration &&
    !isLib(context, declaration) &&
    !bodyCalledBy(context, call) &&
    !handsBackArgument(context, call) &&
    !keepsArgument(lastNameOf(ts, calleeOf(ts, call)))
  );
}

/** Whether `call` plainly runs another function than the ones that a tag names, though it is spelt like one. */
function isNamesake({ context }: Tracked, call: Invocation, { declarations }: Event): boolean {
  const { ts } = context;
  const called = declarations && declarationCalledBy(context, call);
  if (!called || !(ts.isFunctionDeclaration(called) || ts.isMethodDeclaration(called) || ts.isMethodSignature(called)))
    return false;
  const isNamed = (it: ts.Node): true | undefined => declarations.includes(it) || undefined;
  return !findInherited(context, called, isNamed) && !holdersAt(context, calleeOf(ts, call)).some(isNamed);
}

/** Whether `call` is known to look at its arguments and keep nothing of them, as `console.log` does. */
function onlyLooks({ context }: Tracked, call: Invocation): boolean {
  const declaration = declarationCalledBy(context, call);
  return !!declaration && !!entryNaming(context, LOOKERS, declaration);
}

function outcomeOfLoan(tracked: Tracked, call: Invocation, argument: ts.Node, path: Path): Outcome {
  const { context } = tracked;
  const { ts } = context;
  const escaped: Effect = { is: "escaped", through: call };
  const parameter = parameterFor(context, call, argument);
  if (!parameter) return escaped;
  // What a constructor consumes, it keeps for its tear-down.
  if (isNamedByTag(context, parameter, "consumes", calleeOf(ts, call)))
    return ts.isNewExpression(call)
      ? { is: "lent", call, argument, path, withoutBody: ESCAPED, isGuess: true }
      : ESCAPED;
  if (isNamedByTag(context, parameter, "consumes", calleeOf(ts, call), "build") && !bodyCalledBy(context, call))
    return ESCAPED;
  if (path.length === 0 && mayIterate(tracked, parameter)) return ESCAPED;
  const isPlainCall = ts.isCallExpression(call) && !isSelf(ts, call.expression);
  // A parameter of the value's own type is taken to borrow, unless a body shows more. Any other is taken to keep.
  if (isPlainCall && path.length === 0 && !takesAnything(context, parameter))
    return { is: "lent", call, argument, path, withoutBody: { is: "borrowed", loan: { call, argument } } };
  return { is: "lent", call, argument, path, withoutBody: escaped, isGuess: true };
}

export function outcomeInCall(tracked: Tracked, call: Invocation, { node, path }: Carrier): Outcome {
  const { context, flow, protocol } = tracked;
  const { ts } = context;
  if (withWrappers(ts, calleeOf(ts, call)) === node) {
    if (node.kind === ts.SyntaxKind.SuperKeyword) return { is: "lent", call, path, withoutBody: BORROWED };
    if (path.length > 0) return ESCAPED;
    return outcomeOfEvent(eventOnValue(context, protocol, SELF_CALL, call), call) ?? { is: "borrowed", isGuess: true };
  }
  const event = path.length === 0 ? eventOnArgument(context, protocol, call) : undefined;
  if (event && isNamesake(tracked, call, event)) return { ...outcomeOfLoan(tracked, call, node, path), isGuess: true };
  const byEvent = outcomeOfEvent(event, call, node);
  if (byEvent) return byEvent;
  if (flow.guards.written.some(({ scoped }) => scoped?.call === call)) return ESCAPED;
  if (onlyLooks(tracked, call)) return { is: "borrowed", isGuess: true };
  return outcomeInBuiltIn(tracked, call, node, path) ?? outcomeOfLoan(tracked, call, node, path);
}
