// The steps past which there is no value, or nothing is owed for it.
import type ts from "typescript";
import { claimOf, keyOf } from "../../flow/claims";
import type { Flow } from "../../flow/graph";
import { allows } from "../../flow/ranges";
import { regionOf } from "../../flow/regions";
import type { Claim, Step, Test } from "../../flow/step";
import { runsLate } from "../../guards/guard";
import { namesStaleness, wordsIn } from "../../specs/guesses";
import {
  calleeOf,
  isAccess,
  isInlineFunction,
  isInvocation,
  isSelf,
  lastNameOf,
  receiverOf,
  unwrapAwait,
} from "../../syntax/expressions";
import { isElementStep, placeAt, type Root } from "../../syntax/places";
import { valueReferencesIn } from "../../syntax/scopes";
import { contains, someBelow, within } from "../../syntax/walk";
import { FALSY, NULLISH, OBJECT } from "../../types/values";
import type { Obligation } from "../obligation";
import { namesHolder, type Use } from "../tracking/trail";

/** Which returns count as failures is not known, so a guard and a written call may share the work. */
function endsBothWays({ ts, guards }: Flow, { endings }: Obligation): boolean {
  const isInGuard = (node: ts.Node): boolean => !!ts.findAncestor(node, (it) => runsLate(guards, it));
  return endings.some(isInGuard) && !endings.every(isInGuard);
}

function isTruthy({ range }: Claim): boolean {
  return !NULLISH.some((it) => allows(range, it)) && !allows(range, "false");
}

/** The first parameter of a callback that is given the value after it holds the error that came in its place. */
function isCallbackError({ ts, scopes }: Flow, { start }: Obligation, claim: Claim): boolean {
  const error = ts.isParameter(start) && isInlineFunction(ts, start.parent) ? start.parent.parameters[0] : undefined;
  if (!error || error === start) return false;
  const isError = (it: ts.Node): boolean => ts.isIdentifier(it) && scopes.bindingOf(it)?.name.parent === error;
  // `error instanceof Error` and `error?.code` are as good as `error`, on the side where they hold.
  return someBelow(ts, claim.subject, isError) && !claim.range.only?.every((it) => FALSY.includes(it));
}

function isReadToEnd({ ts, scopes }: Flow, { value }: Obligation, claim: Claim): boolean {
  const [{ subject }, { until }] = [claim, value.protocol];
  if (until === undefined || !ts.isExpression(subject)) return false;
  const declaration = ts.isIdentifier(subject) ? scopes.bindingOf(subject)?.name.parent : undefined;
  const key = declaration && ts.isBindingElement(declaration) ? declaration.propertyName?.getText() : undefined;
  const name = key ?? lastNameOf(ts, subject) ?? "";
  return isTruthy(claim) && ` ${wordsIn(name).join(" ")}`.endsWith(` ${wordsIn(until).join(" ")}`);
}

/** Whether the value was lent to a callback of the caller's, and `test` reads nothing but what the caller gave. */
function isCallersChoice({ ts, scopes }: Flow, { uses, owner }: Obligation, { subject }: Test): boolean {
  const isParameter = (it: ts.Node): boolean => {
    const place = placeAt(ts, it);
    const declaration = place && place.root !== "this" && ts.findAncestor(place.root.name, ts.isParameter);
    return !!declaration && declaration.parent === owner;
  };
  const isLentToCaller = ({ effect }: Use): boolean =>
    effect.is === "borrowed" && !!effect.loan?.argument && isParameter(calleeOf(ts, effect.loan.call));
  const names = valueReferencesIn(ts, subject).filter((it) => scopes.bindingOf(it));
  const isPlain =
    names.length > 0 &&
    names.every(isParameter) &&
    !someBelow(ts, subject, (it) => isInvocation(ts, it) || isSelf(ts, it));
  return isPlain && [...uses.values()].some(isLentToCaller);
}

/** Whether the author chose to finish the value only on one side of `test`, as a plain `if (keeps) close()` may. */
function isChoiceToKeep(flow: Flow, obligation: Obligation, test: Test): boolean {
  const { ts, mayJumpOutOf } = flow;
  const { owed, endings, start } = obligation;
  const region = regionOf(ts, test);
  if (contains(region, start) || within(endings, region).length === 0) return false;
  // How many turns it takes to finish all the elements of a collection is not followed.
  const isOfElement = (it: ts.Node): boolean => {
    const of = obligation.uses.get(it)?.of;
    return !!of && !!obligation.holders.get(of)?.some(isElementStep);
  };
  if (within(endings, region).some(isOfElement)) return true;
  if (ts.isIterationStatement(region, false) || mayJumpOutOf(region)) return false;
  return owed === "if-finished" || owed === "unless-shared" || isCallersChoice(flow, obligation, test);
}

/** Whether `claim` is that the list for whose elements the values were made is empty. */
function isOfEmptySource(flow: Flow, { start }: Obligation, { subject, range }: Claim): boolean {
  const { ts } = flow;
  if (!ts.isPropertyAccessExpression(subject) || !["length", "size"].includes(subject.name.text)) return false;
  const loop = ts.findAncestor(start, ts.isForOfStatement);
  const lists = [isInvocation(ts, start) && receiverOf(ts, start), loop && !contains(loop, subject) && loop.expression];
  return !allows(range, "1") && lists.some((it) => it && keyOf(flow, it) === keyOf(flow, subject.expression));
}

/** Whether a branch leaves because the work was cancelled or replaced, so that the state is no longer this call's to reset. */
function isOfStaleWork({ ts }: Flow, { value }: Obligation, { test, next }: Step): boolean {
  const region = test && value.isState ? regionOf(ts, test) : undefined;
  const taken = next()[0]?.node;
  if (!region || !ts.isIfStatement(region) || !taken || !contains(region.thenStatement, taken)) return false;
  const comparesTurns = (it: ts.Node): boolean =>
    ts.isBinaryExpression(it) &&
    it.operatorToken.kind === ts.SyntaxKind.ExclamationEqualsEqualsToken &&
    [it.left, it.right].every((side) => !!placeAt(ts, side));
  return someBelow(
    ts,
    region.expression,
    (it) => (ts.isMemberName(it) && namesStaleness(it.text)) || comparesTurns(it),
  );
}

export function owesNothingAfter(flow: Flow, obligation: Obligation, step: Step, holders: readonly Root[]): boolean {
  const { ts } = flow;
  const { kind, node, test } = step;
  const holds = (it: ts.Node): boolean => {
    const root = namesHolder(ts, obligation, it, true);
    return !!root && holders.includes(root);
  };
  const fails = kind === "throws" || (kind === "jump" && ts.isThrowStatement(node));
  if (fails && obligation.endsFailure) return true;
  // A promise that rejects never gave a value.
  if (kind === "throws") return ts.isAwaitExpression(node) && holds(unwrapAwait(ts, node));
  if (kind === "verdict") return endsBothWays(flow, obligation);
  const claim = claimOf(flow, step);
  if (!test || !claim) return kind === "fault";
  if (test.is !== "iterated" && holds(claim.subject))
    return obligation.value.isWide
      ? !!claim.range.only?.every((it) => NULLISH.includes(it))
      : !allows(claim.range, OBJECT);
  const isOfMember = isAccess(ts, claim.subject) && holds(claim.subject.expression);
  return (
    (!!obligation.value.mayOweNothing && isOfMember) ||
    isChoiceToKeep(flow, obligation, test) ||
    isOfEmptySource(flow, obligation, claim) ||
    isOfStaleWork(flow, obligation, step) ||
    isCallbackError(flow, obligation, claim) ||
    isReadToEnd(flow, obligation, claim)
  );
}
