import type ts from "typescript";
import { unmatchedRemovalsIn, type UnmatchedRemoval } from "../obligations/checks/removals";
import { differenceOf, optionOf, removerOf, type Listener } from "../obligations/lifetimes/listeners";
import type { Report } from "../reports/finding";
import { placeAt } from "../syntax/places";
import { insertAt, locationOf, spanOf, type TextEdit } from "../syntax/typescript";
import { outsideTests } from "./obligation-wording";
import { defineRule, type RuleContext } from "./rule";

function replace(node: ts.Node, text: string): TextEdit {
  return { start: node.getStart(), end: node.end, text };
}

/** The edit that makes the removal match the one adding that it can have meant. */
function mendOf(
  { ts, programContext }: RuleContext,
  { removal, fault, added }: UnmatchedRemoval,
): TextEdit | undefined {
  const { call, handler, options, event, target } = removal;
  if (!added || !handler) return undefined;
  if (fault === "adds") {
    const name = ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call.expression;
    const remover = removerOf(programContext, removal);
    const fitsRemoval = !options || !ts.isObjectLiteralExpression(options);
    return remover !== undefined && fitsRemoval ? replace(name, remover) : undefined;
  }
  const isOnlyFault = (mended: Partial<Listener>): boolean =>
    !differenceOf(programContext, added, { ...removal, ...mended });
  if (fault === "event")
    return event && added.event && ts.isStringLiteralLike(added.event) && isOnlyFault({ event: added.event })
      ? replace(event, added.event.getText())
      : undefined;
  if (fault === "target")
    return target && added.target && !placeAt(ts, added.target) && isOnlyFault({ target: added.target })
      ? replace(target, added.target.getText())
      : undefined;
  const last = call.arguments.at(-1) ?? handler;
  const captures = String(optionOf(programContext, added, "capture"));
  return options ? replace(last, captures) : insertAt(last.end, `, ${captures}`);
}

const FAULTS: Record<UnmatchedRemoval["fault"], [message: string, remedy: string]> = {
  handler: [
    "This removes nothing, because a function that is made on the spot equals no listener that was added.",
    "Keep the handler in a constant or a field, and give that to both calls.",
  ],
  target: [
    "This removes nothing, because the listener was added to another target.",
    "Remove it from the same target.",
  ],
  event: ["This removes nothing, because the listener was added for another event.", "Name the same event."],
  capture: [
    "This removes nothing, because the listener was added with another 'capture'.",
    "Give both calls the same 'capture'.",
  ],
  adds: ["This clean-up adds the listener again, where it should remove it.", "Remove the listener here."],
};

function check(context: RuleContext): Report[] {
  const reports = unmatchedRemovalsIn(context.programContext, context.file).map((found): Report => {
    const { removal, fault, added } = found;
    const [[message, remedy], edit] = [FAULTS[fault], mendOf(context, found)];
    return {
      ...spanOf(removal.call),
      message,
      remedy,
      related: added ? [{ ...locationOf(added.call), message: "It is added here." }] : [],
      inferredFrom: removal.entry.source,
      // Of two events or two targets, either may be the one that was meant.
      fixes: edit
        ? [{ id: "undo", title: remedy.slice(0, -1), edits: [edit], certain: fault === "adds" || fault === "capture" }]
        : [],
    };
  });
  return outsideTests(context, reports);
}

export const unmatchedRemoval = defineRule({
  name: "unmatched-removal",
  code: 91110,
  severity: "warning",
  summary: "A removal of a listener can match nothing.",
  check,
});
