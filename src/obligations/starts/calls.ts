// Where a duty starts.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { MAY_DISCARD } from "../../specs/mark";
import { mayGiveOwedValue } from "../../specs/owed-types";
import {
  dutyMarkByEntry,
  dutyMarkOn,
  dutyOfType,
  inferredDuty,
  type Duty,
  type DutyMark,
  type DutyVerdict,
} from "../../specs/owed-values";
import { verdictOfFunction } from "../../specs/verdicts";
import { bodyCalledBy } from "../../summaries/bodies";
import { calleeOf, isGenerator, receiverOf, type Invocation } from "../../syntax/expressions";
import { firstDefined } from "../../syntax/memo";
import { declarationCalledBy, declaredSignatureOf, givesTypeParameter, resultOf, signatureOf } from "../../types/calls";
import { hasMember } from "../../types/members";
import { declarationsOfType, isAny, isNothing, promisedBy, typeAt, withoutNullish } from "../../types/shapes";
import { findInherited, holdersAt } from "../../types/symbols";
import { disposableMadeBy } from "./disposables";
import { originsOfResult } from "./origins";

/** What is said of the function that `call` runs, or of the making of its class. */
export function markOfCallee(context: ProgramContext, call: Invocation): DutyVerdict {
  const { ts } = context;
  const callee = calleeOf(ts, call);
  if (callee.kind === ts.SyntaxKind.SuperKeyword) return undefined;
  const declaration = declarationCalledBy(context, call);
  const markOf = (it: ts.Node): DutyVerdict => dutyMarkOn(context, it);
  const found =
    firstDefined(holdersAt(context, callee), markOf) ?? (declaration && findInherited(context, declaration, markOf));
  if (!ts.isNewExpression(call) || found === MAY_DISCARD) return found;
  const classes = declarationsOfType(context, typeAt(context, call));
  return (
    (ts.isConstructorDeclaration(declaration ?? call) ? found : undefined) ??
    firstDefined(classes, (it) => dutyMarkByEntry(context, it, "new "))
  );
}

function dutyByFunction(context: ProgramContext, call: Invocation, result: ts.Type, found: DutyMark): Duty | undefined {
  const { ts } = context;
  const { ways, isLenient } = found;
  if (ts.isCallExpression(call) && call.arguments[ways.unlessArgument ?? -1]) return undefined;
  if (isNothing(context, promisedBy(context, result) ?? result)) {
    const receiver = ways.parameter === undefined ? receiverOf(ts, call) : undefined;
    const type = receiver && withoutNullish(typeAt(context, receiver));
    const by = (ways.by ?? []).filter((name) => type && hasMember(type, name));
    return type && by.length > 0
      ? { ...found, by, type, isPromised: false, isWide: false, isCalled: false, isOnReceiver: true }
      : undefined;
  }
  const duty = dutyOfType(context, result, found);
  if (!duty || !(isLenient ?? ways.parameter !== undefined)) return duty;
  // Of a library's overloads, some take a callback and manage the value themselves.
  const canFinish = duty.isCalled || !!ways.byFunction || duty.by.some((name) => hasMember(duty.type, name));
  return canFinish && !isAny(context, duty.type) && !(ts.isCallExpression(call) && givesTypeParameter(context, call))
    ? duty
    : undefined;
}

/** The duty that a mark puts on the result of `call`, before any function's body is looked into. */
export function markedDutyOf(context: ProgramContext, call: Invocation): Duty | undefined {
  const { ts } = context;
  const signature = calleeOf(ts, call).kind === ts.SyntaxKind.SuperKeyword ? undefined : signatureOf(context, call);
  const found = signature && markOfCallee(context, call);
  if (!signature || found === MAY_DISCARD) return undefined;
  if (found) return dutyByFunction(context, call, resultOf(signature), found);
  const declared = ts.isNewExpression(call) ? signature : declaredSignatureOf(context, call);
  if (!declared) return undefined;
  const byType = dutyOfType(context, resultOf(declared));
  const disposable = byType ? undefined : disposableMadeBy(context, call, resultOf(declared));
  return disposable ? dutyOfType(context, resultOf(declared), disposable) : byType;
}

/** The duty of the new value that a function of the project gives, if it gives nothing else. */
function dutyPassedOnBy(context: ProgramContext, call: Invocation): Duty | undefined {
  const { ts } = context;
  const body = ts.isCallExpression(call) && mayGiveOwedValue(context, call) ? bodyCalledBy(context, call) : undefined;
  const isPlain =
    typeof body === "object" &&
    !body.isWrapped &&
    !isGenerator(body.owner) &&
    !ts.findAncestor(call, (it) => it === body.owner);
  const origins = isPlain ? (originsOfResult(body) ?? []) : [];
  const [first] = origins;
  if (
    typeof first !== "object" ||
    first.isOnReceiver ||
    origins.some((it) => typeof it !== "object" || it.ways !== first.ways)
  )
    return undefined;
  const duty = dutyOfType(context, typeAt(context, call), first);
  return duty && inferredDuty(duty);
}

function onlyLends(context: ProgramContext, call: Invocation): boolean {
  const body = context.ts.isNewExpression(call) ? undefined : bodyCalledBy(context, call);
  return typeof body === "object" ? (originsOfResult(body)?.includes("kept") ?? true) : body === "unknown";
}

/** The duty that starts when `call` returns. */
export function dutyOfCall(context: ProgramContext, call: Invocation): Duty | undefined {
  const marked = markedDutyOf(context, call);
  const byFunction = marked && markOfCallee(context, call);
  if (byFunction) return marked;
  const duty = marked ? (onlyLends(context, call) ? undefined : marked) : dutyPassedOnBy(context, call);
  const declaration = duty && declarationCalledBy(context, call);
  const isOptedOut =
    !!duty &&
    (markOfCallee(context, call) === MAY_DISCARD ||
      (!!declaration && verdictOfFunction(context, declaration) === MAY_DISCARD));
  return isOptedOut ? undefined : duty;
}
