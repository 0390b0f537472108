// Most values that are given are no functions, and most places that take a function use its result.
import type ts from "typescript";
import type { ProgramContext } from "../context";
import { isJavaScript } from "../syntax/typescript";
import { expectsVoid } from "../types/callbacks";
import { mayBeIgnored, mayBeIgnoredByResolved, mayHoldFunctionWithResult } from "../types/declared-callbacks";
import { bindingOf } from "./aliases";
import { marksOnlyFunctions, mayNameMarked } from "./results";
import { shortcut } from "./shortcut";

/** Whether `value` is a part of what a variable with no written type is given, so that nothing is expected of it. */
function isInPlainObject({ ts }: ProgramContext, value: ts.Node): boolean {
  let { parent } = value;
  while (
    ts.isObjectLiteralElement(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    ts.isArrayLiteralExpression(parent)
  )
    parent = parent.parent;
  return (
    ts.isVariableDeclaration(parent) &&
    !parent.type &&
    ts.isIdentifier(parent.name) &&
    !isJavaScript(parent.getSourceFile())
  );
}

/** Once a file is checked, the type of a name is at hand. The checker may have to work out a member's again, so its place is asked first. */
function mayLoseResults(context: ProgramContext, reference: ts.Expression): boolean {
  const isName = context.ts.isIdentifier(reference);
  return (
    (!isName || mayHoldFunctionWithResult(context, reference)) &&
    mayBeIgnoredByResolved(context, reference) !== false &&
    (isName || mayHoldFunctionWithResult(context, reference)) &&
    expectsVoid(context, reference)
  );
}

/** Whether `reference` is a variable or a parameter with neither a type nor a value written, which is never taken for a function. */
function isBare({ ts }: ProgramContext, reference: ts.Expression): boolean {
  const declarations = ts.isIdentifier(reference) ? bindingOf(ts, reference)?.declarations : undefined;
  return !!declarations?.every(
    ({ parent }) => (ts.isParameter(parent) || ts.isVariableDeclaration(parent)) && !parent.type && !parent.initializer,
  );
}

/** Whether the results of the function `reference` may be marked, at the place where it is given. */
export const mayBeMarkedFunction = shortcut((context, reference: ts.Expression) => {
  if (context.shortcuts === "types") return mayLoseResults(context, reference);
  if (!marksOnlyFunctions(context)) return !isInPlainObject(context, reference);
  return !isBare(context, reference) && mayNameMarked(context, reference);
});

/** In this process a written type is read sooner than the place is. For checked code, `mayBeMarkedFunction` has asked already. */
export const mayBeTypedAsFunction = shortcut(
  (context, reference: ts.Expression) =>
    context.shortcuts !== "names" || !!context.rehearse || mayHoldFunctionWithResult(context, reference),
);

/** Whether a function that is given at this place may have its result ignored. */
export const mayGoToVoid = shortcut(
  (context, callback: ts.Node) =>
    (context.shortcuts === "types" ? mayBeIgnoredByResolved(context, callback) : undefined) ??
    mayBeIgnored(context, callback),
);
