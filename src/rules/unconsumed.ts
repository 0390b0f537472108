import type ts from "typescript";
import { SCOPED_METHODS } from "../guards/guard";
import type { Leak } from "../obligations/checks/leaks";
import { piecesOfStarts } from "../obligations/file";
import type { Obligation } from "../obligations/obligation";
import type { Fix, Related, Report } from "../reports/finding";
import { because } from "../reports/words";
import { isOnlyForTest } from "../syntax/intent";
import { jumpTargetOf } from "../syntax/jumps";
import { placeOf, spanOf } from "../syntax/typescript";
import { contains } from "../syntax/walk";
import { hasMember } from "../types/members";
import { canAwaitAt } from "./fixes";
import { guardFix } from "./guard-fix";
import { framingOfLeak, howToFinish, inferenceBehind, outsideTests, subjectOfDuty } from "./obligation-wording";
import { defineRule, type RuleContext } from "./rule";
import { relatedTo } from "./wording";

function exitOf({ ts, file }: RuleContext, { path, holder, isOverwritten }: Leak): { words: string; note: Related } {
  const describe = (words: string, place: Omit<Related, "message">): { words: string; note: Related } => ({
    words: `${words} on line ${file.getLineAndCharacterOfPosition(place.start).line + 1}`,
    note: { ...place, message: `'${holder.name.text}' is still open here.` },
  });
  const last = path.at(-1);
  if (last && isOverwritten) return describe("when it is overwritten", placeOf(last.node));
  const leavesScope = (node: ts.Node): boolean =>
    !ts.isBreakOrContinueStatement(node) || !contains(holder.scope, jumpTargetOf(ts, node) ?? file);
  const opened = path.findLastIndex(({ node }) => node === holder.name.parent);
  const cause = path
    .slice(opened + 1)
    .findLast(
      ({ kind, node }) => kind === "catch" || ((kind === "jump" || kind === "verdict") && leavesScope(node)),
    )?.node;
  const keyword = cause?.getFirstToken();
  if (keyword)
    return describe(
      `${cause && ts.isCatchClause(cause) ? "after" : "at"} the '${keyword.getText()}'`,
      placeOf(keyword),
    );
  return describe("at the end of its block", {
    fileName: file.fileName,
    start: holder.scope.end - 1,
    end: holder.scope.end,
  });
}

function usingFix({ ts }: RuleContext, { first }: Obligation, keyword: string): Fix[] {
  const list = first.is === "moved" && ts.isVariableDeclaration(first.write) ? first.write.parent : undefined;
  if (
    !list ||
    !ts.isVariableDeclarationList(list) ||
    list.declarations.length > 1 ||
    !(list.flags & ts.NodeFlags.Const)
  )
    return [];
  if (keyword === "await using" && !canAwaitAt(ts, list)) return [];
  const start = list.getStart();
  return [
    {
      id: "guard",
      title: `Bind it with \`${keyword}\``,
      edits: [{ start, end: start + "const".length, text: keyword }],
      certain: false,
    },
  ];
}

function check(context: RuleContext): Report[] {
  const { ts, paths } = context;
  const reports = paths()
    .obligations()
    .flatMap((obligation) => {
      const { duty, start, first } = obligation;
      const leak = paths().writtenLeakOf(obligation);
      if ((first.is === "moved" && !leak) || (ts.isExpression(start) && isOnlyForTest(ts, start))) return [];
      const exit = leak && exitOf(context, leak);
      const keyword = hasMember(duty.type, "Symbol.asyncDispose") ? "await using" : "using";
      const methods = howToFinish(duty);
      const isScoped = SCOPED_METHODS.some((name) => hasMember(duty.type, name));
      const binding = isScoped ? `const … = ${duty.isPromised ? "await " : ""}scoped(…)` : keyword;
      return {
        ...spanOf(start),
        message: because(
          `${subjectOfDuty(context, obligation)} must be finished, but is ${exit ? `still open ${exit.words}` : "dropped"}`,
          duty.mark.reason,
        ),
        remedy: methods
          ? `${methods} on every path, which a guard can do, or hand the value on.`
          : `Bind it with \`${binding}\`, or hand the value on.`,
        related: [...(exit ? [exit.note] : []), relatedTo(duty.mark)],
        framing: exit && framingOfLeak(obligation, exit.note, `${subjectOfDuty(context, obligation)} is left open.`),
        inferredFrom: inferenceBehind(obligation, leak),
        fixes: methods ? guardFix(context, obligation, false) : isScoped ? [] : usingFix(context, obligation, keyword),
      };
    });
  return outsideTests(context, reports);
}

export const unconsumed = defineRule({
  name: "unconsumed",
  code: 91101,
  severity: "error",
  summary: "A value that must be finished is left open on some path.",
  supersedes: ["discarded-result", "discarded-in-callback", "unread-result"],
  check,
  pieces: ({ programContext, file }) => piecesOfStarts(programContext, file),
});
