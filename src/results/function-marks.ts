import type ts from "typescript";
import type { Marks } from "../context";
import { normalToDrop } from "../presets/normal-to-drop";
import { MAY_DISCARD, type Mark, type Verdict } from "../specs/mark";
import { isOwn } from "../specs/origins";
import { entryNaming } from "../specs/specifiers";
import { verdictOfFunction, verdictOfProperty } from "../specs/verdicts";
import { isGenerator, isInvocation, unwrap } from "../syntax/expressions";
import { holderOf, namePlaceOf, subjectOf } from "../syntax/holders";
import { firstDefined } from "../syntax/memo";
import { declarationOf } from "../types/calls";
import { isAny } from "../types/shapes";
import { holdersAt } from "../types/symbols";

/** A free `function*` does nothing until it is iterated. A method is left alone, because MobX runs those. */
export function generatorMark(marks: Marks, callee: ts.Expression, declaration: ts.Node): Mark | undefined {
  const { ts, options } = marks;
  if (!isGenerator(declaration) || ts.isMethodDeclaration(declaration) || !options.presets.includes("javascript"))
    return undefined;
  const holder = holderOf(ts, declaration);
  const isFree =
    ts.isFunctionDeclaration(declaration) || declaration === callee || (!!holder && ts.isVariableDeclaration(holder));
  // A wrapper such as `flow(steps)` may keep the signature and yet run the generator.
  const isDirect = (it: ts.Node): boolean =>
    ts.isVariableDeclaration(it) && !!it.initializer && !isInvocation(ts, unwrap(ts, it.initializer));
  if (!isFree || !holdersAt(marks, callee).every(isDirect)) return undefined;
  const reason = "a generator's body does not run until it is iterated";
  return {
    subject: subjectOf(ts, declaration),
    by: 'the "javascript" preset',
    reason,
    place: namePlaceOf(declaration),
    isBuiltIn: true,
  };
}

function verdictOfSignature(
  marks: Marks,
  callee: ts.Expression,
  declaration: ts.Node | undefined,
): Verdict | undefined {
  const { ts } = marks;
  const holders = holdersAt(marks, callee);
  const ownHolder = declaration && holderOf(ts, declaration);
  return (
    firstDefined(holders, (holder) => (holder === ownHolder ? undefined : verdictOfProperty(marks, holder))) ??
    (declaration && verdictOfFunction(marks, declaration)) ??
    // A member whose type is a named function type.
    firstDefined(holders, (holder) =>
      ts.isPropertySignature(holder) || ts.isPropertyDeclaration(holder) ? verdictOfFunction(marks, holder) : undefined,
    )
  );
}

/** What holds for every one of `signatures`. */
export function verdictOfCallee(
  marks: Marks,
  callee: ts.Expression,
  signatures: readonly ts.Signature[],
): Verdict | undefined {
  const found = signatures.map((signature) => verdictOfSignature(marks, callee, declarationOf(signature)));
  return found.includes(MAY_DISCARD) ? MAY_DISCARD : found.every(Boolean) ? found[0] : undefined;
}

/** The mark that a wider `check` mode puts on a function that gives `type`. */
export function modeMark(marks: Marks, declaration: ts.Node | undefined, type: ts.Type): Mark | undefined {
  const {
    ts,
    options: { check },
  } = marks;
  if (check === "marked" || !declaration || isAny(marks, type)) return undefined;
  if (
    ts.isConstructorDeclaration(declaration) ||
    ts.isConstructSignatureDeclaration(declaration) ||
    ts.isConstructorTypeNode(declaration)
  )
    return undefined;
  if (!isOwn(marks, declaration) && (check === "project" || entryNaming(marks, normalToDrop, declaration)))
    return undefined;
  return {
    subject: subjectOf(ts, declaration),
    by: `"check": "${check}"`,
    reason: `"check" is "${check}"`,
    place: namePlaceOf(declaration),
    isBroad: true,
    isBuiltIn: true,
  };
}
