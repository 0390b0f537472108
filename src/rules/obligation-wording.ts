import type { Leak } from "../obligations/checks/leaks";
import type { Obligation } from "../obligations/obligation";
import type { Framing, Report } from "../reports/finding";
import { oneOf } from "../reports/words";
import type { Mark } from "../specs/mark";
import { isTestFile } from "../specs/origins";
import type { Duty } from "../specs/owed-values";
import { spanOf, type Span } from "../syntax/typescript";
import { contains } from "../syntax/walk";
import type { RuleContext } from "./rule";
import { labelOf } from "./wording";

export function subjectOfDuty({ ts }: RuleContext, { start, first, duty }: Obligation): string {
  if (duty.isOnReceiver && ts.isExpression(start)) return `What '${labelOf(ts, start)}' begins`;
  return first.is === "moved"
    ? `'${first.to.name.text}'`
    : `The result of '${ts.isExpression(start) ? labelOf(ts, start) : ""}'`;
}

/** `Call 'commit' or 'rollback'`, and the like. Nothing where only `using` finishes the value. */
export function howToFinish({ by, ways, isCalled }: Duty): string | undefined {
  const quoted = (names: readonly string[]): string => oneOf(names.slice(0, 3).map((name) => `'${name}'`));
  if (by.length > 0) return `Call ${quoted(by)}`;
  return ways.byFunction?.length
    ? `Pass it to ${quoted(ways.byFunction.slice(0, 2))}`
    : isCalled
      ? "Call it"
      : undefined;
}

/** What a finding is inferred from; nothing if its mark demands it in so many words. */
export function inferenceBehind({ duty: { mark } }: Obligation, leak?: Leak): string | undefined {
  return mark.inferredFrom ?? (leak?.isGuess ? "how the conditions on this path read" : undefined);
}

/** The same for a rule that no mark demands: naming it in `rules` does. */
export function inferenceUnlessNamed({ programContext }: RuleContext, rule: string, mark: Mark): string | undefined {
  return mark.inferredFrom ?? (rule in programContext.options.rules ? undefined : mark.by);
}

/** What is only inferred of a duty is not reported in a test, whose process ends soon, and which may leak on purpose. */
export function outsideTests({ programContext, file }: RuleContext, reports: Report[]): Report[] {
  return reports.filter(({ inferredFrom }) => !inferredFrom || !isTestFile(programContext, file));
}

const MAX_SKIPPED = 2;

/** The frame of a leak: where the value is opened, and the clean-ups after `exit`, which the path that leaks passes by. */
export function framingOfLeak({ endings, uses }: Obligation, exit: Span, headline: string): Framing {
  const places = endings
    .filter((node) => node.getStart() >= exit.end)
    .flatMap((node) => {
      const fate = uses.get(node)?.fate;
      const call = fate?.is === "ended" && fate.how === "finished" ? fate.call : undefined;
      const isHere = call?.getSourceFile() === node.getSourceFile() && contains(call, node);
      return {
        ...spanOf(isHere ? call : node),
        message: call ? "This clean-up is skipped." : "It is handed on only here.",
      };
    });
  return { headline, label: "It is opened here.", places: places.slice(0, MAX_SKIPPED) };
}
