import type ts from "typescript";
import type { ProgramContext } from "../context";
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
export function keepsMark(context: ProgramContext, owner: ts.FunctionLikeDeclaration): boolean {
  return outwardSignaturesOf(context, owner).some((signature) => {
    const [result, declaration] = [resultOf(signature), declarationOf(signature)];
    return (
      (declaration && verdictOfFunction(context, declaration)) ??
      whyOfType(context, result) ??
      whyOfWrittenResult(context, declaration, false) ??
      isNothing(context, promisedBy(context, result) ?? result)
    );
  });
}

/** The author's mark on a value that a function returns. Not every function that returns `text.trim()` has one to lose. */
export function whyOfReturned(context: ProgramContext, { node, awaited }: Source, isInAsync: boolean): Why | undefined {
  const byType =
    !isInvocation(context.ts, node) && mayHaveResultMarks(context)
      ? whyOfType(context, typeAt(context, node))
      : undefined;
  const why = whyOf(context, { node, awaited: awaited ?? isInAsync }) ?? byType;
  return why?.mark.isBuiltIn ? undefined : why;
}
