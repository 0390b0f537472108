// Where a duty starts.
import type ts from "typescript";
import type { Marks } from "../../context";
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
export function markOfCallee(marks: Marks, call: Invocation): DutyVerdict {
  const { ts } = marks;
  const callee = calleeOf(ts, call);
  if (callee.kind === ts.SyntaxKind.SuperKeyword) return undefined;
  const declaration = declarationCalledBy(marks, call);
  const markOf = (it: ts.Node): DutyVerdict => dutyMarkOn(marks, it);
  const found =
    firstDefined(holdersAt(marks, callee), markOf) ?? (declaration && findInherited(marks, declaration, markOf));
  if (!ts.isNewExpression(call) || found === MAY_DISCARD) return found;
  const classes = declarationsOfType(marks, typeAt(marks, call));
  return (
    (ts.isConstructorDeclaration(declaration ?? call) ? found : undefined) ??
    firstDefined(classes, (it) => dutyMarkByEntry(marks, it, "new "))
  );
}

function dutyByFunction(marks: Marks, call: Invocation, result: ts.Type, found: DutyMark): Duty | undefined {
  const { ts } = marks;
  const { ways, isLenient } = found;
  if (ts.isCallExpression(call) && call.arguments[ways.unlessArgument ?? -1]) return undefined;
  if (isNothing(marks, promisedBy(marks, result) ?? result)) {
    const receiver = ways.parameter === undefined ? receiverOf(ts, call) : undefined;
    const type = receiver && withoutNullish(typeAt(marks, receiver));
    const by = (ways.by ?? []).filter((name) => type && hasMember(type, name));
    return type && by.length > 0
      ? { ...found, by, type, isPromised: false, isWide: false, isCalled: false, isOnReceiver: true }
      : undefined;
  }
  const duty = dutyOfType(marks, result, found);
  if (!duty || !(isLenient ?? ways.parameter !== undefined)) return duty;
  // Of a library's overloads, some take a callback and manage the value themselves.
  const canFinish = duty.isCalled || !!ways.byFunction || duty.by.some((name) => hasMember(duty.type, name));
  return canFinish && !isAny(marks, duty.type) && !(ts.isCallExpression(call) && givesTypeParameter(marks, call))
    ? duty
    : undefined;
}

/** The duty that a mark puts on the result of `call`, before any function's body is looked into. */
export function markedDutyOf(marks: Marks, call: Invocation): Duty | undefined {
  const { ts } = marks;
  const signature = calleeOf(ts, call).kind === ts.SyntaxKind.SuperKeyword ? undefined : signatureOf(marks, call);
  const found = signature && markOfCallee(marks, call);
  if (!signature || found === MAY_DISCARD) return undefined;
  if (found) return dutyByFunction(marks, call, resultOf(signature), found);
  const declared = ts.isNewExpression(call) ? signature : declaredSignatureOf(marks, call);
  if (!declared) return undefined;
  const byType = dutyOfType(marks, resultOf(declared));
  const disposable = byType ? undefined : disposableMadeBy(marks, call, resultOf(declared));
  return disposable ? dutyOfType(marks, resultOf(declared), disposable) : byType;
}

/** The duty of the new value that a function of the project gives, if it gives nothing else. */
function dutyPassedOnBy(marks: Marks, call: Invocation): Duty | undefined {
  const { ts } = marks;
  const body = ts.isCallExpression(call) && mayGiveOwedValue(marks, call) ? bodyCalledBy(marks, call) : undefined;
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
  const duty = dutyOfType(marks, typeAt(marks, call), first);
  return duty && inferredDuty(duty);
}

function onlyLends(marks: Marks, call: Invocation): boolean {
  const body = marks.ts.isNewExpression(call) ? undefined : bodyCalledBy(marks, call);
  return typeof body === "object" ? (originsOfResult(body)?.includes("kept") ?? true) : body === "unknown";
}

/** The duty that starts when `call` returns. */
export function dutyOfCall(marks: Marks, call: Invocation): Duty | undefined {
  const marked = markedDutyOf(marks, call);
  const byFunction = marked && markOfCallee(marks, call);
  if (byFunction) return marked;
  const duty = marked ? (onlyLends(marks, call) ? undefined : marked) : dutyPassedOnBy(marks, call);
  const declaration = duty && declarationCalledBy(marks, call);
  const isOptedOut =
    !!duty &&
    (markOfCallee(marks, call) === MAY_DISCARD ||
      (!!declaration && verdictOfFunction(marks, declaration) === MAY_DISCARD));
  return isOptedOut ? undefined : duty;
}
