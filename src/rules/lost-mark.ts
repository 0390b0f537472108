import type ts from "typescript";
import type { Report } from "../finding";

import { holderOf, isNothing, promisedBy } from "../marks/symbols";
import { namePlaceOf } from "../marks/verdicts";
import { returnedBy, sourcesOf } from "../syntax/discards";
import { isAsync, isGenerator, isInvocation, nameOf } from "../syntax/expressions";
import { firstDefined } from "../syntax/memo";
import { nodesOf } from "../syntax/nodes";
import type { Context } from "./rule";
import { explain, labelOf, relatedTo } from "./wording";

/** Whether callers are told to use the result, or told on purpose that they need not. */
function keepsMark({ ts, marks }: Context, declaration: ts.FunctionLikeDeclaration): boolean {
  const { checker, verdicts, types } = marks;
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

export function lostMark(context: Context): Report[] {
  const { ts, file, marks } = context;
  return nodesOf(ts, file).functions.flatMap((declaration) => {
    const named = declaration.name ? declaration : holderOf(ts, declaration);
    const name = named && !ts.isParameter(named) ? nameOf(ts, named) : undefined;
    if (!named || name === undefined || isGenerator(declaration)) return [];
    const sources = returnedBy(ts, declaration).flatMap((root) => sourcesOf(ts, root).filter(({ isPart }) => !isPart));
    const lost = firstDefined(sources, ({ node, awaited }) => {
      const byType =
        !isInvocation(ts, node) && marks.inventory.hasResultMarks()
          ? marks.types.whyOfType(marks.checker.getTypeAtLocation(node))
          : undefined;
      const why = marks.results.whyOf({ node, awaited: awaited ?? isAsync(ts, declaration) }) ?? byType;
      // Not every function that returns `text.trim()` has a mark to lose.
      return why && !why.mark.isBuiltIn ? { node, why } : undefined;
    });
    if (!lost || keepsMark(context, declaration)) return [];
    const { start, end } = namePlaceOf(named);
    return {
      start,
      end,
      message: `'${name}' returns a marked result without the mark, so its callers can drop it. ${explain(labelOf(ts, lost.node), lost.why)}`,
      remedy: `Tag '${name}' with @mustUse or @mayDiscard, or give it a return type that is marked.`,
      related: [relatedTo(lost.why.mark)],
    };
  });
}
