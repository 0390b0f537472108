import type ts from "typescript";
import { skippedUndosIn, type SkippedUndo } from "../obligations/checks/skipped-undos";
import type { Report } from "../reports/finding";
import { isTestFile } from "../specs/origins";
import { excerptOf, isInvocation, unwrapAwait } from "../syntax/expressions";
import { locationOf, spanOf, type TypeScript } from "../syntax/typescript";
import { cleanUpFix } from "./clean-up/fix";
import { exitOf } from "./obligation-wording";
import { defineRule, type RuleContext } from "./rule";
import { labelOf } from "./wording";

/** A call that is too long to quote is known by its name, and not by the end of its arguments. */
function quoteOf(ts: TypeScript, cause: ts.Node): string {
  const [excerpt, call] = [excerptOf(cause), ts.isExpression(cause) ? unwrapAwait(ts, cause) : cause];
  return excerpt.startsWith("…") && isInvocation(ts, call) ? `${labelOf(ts, call)}(…)` : excerpt;
}

function report(context: RuleContext, { obligation, undo, leak }: SkippedUndo): Report {
  const cause = leak.path.at(-1)?.unwinding ? leak.path.findLast(({ kind }) => kind === "throws")?.node : undefined;
  const exit = exitOf(context, obligation, leak);
  const way = cause ? `if \`${quoteOf(context.ts, cause)}\` throws` : exit.words;
  const note = cause
    ? { ...locationOf(cause), message: "This may throw." }
    : { ...exit.note, message: "It is not undone here." };
  const cleanUp = `\`${excerptOf(undo)}\``;
  return {
    ...spanOf(obligation.start),
    message: `The clean-up ${cleanUp} is skipped ${way}.`,
    remedy: "Move it into a `finally`, or into a guard that stands directly after this.",
    related: [note, { ...locationOf(undo), message: "This clean-up is skipped." }],
    framing: { headline: `The clean-up ${cleanUp} can be skipped.`, label: "This must be undone." },
    inferredFrom: obligation.value.mark.inferredFrom,
    fixes: cleanUpFix(context, obligation, false),
  };
}

export const skippedUndo = defineRule({
  name: "skipped-undo",
  code: 91111,
  severity: "warning",
  summary: "A function undoes something when all goes well, and one path passes that by.",
  check: (context) =>
    isTestFile(context.programContext, context.file)
      ? []
      : skippedUndosIn(context.programContext, context.file).map((it) => report(context, it)),
});
