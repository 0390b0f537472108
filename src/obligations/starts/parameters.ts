// The obligations that start at a parameter.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { meetsConditions } from "../../specs/events";
import { asInferred, owedValueOf, verdictOnCallee, type OwedValue } from "../../specs/owed-values";
import { isNamedByTag } from "../../specs/parameters";
import {
  argumentsOf,
  callOf,
  isAccess,
  isInlineFunction,
  memberNameOf,
  nameOf,
  unwrap,
  withWrappers,
  type Invocation,
} from "../../syntax/expressions";
import { readsArguments } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { someBelow } from "../../syntax/walk";
import { expectedTypeOf } from "../../types/callbacks";
import { declarationOf, parameterFor } from "../../types/calls";
import { callSignaturesOf, constraintOf, typeAt, withoutNullish } from "../../types/shapes";
import type { Start } from "./start";

function callbackOf(
  ts: TypeScript,
  call: Invocation | undefined,
  pick: "first" | "last",
): ts.FunctionLikeDeclaration | undefined {
  const argument = call && ts.isCallExpression(call) ? call.arguments.at(pick === "first" ? 0 : -1) : undefined;
  const callback = argument && unwrap(ts, argument);
  return callback && isInlineFunction(ts, callback) ? callback : undefined;
}

/** The parameter of the `then` callback that is given `value`, which `call` promises. */
export function startInThen(ts: TypeScript, call: Invocation, value: OwedValue): Start | undefined {
  const access = withWrappers(ts, call).parent;
  const isThen = value.isPromised && !value.isOnReceiver && isAccess(ts, access) && memberNameOf(ts, access) === "then";
  const node = isThen ? callbackOf(ts, callOf(ts, access), "first")?.parameters[0] : undefined;
  return node && { node, value: asInferred({ ...value, isPromised: false }) };
}

/** The parameters of the type that the place of a callback expects. */
function expectedParametersOf(context: ProgramContext, callback: ts.Node): (readonly ts.ParameterDeclaration[])[] {
  const { ts } = context;
  const expected = isInlineFunction(ts, callback) ? expectedTypeOf(context, callback) : undefined;
  return (expected ? callSignaturesOf(withoutNullish(expected)) : []).flatMap((signature) => {
    const declaration = declarationOf(signature);
    return declaration && !ts.isJSDocSignature(declaration)
      ? [declaration.parameters.filter((it) => nameOf(ts, it) !== "this")]
      : [];
  });
}

/** A callback that has no parameter for the value drops it, unless it gets at it in some other way. */
function startInOmitted(
  ts: TypeScript,
  callback: ts.FunctionLikeDeclaration,
  value: OwedValue | undefined,
): Start | undefined {
  const names = value ? [...value.finishers, ...value.protocol.functions] : [];
  const mayFinish = (it: ts.Node): boolean => ts.isIdentifier(it) && names.includes(it.text);
  const mayReach =
    callback.parameters.some((it) => it.dotDotDotToken) ||
    readsArguments(ts, callback) ||
    someBelow(ts, callback, mayFinish);
  return value && !mayReach ? { node: callback, value: asInferred(value) } : undefined;
}

/** What a callback is given, by a `@consumes` on the type that it must have, and has no parameter for. */
export function startsOmittedBy(context: ProgramContext, callback: ts.FunctionLikeDeclaration): Start[] {
  const omitted = expectedParametersOf(context, callback).flatMap((all) => all.slice(callback.parameters.length));
  return omitted
    .filter((it) => !it.questionToken && isNamedByTag(context, it, "consumes"))
    .flatMap((it) => startInOmitted(context.ts, callback, owedValueOf(context, typeAt(context, it))) ?? []);
}

/** The parameter of its own callback that `call` gives a value to. */
export function startInCallback(context: ProgramContext, call: Invocation): Start | undefined {
  const { ts } = context;
  const callback = callbackOf(ts, call, "last");
  const found = callback && verdictOnCallee(context, call);
  if (!callback || typeof found !== "object" || !meetsConditions(context, found.protocol, call, false))
    return undefined;
  const { parameter: index = -1, onlyIfFinishable } = found.protocol;
  const node = callback.parameters[index];
  if (!node) {
    const expected = index < 0 ? undefined : expectedParametersOf(context, callback)[0]?.[index];
    const declared = expected ?? parameterOfCallback(context, call, index);
    return declared && startInOmitted(ts, callback, owedValueOf(context, typeAt(context, declared), found));
  }
  const value = owedValueOf(context, typeAt(context, node), found);
  // Which overloads give their callback the value is read from the types.
  return value && { node, value: onlyIfFinishable ? asInferred(value) : value };
}

/** The parameter at `index` of the callback that a call is declared to take last, where that is a type parameter. */
function parameterOfCallback(context: ProgramContext, call: Invocation, index: number): ts.Node | undefined {
  const { ts } = context;
  const last = argumentsOf(ts, call).at(-1);
  const taker = last && index >= 0 ? parameterFor(context, call, last) : undefined;
  const [signature] = taker ? callSignaturesOf(constraintOf(context, typeAt(context, taker))) : [];
  return signature && declarationOf(signature)?.parameters[index];
}

/** What a function takes over with a parameter that it, or the type that it must have, names in `@consumes`. */
export function valueTakenBy(context: ProgramContext, parameter: ts.ParameterDeclaration): OwedValue | undefined {
  if (parameter.dotDotDotToken) return undefined;
  const index = parameter.parent.parameters.indexOf(parameter);
  const isNamed = (it: ts.ParameterDeclaration | undefined): boolean => !!it && isNamedByTag(context, it, "consumes");
  const isOwnTag = isNamed(parameter);
  if (!isOwnTag && !expectedParametersOf(context, parameter.parent).some((all) => isNamed(all[index])))
    return undefined;
  const value = owedValueOf(context, constraintOf(context, typeAt(context, parameter)));
  return isOwnTag || !value ? value : asInferred(value);
}
