// The obligations that start with many values at once.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { flowAround } from "../../flow/graph";
import { valuesPutIn } from "../../flow/reads";
import { looksUp } from "../../specs/guesses";
import { MAY_DISCARD } from "../../specs/mark";
import { asInferred, owedValueOf, verdictOnCallee, type OwedValue } from "../../specs/owed-values";
import { bodyCalledBy } from "../../summaries/bodies";
import { returnedBy } from "../../syntax/discards";
import {
  calleeOf,
  callOf,
  isAccess,
  isInlineFunction,
  lastNameOf,
  receiverOf,
  unwrapAwait,
  withWrappers,
  type Invocation,
} from "../../syntax/expressions";
import { ANY_ELEMENT } from "../../syntax/places";
import { ownerOf } from "../../syntax/walk";
import { builtInNameOf, declarationCalledBy, isLib } from "../../types/calls";
import { typeAt } from "../../types/shapes";
import { handlingOf } from "../tracking/follow";
import { isLeftToParent } from "../tracking/parents";
import type { Start } from "./start";

/** In `names.map((name) => open(name))`, the list is owed. */
export function startInMap(context: ProgramContext, call: Invocation, value: OwedValue): Start | undefined {
  const { ts } = context;
  const callback = ownerOf(ts, call);
  const map = isInlineFunction(ts, callback) ? withWrappers(ts, callback).parent : undefined;
  if (!map || !isInlineFunction(ts, callback) || !ts.isCallExpression(map) || value.isOnReceiver) return undefined;
  const [only, another] = returnedBy(ts, callback);
  if (!only || another || unwrapAwait(ts, only) !== call || builtInNameOf(context, map, /Array$/) !== "map")
    return undefined;
  const isKnown = !isLeftToParent(
    { context, flow: flowAround(context, call), protocol: value.protocol },
    call,
    ownerOf(ts, map),
  );
  return isKnown ? { node: map, value: asInferred({ ...value, path: [ANY_ELEMENT, ...value.path] }) } : undefined;
}

/** Whether `list` is the result of a call, which nothing else is known to hold. */
function isHandedOver(context: ProgramContext, list: ts.Expression): boolean {
  const { ts } = context;
  const flow = flowAround(context, list);
  const variable = flow.localAt(list);
  const onlyLooks = (it: ts.Node): boolean => it === list || (isAccess(ts, it.parent) && !callOf(ts, it.parent));
  const [value, another] = variable
    ? flow.scopes.referencesTo(variable).every(onlyLooks)
      ? valuesPutIn(flow, variable)
      : []
    : [list];
  const call = value && !another && unwrapAwait(ts, value);
  if (!call || !ts.isCallExpression(call) || verdictOnCallee(context, call) === MAY_DISCARD) return false;
  const declaration = declarationCalledBy(context, call);
  const isLookUp = !declaration || isLib(context, declaration) || looksUp(lastNameOf(ts, calleeOf(ts, call)));
  return !isLookUp && !bodyCalledBy(context, call);
}

/** A loop that finishes its element on one path owes that on all. `element` is a loop's variable, or a parameter of a callback. */
export function startInLoop(
  context: ProgramContext,
  element: ts.VariableDeclaration | ts.ParameterDeclaration,
): Start | undefined {
  const { ts } = context;
  const loop = element.parent.parent;
  const isEach = ts.isCallExpression(loop) && lastNameOf(ts, calleeOf(ts, loop)) === "forEach";
  const isFirst = ts.isParameter(element) && element.parent.parameters[0] === element;
  const list = ts.isForOfStatement(loop) ? loop.expression : isEach && isFirst ? receiverOf(ts, loop) : undefined;
  if (!list || !ts.isIdentifier(element.name) || !isHandedOver(context, list)) return undefined;
  const value = owedValueOf(context, typeAt(context, element.name));
  const isFinished = value && !value.isPromised && handlingOf(context, element, value).releases !== "never";
  return isFinished ? { node: element, value: asInferred(value) } : undefined;
}
