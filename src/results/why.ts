import type ts from "typescript";
import type { ProgramContext } from "../context";
import { mayHaveResultMarks } from "../prefilter/inventory";
import { mayBeMarked, mayMarkCallee, mayResolveToMarked } from "../prefilter/results";
import { MAY_DISCARD, type Mark } from "../specs/mark";
import { verdictOfFunction } from "../specs/verdicts";
import { returnedBy, sourcesOf } from "../syntax/discards";
import {
  calleeOf,
  isAccess,
  isInlineFunction,
  isInvocation,
  receiverOf,
  unwrap,
  type Invocation,
} from "../syntax/expressions";
import { firstDefined } from "../syntax/memo";
import {
  builtInNameOf,
  declarationOf,
  givesBackInput,
  resultOf,
  signatureOf,
  signaturesHeldBy,
  type Declared,
} from "../types/calls";
import { membersOf } from "../types/members";
import { callSignaturesOf, isNothing, membersOfUnion, promisedBy, typeAt, withoutNullish } from "../types/shapes";
import { declarationsAt } from "../types/symbols";
import { hasExceptions, isExcepted } from "./exceptions";
import { continuesHeldChain, isSparedFromTypeMarks } from "./exemptions";
import { generatorMark, modeMark, verdictOfCallee } from "./function-marks";
import { isIdle, isOfLazyValue, needsNewValue } from "./lazy";
import { mayBeSparedValue } from "./provenance";
import { inferred, type Value, type Why } from "./reason";
import { whyOfType } from "./type-marks";
import { whyOfWrittenResult } from "./written-types";

function onFunction(mark: Mark | undefined): Why | undefined {
  return mark && { mark, on: "function", path: [] };
}

/** The function that `call` runs and its signature, seen through `.call` and `.apply`. */
function targetOf(
  context: ProgramContext,
  call: Invocation,
  signature: ts.Signature,
): { callee: ts.Expression; signatures: readonly ts.Signature[] } {
  const isIndirect = ["call", "apply"].includes(builtInNameOf(context, call, /Function$/) ?? "");
  const callee = isIndirect ? receiverOf(context.ts, call) : undefined;
  if (!callee) return { callee: calleeOf(context.ts, call), signatures: [signature] };
  return { callee, signatures: callSignaturesOf(withoutNullish(typeAt(context, callee))) };
}

/** The marks on promised values that `.finally(…)` and `Promise.all([…])` pass on. */
function whyPassedOn(context: ProgramContext, call: Invocation): Why | undefined {
  const { ts } = context;
  let inner: ts.Expression | undefined = call;
  while (inner && isInvocation(ts, inner) && builtInNameOf(context, inner, /^Promise$/) === "finally")
    inner = receiverOf(ts, inner);
  const isAll =
    inner === call && ts.isCallExpression(call) && builtInNameOf(context, call, /^PromiseConstructor$/) === "all";
  const list = isAll ? call.arguments[0] && unwrap(ts, call.arguments[0]) : undefined;
  const promises = list && ts.isArrayLiteralExpression(list) ? list.elements : inner && inner !== call ? [inner] : [];
  return firstDefined(promises, (promise) => {
    const node = unwrap(ts, promise);
    const why = isInvocation(ts, node) ? whyOfCall(context, node, true) : undefined;
    return why?.on === "function" ? why : undefined;
  });
}

/** The marks on the results of `f`, which are dropped with the array that `items.map(f)` gives. */
function whyMapped(context: ProgramContext, call: Invocation, isAwaited: boolean): Why | undefined {
  const { ts } = context;
  if (!ts.isCallExpression(call)) return undefined;
  const name = builtInNameOf(context, call, /^(?:(?:Readonly)?Array|ArrayConstructor|PromiseConstructor)$/) ?? "";
  const [first, second] = call.arguments.map((argument) => unwrap(ts, argument));
  if (name === "all") return first && isInvocation(ts, first) ? whyMapped(context, first, true) : undefined;
  const callback = ["map", "flatMap"].includes(name) ? first : name === "from" ? second : undefined;
  if (!callback) return undefined;
  const why = isInlineFunction(ts, callback)
    ? firstDefined(
        returnedBy(ts, callback).flatMap((root) => sourcesOf(ts, root)),
        (source) =>
          source.isPart || !isInvocation(ts, source.node)
            ? undefined
            : whyOf(context, { node: source.node, awaited: source.awaited ?? isAwaited }),
      )
    : whyOfCalling(context, callback, isAwaited);
  // A callback that ends in a built-in, as `(it) => fill(it).trim()` does, may well be there for its effects.
  return why?.on === "function" && !(why.mark.isBuiltIn && isInlineFunction(ts, callback)) ? inferred(why) : undefined;
}

function whyOfResultType(
  context: ProgramContext,
  type: ts.Type,
  declaration: Declared | undefined,
  isAwaited: boolean,
): Why | undefined {
  if (!mayHaveResultMarks(context)) return undefined;
  return whyOfWrittenResult(context, declaration, isAwaited) ?? whyOfType(context, type);
}

function appliesTo(context: ProgramContext, mark: Mark, call: Invocation): boolean {
  return !(mark.isBroad && continuesHeldChain(context, call)) && !isExcepted(context, mark, call);
}

/** An entry may mark one property of a function's result, which matters only if it can hold something. */
function whyOfMarkedCall(context: ProgramContext, mark: Mark, type: ts.Type): Why | undefined {
  const key = mark.entry?.property;
  if (key === undefined) return onFunction(mark);
  const members = membersOfUnion(promisedBy(context, type) ?? type).flatMap((it) => membersOf(context, it));
  const mayHoldOne = members.some((it) => it.key === key && !isNothing(context, withoutNullish(it.type())));
  return mayHoldOne ? { mark: { ...mark, subject: key }, on: "property", path: [] } : undefined;
}

function typeGivenBy(context: ProgramContext, signature: ts.Signature, isAwaited: boolean): ts.Type {
  const result = resultOf(signature);
  return (isAwaited ? promisedBy(context, result) : undefined) ?? result;
}

/** Whether a mark is on `signature` or its result, whatever exempts the call. */
function carriesMark(
  context: ProgramContext,
  callee: ts.Expression,
  signature: ts.Signature,
  isAwaited: boolean,
): boolean {
  const declaration = declarationOf(signature);
  return !!(
    (mayMarkCallee(context, callee, declaration)
      ? (verdictOfCallee(context, callee, [signature]) ?? (declaration && generatorMark(context, callee, declaration)))
      : undefined) ?? whyOfResultType(context, typeGivenBy(context, signature, isAwaited), declaration, isAwaited)
  );
}

function whyOfCall(context: ProgramContext, call: Invocation, isAwaited: boolean): Why | undefined {
  const { SuperKeyword, ImportKeyword } = context.ts.SyntaxKind;
  const written = calleeOf(context.ts, call);
  if ([SuperKeyword, ImportKeyword].includes(written.kind)) return undefined;
  if (!mayResolveToMarked(context, call, (it) => carriesMark(context, written, it, isAwaited))) return undefined;
  const signature = signatureOf(context, call);
  if (!signature) return undefined;
  const type = typeGivenBy(context, signature, isAwaited);
  if (isNothing(context, type)) return undefined;
  const called = declarationOf(signature);
  if (!mayMarkCallee(context, written, called) && !whyOfResultType(context, type, called, isAwaited)) return undefined;

  const { callee, signatures } = targetOf(context, call, signature);
  const declaration = signatures.length === 1 && signatures[0] ? declarationOf(signatures[0]) : undefined;
  const verdict =
    verdictOfCallee(context, callee, signatures) ?? (declaration && generatorMark(context, callee, declaration));
  if (verdict === MAY_DISCARD) return undefined;
  if (verdict && appliesTo(context, verdict, call)) return whyOfMarkedCall(context, verdict, type);

  const byType = whyOfResultType(context, type, declaration, isAwaited);
  if (
    byType &&
    !isSparedFromTypeMarks(context, call) &&
    !isExcepted(context, byType.mark, call) &&
    isIdle(context, byType, call)
  )
    return byType;
  const byMode = context.ts.isNewExpression(call) ? undefined : modeMark(context, declaration, type);
  return (
    whyPassedOn(context, call) ??
    (byMode && appliesTo(context, byMode, call) ? onFunction(byMode) : undefined) ??
    whyMapped(context, call, false)
  );
}

function whyOfRead(context: ProgramContext, node: ts.Expression, isAwaited: boolean): Why | undefined {
  const { ts } = context;
  const getter = isAccess(ts, node) ? declarationsAt(context, node).find(ts.isGetAccessor) : undefined;
  if (!getter && !(isAwaited && (ts.isIdentifier(node) || isAccess(ts, node)))) return undefined;
  const verdict = getter && verdictOfFunction(context, getter);
  const held = typeAt(context, node);
  const promised = isAwaited ? promisedBy(context, held) : undefined;
  if (verdict === MAY_DISCARD || isNothing(context, promised ?? held)) return undefined;
  if (verdict) return onFunction(verdict);
  const why = isAwaited ? whyOfType(context, promised ?? held) : undefined;
  if (promised) return mayBeSparedValue(context, why?.mark.entry, node) ? undefined : why;
  // Awaiting does not run what has no `then`.
  return isOfLazyValue(why) ? inferred(why) : undefined;
}

/** Why the result of calling the function `reference` must be used. */
export function whyOfCalling(context: ProgramContext, reference: ts.Expression, isAwaited = false): Why | undefined {
  const signatures = signaturesHeldBy(context, reference);
  if (signatures.length === 0) return undefined;
  const verdict = verdictOfCallee(context, reference, signatures);
  if (verdict === MAY_DISCARD) return undefined;
  const whys = signatures.map((signature): Why | undefined => {
    const [type, declaration] = [typeGivenBy(context, signature, isAwaited), declarationOf(signature)];
    if (isNothing(context, type)) return undefined;
    const isSpared = givesBackInput(context, signature);
    if (verdict && !hasExceptions(verdict) && !(verdict.isBroad && isSpared)) return onFunction(verdict);
    if (isSpared) return undefined;
    return (
      whyOfResultType(context, type, declaration, isAwaited) ??
      onFunction(modeMark(context, declaration, type)) ??
      inferred(onFunction(declaration && generatorMark(context, reference, declaration)))
    );
  });
  return whys.every((why) => why && !needsNewValue(why) && !why.mark.entry?.property) ? whys[0] : undefined;
}

/** Why a value must be used. */
export function whyOf(context: ProgramContext, { node, awaited }: Value): Why | undefined {
  if (!mayBeMarked(context, { node, awaited })) return undefined;
  return isInvocation(context.ts, node) ? whyOfCall(context, node, !!awaited) : whyOfRead(context, node, !!awaited);
}

/** Whether each link of the chain that ends in `call` is known to give a new version of its receiver, and to be of no other use. */
export function onlyGivesNewVersion(context: ProgramContext, call: Invocation): boolean {
  let link: ts.Expression | undefined = call;
  for (; link && isInvocation(context.ts, link); link = receiverOf(context.ts, link)) {
    const entry = whyOfCall(context, link, false)?.mark.entry;
    if (!entry?.replaces || entry.validates) return false;
  }
  return true;
}
