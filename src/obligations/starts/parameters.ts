// Duties that start at a parameter.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { dutyOfType, inferredDuty, type Duty } from "../../specs/owed-values";
import { isNamedByTag } from "../../specs/parameters";
import {
  callOf,
  isAccess,
  isInlineFunction,
  memberNameOf,
  unwrap,
  withWrappers,
  type Invocation,
} from "../../syntax/expressions";
import { isProperty, parameterAt } from "../../syntax/holders";
import type { TypeScript } from "../../syntax/typescript";
import { expectedTypeOf } from "../../types/callbacks";
import { declarationOf } from "../../types/calls";
import { callSignaturesOf, constraintOf, typeAt, withoutNullish } from "../../types/shapes";
import { markOfCallee } from "./calls";

function callbackOf(
  ts: TypeScript,
  call: Invocation | undefined,
  pick: "first" | "last",
): ts.FunctionLikeDeclaration | undefined {
  const argument = call && ts.isCallExpression(call) ? call.arguments.at(pick === "first" ? 0 : -1) : undefined;
  const callback = argument && unwrap(ts, argument);
  return callback && isInlineFunction(ts, callback) ? callback : undefined;
}

/** The parameters that are given a duty by `call`: of its own callback, and of the `then` that takes `result`. */
export function dutiesOfCallbacks(
  context: ProgramContext,
  call: Invocation,
  result: Duty | undefined,
): { parameter: ts.ParameterDeclaration; duty: Duty }[] {
  const { ts } = context;
  const access = withWrappers(ts, call).parent;
  const isThen =
    result?.isPromised && !result.isOnReceiver && isAccess(ts, access) && memberNameOf(ts, access) === "then";
  const promised = isThen ? callbackOf(ts, callOf(ts, access), "first")?.parameters[0] : undefined;
  if (result && promised && result.ways.element === undefined)
    return [{ parameter: promised, duty: inferredDuty({ ...result, isPromised: false }) }];
  const callback = callbackOf(ts, call, "last");
  const found = callback && markOfCallee(context, call);
  const parameter = typeof found === "object" ? callback?.parameters[found.ways.parameter ?? -1] : undefined;
  const duty = typeof found === "object" && parameter && dutyOfType(context, typeAt(context, parameter), found);
  return parameter && duty ? [{ parameter, duty: duty.isLenient ? inferredDuty(duty) : duty }] : [];
}

/** The parameter that stands in the same place in the type that a callback is expected to have. */
function expectedTwinsOf(context: ProgramContext, parameter: ts.ParameterDeclaration): ts.ParameterDeclaration[] {
  const { ts } = context;
  const expected = isInlineFunction(ts, parameter.parent) ? expectedTypeOf(context, parameter.parent) : undefined;
  return (expected ? callSignaturesOf(withoutNullish(expected)) : []).flatMap((signature) => {
    const declaration = declarationOf(signature);
    const twin =
      declaration &&
      !ts.isJSDocSignature(declaration) &&
      parameterAt(ts, declaration, parameter.parent.parameters.indexOf(parameter));
    return twin ? [twin] : [];
  });
}

/** The duty that a function takes over with a parameter that it, or the type that it must have, names in `@consumes`. */
export function dutyOfParameter(context: ProgramContext, parameter: ts.ParameterDeclaration): Duty | undefined {
  if (parameter.dotDotDotToken || isProperty(context.ts, parameter)) return undefined;
  const isNamed = isNamedByTag(context, parameter, "consumes");
  if (!isNamed && !expectedTwinsOf(context, parameter).some((twin) => isNamedByTag(context, twin, "consumes")))
    return undefined;
  const duty = dutyOfType(context, constraintOf(context, typeAt(context, parameter)));
  return isNamed || !duty ? duty : inferredDuty(duty);
}
