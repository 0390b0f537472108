import type ts from "typescript";
import type { Source } from "../syntax/discards";
import { isInvocation } from "../syntax/expressions";
import type { Why } from "../marks/mark";
import type { Marks } from "../marks/marks";
import { isNothing, promisedBy } from "../types/symbols";

/** Whether callers are told to use the result, or told on purpose that they need not. */
export function keepsMark(marks: Marks, declaration: ts.FunctionLikeDeclaration): boolean {
  const { ts, checker, verdicts, types } = marks;
  const named = declaration.name && checker.getSymbolAtLocation(declaration.name)?.declarations;
  const declared = marks.callbacks.expectedTypeOf(declaration)?.getNonNullableType().getCallSignatures() ?? [];
  const own = (named ?? [declaration])
    .filter(ts.isFunctionLike)
    .flatMap((it) => checker.getSignatureFromDeclaration(it) ?? []);
  return [...declared, ...own].some((signature) => {
    const result = signature.getReturnType();
    const written = signature.declaration?.type;
    const isMarked = (signature.declaration && verdicts.ofFunction(signature.declaration)) ?? types.whyOfType(result);
    return (
      isMarked ??
      (written && ts.isTypeNode(written) ? types.whyOfWritten(written, false) : undefined) ??
      isNothing(marks, promisedBy(marks, result) ?? result)
    );
  });
}

/** The author's mark on a value that a function returns. Not every function that returns `text.trim()` has one to lose. */
export function whyOfReturned(
  { ts, checker, inventory, results, types }: Marks,
  { node, awaited }: Source,
  isInAsync: boolean,
): Why | undefined {
  const byType =
    !isInvocation(ts, node) && inventory.hasResultMarks()
      ? types.whyOfType(checker.getTypeAtLocation(node))
      : undefined;
  const why = results.whyOf({ node, awaited: awaited ?? isInAsync }) ?? byType;
  return why?.mark.isBuiltIn ? undefined : why;
}
