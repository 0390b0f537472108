import type ts from "typescript";
import type { Exception } from "../options/specifier";
import {
  calleeOf,
  isAssignmentOperator,
  isIncrement,
  isInlineFunction,
  isInvocation,
  isReference,
  lastNameOf,
  nameOf,
  receiverOf,
  unwrap,
  unwrapAwait,
  type Invocation,
} from "../syntax/expressions";
import { isThisType } from "../syntax/internals";
import { someBelow } from "../syntax/walk";
import { mayBeOnDraft } from "./drafts";
import type { Origins } from "../marks/specifiers";
import { membersOfUnion, type Checking } from "../types/symbols";

/** The calls whose result is fine to drop although a mark reaches it. */
export interface Exemptions {
  /** The signature that `call` resolves to, as it was declared: with its type parameters and `this`. */
  declaredSignatureOf(call: Invocation): ts.Signature | undefined;
  /** The name of the built-in method that `call` calls, if it is a member of a type that `owner` matches. */
  builtInNameOf(call: Invocation, owner: RegExp): string | undefined;
  returnsThis(call: Invocation): boolean;
  /** Whether `call` returns `this` or a promise of it. */
  yieldsThis(call: Invocation): boolean;
  /** Whether `call` only hands back an object that a variable or property holds. */
  continuesHeldChain(call: Invocation): boolean;
  handsBackArgument(call: Invocation): boolean;
  /** Whether a function returns `this` or one of its arguments. */
  givesBackInput(signature: ts.Signature): boolean;
  mutatesArray(call: Invocation): boolean;
  isException(exception: Exception, call: Invocation, isPure: (call: Invocation) => boolean): boolean;
}

export const ARRAY_MUTATORS = new Set([
  "push",
  "pop",
  "shift",
  "unshift",
  "splice",
  "sort",
  "reverse",
  "fill",
  "copyWithin",
]);

export function createExemptions(checking: Checking, origins: Origins): Exemptions {
  const { ts, checker } = checking;

  function asDeclared(signature: ts.Signature | undefined): ts.Signature | undefined {
    const declaration = signature?.declaration;
    return declaration && !ts.isJSDocSignature(declaration)
      ? checker.getSignatureFromDeclaration(declaration)
      : undefined;
  }

  const declaredSignatureOf = (call: Invocation): ts.Signature | undefined =>
    asDeclared(checker.getResolvedSignature(call));
  const returnsThis = (call: Invocation): boolean => !ts.isNewExpression(call) && givesThis(declaredSignatureOf(call));
  const yieldsThis = (call: Invocation): boolean =>
    !ts.isNewExpression(call) && givesThis(declaredSignatureOf(call), true);
  const handsBackArgument = (call: Invocation): boolean =>
    ts.isCallExpression(call) && givesArgument(declaredSignatureOf(call));
  const givesBackInput = (signature: ts.Signature): boolean =>
    givesThis(asDeclared(signature)) || givesArgument(asDeclared(signature));

  function builtInNameOf(call: Invocation, owner: RegExp): string | undefined {
    const declaration = checker.getResolvedSignature(call)?.declaration;
    return declaration && origins.isLib(declaration) && owner.test(nameOf(ts, declaration.parent) ?? "")
      ? nameOf(ts, declaration)
      : undefined;
  }

  function givesThis(signature: ts.Signature | undefined, orPromise = false): boolean {
    if (!signature) return false;
    const self = signature.thisParameter && checker.getTypeOfSymbol(signature.thisParameter);
    const isSelf = (type: ts.Type): boolean =>
      isThisType(type) ||
      (type === self && type.isTypeParameter()) ||
      (type.isIntersection() && type.types.some(isSelf));
    const result = signature.getReturnType();
    const promised =
      orPromise && result.getSymbol()?.name === "Promise" ? checker.getTypeArguments(result as ts.TypeReference) : []; // `Promise` is generic.
    return [result, ...promised].flatMap(membersOfUnion).some(isSelf);
  }

  function continuesHeldChain(call: Invocation): boolean {
    let link: ts.Expression | undefined = call;
    while (link && isInvocation(ts, link)) {
      if (!yieldsThis(link) && !["catch", "finally"].includes(builtInNameOf(link, /^Promise$/) ?? "")) return false;
      link = receiverOf(ts, link);
      link &&= unwrapAwait(ts, link);
    }
    // A property of anything is held by its object, an assignment by its target, and a choice may well be between variables.
    return (
      !!link &&
      (isReference(ts, link) ||
        ts.isPropertyAccessExpression(link) ||
        ts.isElementAccessExpression(link) ||
        ts.isBinaryExpression(link) ||
        ts.isConditionalExpression(link))
    );
  }

  function givesArgument(signature: ts.Signature | undefined): boolean {
    if (!signature) return false;
    const givenTypes = (): ts.Type[] =>
      signature.parameters.flatMap((parameter) => membersOfUnion(checker.getTypeOfSymbol(parameter)));
    const isGiven = (type: ts.Type): boolean => {
      if (type.isIntersection()) return type.types.some(isGiven);
      const frozen = type.aliasSymbol?.name === "Readonly" ? type.aliasTypeArguments?.[0] : undefined;
      return frozen ? isGiven(frozen) : type.isTypeParameter() && givenTypes().includes(type);
    };
    return isGiven(signature.getReturnType());
  }

  function hasEffects(callback: ts.Node, isPure: (call: Invocation) => boolean): boolean {
    return someBelow(ts, callback, (node) => {
      if (isInvocation(ts, node)) return !isPure(node);
      if (ts.isBinaryExpression(node)) return isAssignmentOperator(ts, node.operatorToken.kind);
      const changesControl =
        ts.isThrowStatement(node) ||
        ts.isAwaitExpression(node) ||
        ts.isYieldExpression(node) ||
        ts.isForOfStatement(node);
      return (
        changesControl ||
        isIncrement(ts, node) ||
        ts.isDeleteExpression(node) ||
        ts.isJsxOpeningLikeElement(node) ||
        ts.isSpreadElement(node)
      );
    });
  }

  function isException(exception: Exception, call: Invocation, isPure: (call: Invocation) => boolean): boolean {
    if (exception === "on-draft") return mayBeOnDraft(ts, call);
    // Through `.call` and `.apply` the arguments are not where the signature has them.
    if (!ts.isCallExpression(call) || ["call", "apply"].includes(lastNameOf(ts, calleeOf(ts, call)) ?? "")) return true;
    const [first, second] = call.arguments.map((argument) => unwrap(ts, argument));
    if (exception === "callback-has-effects")
      return !first || !isInlineFunction(ts, first) || hasEffects(first, isPure);
    return (
      !second ||
      !membersOfUnion(checker.getTypeAtLocation(second)).every(({ flags }) => flags & ts.TypeFlags.StringLike)
    );
  }

  const mutatesArray = (call: Invocation): boolean => ARRAY_MUTATORS.has(builtInNameOf(call, /Array$/) ?? "");
  return {
    declaredSignatureOf,
    builtInNameOf,
    returnsThis,
    yieldsThis,
    continuesHeldChain,
    handsBackArgument,
    givesBackInput,
    mutatesArray,
    isException,
  };
}
