import { SCOPED_METHODS } from "../guards/guard";
import { startsIdle } from "../obligations/checks/leaks";
import type { Obligation } from "../obligations/obligation";
import { piecesOfStarts } from "../obligations/starts/find";
import type { Fix, Report } from "../reports/finding";
import { because } from "../reports/words";
import { isOnlyForTest } from "../syntax/intent";
import { spanOf } from "../syntax/typescript";
import { hasMember } from "../types/members";
import { cleanUpFix } from "./clean-up/fix";
import { declarationOfWhole } from "./clean-up/undo";
import { canAwaitAt } from "./fixes";
import {
  exitOf,
  framingOfLeak,
  howToFinish,
  inferenceBehind,
  oncePerSite,
  outsideTests,
  siteOf,
  subjectOfObligation,
} from "./obligation-wording";
import { defineRule, type RuleContext } from "./rule";
import { relatedTo } from "./wording";

function usingFix({ ts }: RuleContext, { first, value }: Obligation, keyword: string): Fix[] {
  const list = declarationOfWhole(ts, first, value)?.parent;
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
  const { ts, obligations } = context;
  const reports = obligations()
    .owed()
    .flatMap((obligation) => {
      const { value, start, first } = obligation;
      const leak = obligations().writtenLeakOf(obligation);
      if (first.is === "moved" ? !leak : startsIdle(ts, obligation)) return [];
      if (ts.isExpression(start) && isOnlyForTest(ts, start)) return [];
      const exit = leak && exitOf(context, obligation, leak);
      const keyword = hasMember(value.type, "Symbol.asyncDispose") ? "await using" : "using";
      const methods = howToFinish(value);
      const isScoped = SCOPED_METHODS.some((name) => hasMember(value.type, name));
      const binding = isScoped ? `const … = ${value.isPromised ? "await " : ""}scoped(…)` : keyword;
      return {
        ...spanOf(siteOf(obligation, leak)),
        message: because(
          `${subjectOfObligation(context, obligation)} must be finished, but is ${exit ? `still open ${exit.words}` : "dropped"}`,
          value.mark.reason,
        ),
        remedy: methods
          ? `${methods} on every path, which a guard can do, or hand the value on.`
          : `Bind it with \`${binding}\`, or hand the value on.`,
        related: [...(exit ? [exit.note] : []), relatedTo(value.mark)],
        framing:
          exit && framingOfLeak(obligation, exit.note, `${subjectOfObligation(context, obligation)} is left open.`),
        inferredFrom: inferenceBehind(obligation, leak),
        fixes: methods
          ? cleanUpFix(context, obligation, false)
          : isScoped
            ? []
            : usingFix(context, obligation, keyword),
      };
    });
  return outsideTests(context, oncePerSite(reports));
}

export const unconsumed = defineRule({
  name: "unconsumed",
  code: 91101,
  severity: "error",
  summary: "A value that must be finished is left open on some path.",
  supersedes: ["discarded-result", "discarded-in-callback", "unread-result", "outlives-owner"],
  check,
  pieces: ({ programContext, file }) => piecesOfStarts(programContext, file),
});
