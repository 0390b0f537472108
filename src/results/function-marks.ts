import type ts from "typescript";
import type { ProgramContext } from "../context";
import { normalToDrop } from "../presets/normal-to-drop";
import { MAY_DISCARD, type Mark, type Verdict } from "../specs/mark";
import { isOwn } from "../specs/origins";
import { entryNaming } from "../specs/specifiers";
import { verdictOfFunction, verdictOfProperty } from "../specs/verdicts";
import { isGenerator, isInvocation, unwrap } from "../syntax/expressions";
import { holderOf, nameLocationOf, subjectOf } from "../syntax/holders";
import { firstDefined } from "../syntax/memo";
import { declarationOf } from "../types/calls";
import { isAny } from "../types/shapes";
import { holdersAt } from "../types/symbols";

/** A free `function*` does nothing until it is iterated. A method is left alone, because MobX runs those. */
export function generatorMark(context: ProgramContext, callee: ts.Expression, declaration: ts.Node): Mark | undefined {
  const { ts, options } = context;
  if (!isGenerator(declaration) || ts.isMethodDeclaration(declaration) || !options.presets.includes("javascript"))
    return undefined;
  const holder = holderOf(ts, declaration);
  const isFree =
    ts.isFunctionDeclaration(declaration) || declaration === callee || (!!holder && ts.isVariableDeclaration(holder));
  // A wrapper such as `flow(steps)` may keep the signature and yet run the generator.
  const isDirect = (it: ts.Node): boolean =>
    ts.isVariableDeclaration(it) && !!it.initializer && !isInvocation(ts, unwrap(ts, it.initializer));
  if (!isFree || !holdersAt(context, callee).every(isDirect)) return undefined;
  const reason = "a generator's body does not run until it is iterated";
  return {
    subject: subjectOf(ts, declaration),
    by: 'the "javascript" preset',
    reason,
    place: nameLocationOf(declaration),
    isBuiltIn: true,
  };
}

function verdictOfSignature(
  context: ProgramContext,
  callee: ts.Expression,
  declaration: ts.Node | undefined,
): Verdict | undefined {
  const { ts } = context;
  const holders = holdersAt(context, callee);
  const ownHolder = declaration && holderOf(ts, declaration);
  return (
    firstDefined(holders, (holder) => (holder === ownHolder ? undefined : verdictOfProperty(context, holder))) ??
    (declaration && verdictOfFunction(context, declaration)) ??
    // A member whose type is a named function type.
    firstDefined(holders, (holder) =>
      ts.isPropertySignature(holder) || ts.isPropertyDeclaration(holder)
        ? verdictOfFunction(context, holder)
        : undefined,
    )
  );
}

/** What holds for every one of `signatures`. */
export function verdictOfCallee(
  context: ProgramContext,
  callee: ts.Expression,
  signatures: readonly ts.Signature[],
): Verdict | undefined {
  const found = signatures.map((signature) => verdictOfSignature(context, callee, declarationOf(signature)));
  return found.includes(MAY_DISCARD) ? MAY_DISCARD : found.every(Boolean) ? found[0] : undefined;
}

/** The mark that a wider `check` mode puts on a function that gives `type`. */
export function modeMark(context: ProgramContext, declaration: ts.Node | undefined, type: ts.Type): Mark | undefined {
  const {
    ts,
    options: { check },
  } = context;
  if (check === "marked" || !declaration || isAny(context, type)) return undefined;
  if (
    ts.isConstructorDeclaration(declaration) ||
    ts.isConstructSignatureDeclaration(declaration) ||
    ts.isConstructorTypeNode(declaration)
  )
    return undefined;
  if (!isOwn(context, declaration) && (check === "project" || entryNaming(context, normalToDrop, declaration)))
    return undefined;
  return {
    subject: subjectOf(ts, declaration),
    by: `"check": "${check}"`,
    reason: `"check" is "${check}"`,
    place: nameLocationOf(declaration),
    isBroad: true,
    isBuiltIn: true,
  };
}
