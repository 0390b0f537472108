import type ts from "typescript";
import type { Marks } from "../context";
import { mayHaveResultMarks, mayMarkAliases } from "../prefilter/inventory";
import { mayBeMarked, mayMarkCallee, mayResolveToMarked } from "../prefilter/results";
import { MAY_DISCARD, type Mark } from "../specs/mark";
import { verdictOfFunction } from "../specs/verdicts";
import { returnedBy, sourcesOf, type Source } from "../syntax/discards";
import {
  calleeOf,
  isAccess,
  isInlineFunction,
  isInvocation,
  isReference,
  lastNameOf,
  nameOf,
  receiverOf,
  unwrap,
  withWrappers,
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
import {
  callSignaturesOf,
  declarationsOfType,
  isNothing,
  membersOfUnion,
  promisedBy,
  typeAt,
  withoutNullish,
} from "../types/shapes";
import { declarationsAt } from "../types/symbols";
import { hasExceptions, isExcepted } from "./exceptions";
import { continuesHeldChain, isSparedFromTypeMarks } from "./exemptions";
import { generatorMark, modeMark, verdictOfCallee } from "./function-marks";
import { isIdle, isOfLazyValue, needsNewValue } from "./lazy";
import { inferred, type Value, type Why } from "./reason";
import { whyOfType } from "./type-marks";
import { whyOfWrittenResult } from "./written-types";

function onFunction(mark: Mark | undefined): Why | undefined {
  return mark && { mark, on: "function", path: [] };
}

/** The function that `call` runs and its signature, seen through `.call` and `.apply`. */
function targetOf(
  marks: Marks,
  call: Invocation,
  signature: ts.Signature,
): { callee: ts.Expression; signatures: readonly ts.Signature[] } {
  const isIndirect = ["call", "apply"].includes(builtInNameOf(marks, call, /Function$/) ?? "");
  const callee = isIndirect ? receiverOf(marks.ts, call) : undefined;
  if (!callee) return { callee: calleeOf(marks.ts, call), signatures: [signature] };
  return { callee, signatures: callSignaturesOf(withoutNullish(typeAt(marks, callee))) };
}

/** The marks on promised values that `.finally(…)` and `Promise.all([…])` pass on. */
function whyPassedOn(marks: Marks, call: Invocation): Why | undefined {
  const { ts } = marks;
  let inner: ts.Expression | undefined = call;
  while (inner && isInvocation(ts, inner) && builtInNameOf(marks, inner, /^Promise$/) === "finally")
    inner = receiverOf(ts, inner);
  const isAll =
    inner === call && ts.isCallExpression(call) && builtInNameOf(marks, call, /^PromiseConstructor$/) === "all";
  const list = isAll ? call.arguments[0] && unwrap(ts, call.arguments[0]) : undefined;
  const promises = list && ts.isArrayLiteralExpression(list) ? list.elements : inner && inner !== call ? [inner] : [];
  return firstDefined(promises, (promise) => {
    const node = unwrap(ts, promise);
    const why = isInvocation(ts, node) ? whyOfCall(marks, node, true) : undefined;
    return why?.on === "function" ? why : undefined;
  });
}

/** The marks on the results of `f`, which are dropped with the array that `items.map(f)` gives. */
function whyMapped(marks: Marks, call: Invocation, isAwaited: boolean): Why | undefined {
  const { ts } = marks;
  if (!ts.isCallExpression(call)) return undefined;
  const name = builtInNameOf(marks, call, /^(?:(?:Readonly)?Array|ArrayConstructor|PromiseConstructor)$/) ?? "";
  const [first, second] = call.arguments.map((argument) => unwrap(ts, argument));
  if (name === "all") return first && isInvocation(ts, first) ? whyMapped(marks, first, true) : undefined;
  const callback = ["map", "flatMap"].includes(name) ? first : name === "from" ? second : undefined;
  if (!callback) return undefined;
  const why = isInlineFunction(ts, callback)
    ? firstDefined(
        returnedBy(ts, callback).flatMap((root) => sourcesOf(ts, root)),
        (source) =>
          source.isPart || !isInvocation(ts, source.node)
            ? undefined
            : whyOf(marks, { node: source.node, awaited: source.awaited ?? isAwaited }),
      )
    : whyOfCalling(marks, callback, isAwaited);
  // A callback that ends in a built-in, as `(it) => fill(it).trim()` does, may well be there for its effects.
  return why?.on === "function" && !(why.mark.isBuiltIn && isInlineFunction(ts, callback)) ? inferred(why) : undefined;
}

function whyOfResultType(
  marks: Marks,
  type: ts.Type,
  declaration: Declared | undefined,
  isAwaited: boolean,
): Why | undefined {
  if (!mayHaveResultMarks(marks)) return undefined;
  const written = mayMarkAliases(marks) ? whyOfWrittenResult(marks, declaration, isAwaited) : undefined;
  return written ?? whyOfType(marks, type);
}

function appliesTo(marks: Marks, mark: Mark, call: Invocation): boolean {
  return !(mark.isBroad && continuesHeldChain(marks, call)) && !isExcepted(marks, mark, call);
}

/** An entry may mark one property of a function's result, which matters only if it can hold something. */
function whyOfMarkedCall(marks: Marks, mark: Mark, type: ts.Type): Why | undefined {
  const key = mark.entry?.property;
  if (key === undefined) return onFunction(mark);
  const members = membersOfUnion(promisedBy(marks, type) ?? type).flatMap((it) => membersOf(marks, it));
  const mayHoldOne = members.some((it) => it.key === key && !isNothing(marks, withoutNullish(it.type())));
  return mayHoldOne ? { mark: { ...mark, subject: key }, on: "property", path: [] } : undefined;
}

function typeGivenBy(marks: Marks, signature: ts.Signature, isAwaited: boolean): ts.Type {
  const result = resultOf(signature);
  return (isAwaited ? promisedBy(marks, result) : undefined) ?? result;
}

/** Whether a mark is on `signature` or its result, whatever exempts the call. */
function carriesMark(marks: Marks, callee: ts.Expression, signature: ts.Signature, isAwaited: boolean): boolean {
  const declaration = declarationOf(signature);
  return !!(
    (mayMarkCallee(marks, callee, declaration)
      ? (verdictOfCallee(marks, callee, [signature]) ?? (declaration && generatorMark(marks, callee, declaration)))
      : undefined) ?? whyOfResultType(marks, typeGivenBy(marks, signature, isAwaited), declaration, isAwaited)
  );
}

function whyOfCall(marks: Marks, call: Invocation, isAwaited: boolean): Why | undefined {
  const { SuperKeyword, ImportKeyword } = marks.ts.SyntaxKind;
  const written = calleeOf(marks.ts, call);
  if ([SuperKeyword, ImportKeyword].includes(written.kind)) return undefined;
  if (!mayResolveToMarked(marks, call, (it) => carriesMark(marks, written, it, isAwaited))) return undefined;
  const signature = signatureOf(marks, call);
  if (!signature) return undefined;
  const type = typeGivenBy(marks, signature, isAwaited);
  if (isNothing(marks, type)) return undefined;
  const called = declarationOf(signature);
  if (!mayMarkCallee(marks, written, called) && !whyOfResultType(marks, type, called, isAwaited)) return undefined;

  const { callee, signatures } = targetOf(marks, call, signature);
  const declaration = signatures.length === 1 && signatures[0] ? declarationOf(signatures[0]) : undefined;
  const verdict =
    verdictOfCallee(marks, callee, signatures) ?? (declaration && generatorMark(marks, callee, declaration));
  if (verdict === MAY_DISCARD) return undefined;
  if (verdict && appliesTo(marks, verdict, call)) return whyOfMarkedCall(marks, verdict, type);

  const byType = whyOfResultType(marks, type, declaration, isAwaited);
  if (
    byType &&
    !isSparedFromTypeMarks(marks, call) &&
    !isExcepted(marks, byType.mark, call) &&
    isIdle(marks, byType, call)
  )
    return byType;
  const byMode = marks.ts.isNewExpression(call) ? undefined : modeMark(marks, declaration, type);
  return (
    whyPassedOn(marks, call) ??
    (byMode && appliesTo(marks, byMode, call) ? onFunction(byMode) : undefined) ??
    whyMapped(marks, call, false)
  );
}

function whyOfRead(marks: Marks, node: ts.Expression, isAwaited: boolean): Why | undefined {
  const { ts } = marks;
  const getter = isAccess(ts, node) ? declarationsAt(marks, node).find(ts.isGetAccessor) : undefined;
  if (!getter && !(isAwaited && (ts.isIdentifier(node) || isAccess(ts, node)))) return undefined;
  const verdict = getter && verdictOfFunction(marks, getter);
  const held = typeAt(marks, node);
  const promised = isAwaited ? promisedBy(marks, held) : undefined;
  if (verdict === MAY_DISCARD || isNothing(marks, promised ?? held)) return undefined;
  if (verdict ?? promised) return onFunction(verdict) ?? (promised && whyOfType(marks, promised));
  // Awaiting does not run what has no `then`.
  const why = isAwaited ? whyOfType(marks, held) : undefined;
  return isOfLazyValue(why) ? inferred(why) : undefined;
}

/** Why the result of calling the function `reference` must be used. */
export function whyOfCalling(marks: Marks, reference: ts.Expression, isAwaited = false): Why | undefined {
  const signatures = signaturesHeldBy(marks, reference);
  if (signatures.length === 0) return undefined;
  const verdict = verdictOfCallee(marks, reference, signatures);
  if (verdict === MAY_DISCARD) return undefined;
  const whys = signatures.map((signature): Why | undefined => {
    const [type, declaration] = [typeGivenBy(marks, signature, isAwaited), declarationOf(signature)];
    if (isNothing(marks, type)) return undefined;
    const isSpared = givesBackInput(marks, signature);
    if (verdict && !hasExceptions(verdict) && !(verdict.isBroad && isSpared)) return onFunction(verdict);
    if (isSpared) return undefined;
    return (
      whyOfResultType(marks, type, declaration, isAwaited) ??
      onFunction(modeMark(marks, declaration, type)) ??
      inferred(onFunction(declaration && generatorMark(marks, reference, declaration)))
    );
  });
  return whys.every((why) => why && !needsNewValue(why) && !why.mark.entry?.property) ? whys[0] : undefined;
}

/** Why a value must be used. */
export function whyOf(marks: Marks, { node, awaited }: Value): Why | undefined {
  if (!mayBeMarked(marks, { node, awaited })) return undefined;
  return isInvocation(marks.ts, node) ? whyOfCall(marks, node, !!awaited) : whyOfRead(marks, node, !!awaited);
}

/** Whether each link of the chain that ends in `call` is known to give a new version of its receiver, and to be of no other use. */
export function onlyGivesNewVersion(marks: Marks, call: Invocation): boolean {
  let link: ts.Expression | undefined = call;
  for (; link && isInvocation(marks.ts, link); link = receiverOf(marks.ts, link)) {
    const entry = whyOfCall(marks, link, false)?.mark.entry;
    if (!entry?.replaces || entry.validates) return false;
  }
  return true;
}

/** Why a value that `generator` returns should have been yielded. A subtype, such as a queue, is worth returning. */
export function whyOfUnyielded(marks: Marks, generator: ts.Node, source: Source): Why | undefined {
  const { ts } = marks;
  const { node, isPart } = source;
  const { parent: runner } = withWrappers(ts, generator);
  if (isPart || !ts.isCallExpression(runner) || !ts.isCallExpression(node) || !isReference(ts, node.expression))
    return undefined;
  const callee = calleeOf(ts, runner);
  // `Effect.fn("name")(…)` has its name one call further in.
  const name = lastNameOf(ts, ts.isCallExpression(callee) ? calleeOf(ts, callee) : callee) ?? "";
  const why = whyOf(marks, source);
  if (!why?.mark.entry?.yieldedIn?.includes(name)) return undefined;
  return declarationsOfType(marks, typeAt(marks, node)).some((it) => nameOf(ts, it) === why.mark.subject)
    ? why
    : undefined;
}
