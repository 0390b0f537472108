// Most programs have no must-use marks but the built-in ones, which only a built-in or a generator can have.
import type ts from "typescript";
import { presetsIn } from "../marks/entries";
import type { Marks } from "../marks/marks";
import { byLastNameOf } from "../marks/specifiers";
import { calleeOf, isAccess, isGenerator, isInvocation, lastNameOf } from "../syntax/expressions";
import { subjectOf } from "../syntax/holders";
import { nodesOf } from "../syntax/nodes";
import { mayBeIgnored, mayBeIgnoredByResolved } from "../types/callbacks";
import { declarationOf, isLib, signatureOf } from "../types/calls";
import { oncePerProgram } from "../types/checking";
import { mayHaveResultMarks } from "./inventory";
import { namesLeadingTo, ownSourcesOf } from "./names";
import { shortcut } from "./shortcut";

function hasOnlyBuiltInMarks(marks: Marks): boolean {
  return marks.options.check === "marked" && !mayHaveResultMarks(marks);
}

const builtInNames = oncePerProgram((marks: Marks) => {
  const { ts } = marks;
  const generators = ownSourcesOf(marks)
    .flatMap((file) => nodesOf(ts, file).functions.filter(isGenerator))
    .map((generator) => subjectOf(ts, generator));
  const marked = byLastNameOf(presetsIn(marks).mustUse).keys();
  return namesLeadingTo(marks, [...marked, ...generators, "call", "apply", "all", "finally", "from"], false);
});

function isBuiltInOrGenerator(marks: Marks, signature: ts.Signature | undefined): boolean {
  const declaration = signature && declarationOf(signature);
  return !!declaration && (isGenerator(declaration) || isLib(marks, declaration));
}

function mayNameBuiltIn(marks: Marks, reference: ts.Expression): boolean {
  const name = marks.shortcuts === "names" ? lastNameOf(marks.ts, reference) : undefined;
  return name === undefined || builtInNames(marks).has(name);
}

export const mayBeMarked = shortcut((marks, { node, awaited }: { node: ts.Expression; awaited?: unknown }) => {
  const { ts } = marks;
  if (!isInvocation(ts, node)) return (!!awaited || isAccess(ts, node)) && mayHaveResultMarks(marks);
  if (!hasOnlyBuiltInMarks(marks)) return true;
  if (ts.isNewExpression(node) || !mayNameBuiltIn(marks, calleeOf(ts, node))) return false;
  return marks.shortcuts === "names" || isBuiltInOrGenerator(marks, signatureOf(marks, node));
});

/** The same for the results of the function `reference`. */
export const mayBeMarkedFunction = shortcut(
  (marks, reference: ts.Expression) => !hasOnlyBuiltInMarks(marks) || mayNameBuiltIn(marks, reference),
);

/** Whether a function that is given at this place may have its result ignored. */
export const mayGoToVoid = shortcut(
  (marks, callback: ts.Node) =>
    (marks.shortcuts === "types" ? mayBeIgnoredByResolved(marks, callback) : undefined) ??
    mayBeIgnored(marks, callback),
);
