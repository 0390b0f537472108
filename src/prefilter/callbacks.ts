// Most values that are given are no functions, and most places that take a function use its result.
import type ts from "typescript";
import type { Marks } from "../context";
import { isJavaScript } from "../syntax/typescript";
import { expectsVoid } from "../types/callbacks";
import { mayBeIgnored, mayBeIgnoredByResolved, mayHoldFunctionWithResult } from "../types/declared-callbacks";
import { marksOnlyFunctions, mayNameMarked } from "./results";
import { shortcut } from "./shortcut";

/** Whether `value` is a part of what a variable with no written type is given, so that nothing is expected of it. */
function isInPlainObject({ ts }: Marks, value: ts.Node): boolean {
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
function mayLoseResults(marks: Marks, reference: ts.Expression): boolean {
  const isName = marks.ts.isIdentifier(reference);
  return (
    (!isName || mayHoldFunctionWithResult(marks, reference)) &&
    mayBeIgnoredByResolved(marks, reference) !== false &&
    (isName || mayHoldFunctionWithResult(marks, reference)) &&
    expectsVoid(marks, reference)
  );
}

/** Whether the results of the function `reference` may be marked, at the place where it is given. */
export const mayBeMarkedFunction = shortcut((marks, reference: ts.Expression) => {
  if (marks.shortcuts === "types") return mayLoseResults(marks, reference);
  return marksOnlyFunctions(marks) ? mayNameMarked(marks, reference) : !isInPlainObject(marks, reference);
});

/** Whether a function that is given at this place may have its result ignored. */
export const mayGoToVoid = shortcut(
  (marks, callback: ts.Node) =>
    (marks.shortcuts === "types" ? mayBeIgnoredByResolved(marks, callback) : undefined) ??
    mayBeIgnored(marks, callback),
);
