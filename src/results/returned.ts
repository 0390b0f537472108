import type ts from "typescript";
import type { Marks } from "../context";
import { mayHaveResultMarks } from "../prefilter/inventory";
import { verdictOfFunction } from "../specs/verdicts";
import type { Source } from "../syntax/discards";
import { isInvocation } from "../syntax/expressions";
import { declarationOf, resultOf } from "../types/calls";
import { outwardSignaturesOf } from "../types/declared";
import { isNothing, promisedBy, typeAt } from "../types/shapes";
import type { Why } from "./reason";
import { whyOfType } from "./type-marks";
import { whyOf } from "./why";
import { whyOfWrittenResult } from "./written-types";

/** Whether callers are told to use the result, or told on purpose that they need not. */
export function keepsMark(marks: Marks, owner: ts.FunctionLikeDeclaration): boolean {
  return outwardSignaturesOf(marks, owner).some((signature) => {
    const [result, declaration] = [resultOf(signature), declarationOf(signature)];
    return (
      (declaration && verdictOfFunction(marks, declaration)) ??
      whyOfType(marks, result) ??
      whyOfWrittenResult(marks, declaration, false) ??
      isNothing(marks, promisedBy(marks, result) ?? result)
    );
  });
}

/** The author's mark on a value that a function returns. Not every function that returns `text.trim()` has one to lose. */
export function whyOfReturned(marks: Marks, { node, awaited }: Source, isInAsync: boolean): Why | undefined {
  const byType =
    !isInvocation(marks.ts, node) && mayHaveResultMarks(marks) ? whyOfType(marks, typeAt(marks, node)) : undefined;
  const why = whyOf(marks, { node, awaited: awaited ?? isInAsync }) ?? byType;
  return why?.mark.isBuiltIn ? undefined : why;
}
