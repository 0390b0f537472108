// The steps past which there is no value, or nothing is owed for it.
import type ts from "typescript";
import { claimOf, type Claim } from "../../flow/claims";
import type { Flow } from "../../flow/graph";
import { allows } from "../../flow/ranges";
import { regionOf } from "../../flow/regions";
import type { Step, Test } from "../../flow/step";
import { runsLate } from "../../guards/guard";
import { isInlineFunction, lastNameOf, unwrapAwait } from "../../syntax/expressions";
import type { Binding } from "../../syntax/scopes";
import { contains } from "../../syntax/walk";
import { FALSY, NULLISH, OBJECT } from "../../types/values";
import type { Obligation } from "../obligation";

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
  const isOfError =
    error !== start && ts.isIdentifier(claim.subject) && scopes.bindingOf(claim.subject)?.name.parent === error;
  return isOfError && !claim.range.only?.every((it) => FALSY.includes(it));
}

function isReadToEnd({ ts, scopes }: Flow, { duty }: Obligation, claim: Claim): boolean {
  const { subject } = claim;
  if (duty.ways.until === undefined || !ts.isExpression(subject)) return false;
  const declaration = ts.isIdentifier(subject) ? scopes.bindingOf(subject)?.name.parent : undefined;
  const key = declaration && ts.isBindingElement(declaration) ? declaration.propertyName?.getText() : undefined;
  const name = key ?? lastNameOf(ts, subject) ?? "";
  return isTruthy(claim) && name.toLowerCase().endsWith(duty.ways.until.toLowerCase());
}

/** Where finishing is only half expected, a plain `if (keeps) close()` is a choice, and no slip. */
function isChoiceToKeep({ ts, mayJumpOutOf }: Flow, { duty, endings }: Obligation, test: Test): boolean {
  if (duty.ways.owed !== "if-finished" && duty.ways.owed !== "unless-shared") return false;
  const region = regionOf(ts, test);
  return !ts.isIterationStatement(region, false) && endings.some((it) => contains(region, it)) && !mayJumpOutOf(region);
}

/** Whether the function also calls what ends the duty once it has failed, so that no throw loses the value. */
export function isEndedOnFailure({ uses }: Obligation): boolean {
  return [...uses.values()].some(({ fate }) => fate.is === "kept" && fate.endsFailure);
}

export function owesNothingAfter(flow: Flow, obligation: Obligation, step: Step, holders: readonly Binding[]): boolean {
  const { ts, scopes } = flow;
  const { duty, start } = obligation;
  const { kind, node, test } = step;
  const holds = (it: ts.Node): boolean =>
    holders.some((holder) => ts.isIdentifier(it) && holder === scopes.bindingOf(it));
  const fails = kind === "throws" || (kind === "jump" && ts.isThrowStatement(node));
  if (fails && isEndedOnFailure(obligation)) return true;
  // A promise that rejects never gave a value.
  if (kind === "throws") return ts.isAwaitExpression(node) && holds(unwrapAwait(ts, node));
  if (kind === "verdict") return endsBothWays(flow, obligation);
  const claim = claimOf(flow, step);
  if (!test || !claim) return kind === "fault";
  if (holds(claim.subject))
    return duty.isWide ? !!claim.range.only?.every((it) => NULLISH.includes(it)) : !allows(claim.range, OBJECT);
  const isChoice = !contains(regionOf(ts, test), start) && isChoiceToKeep(flow, obligation, test);
  return isChoice || isCallbackError(flow, obligation, claim) || isReadToEnd(flow, obligation, claim);
}
