import type ts from "typescript";
import type { Step } from "../flow/step";
import type { Leak } from "../obligations/checks/leaks";
import type { Obligation } from "../obligations/obligation";
import { namesRule } from "../options/file-options";
import type { Framing, Related, Report } from "../reports/finding";
import { oneOf } from "../reports/words";
import type { Mark } from "../specs/mark";
import { isTestFile } from "../specs/origins";
import type { OwedValue } from "../specs/owed-values";
import { isCalled } from "../specs/protocols";
import { jumpTargetOf } from "../syntax/jumps";
import { firstDefined } from "../syntax/memo";
import { labelOfPlace, type Place } from "../syntax/places";
import { locationOf, spanOf, type Span } from "../syntax/typescript";
import { contains, indexAt } from "../syntax/walk";
import type { RuleContext } from "./rule";
import { labelOf } from "./wording";

/** How a message names the place that holds a value. An owner stands for what it holds. */
function labelOfHolder({ value, first }: Obligation, holder: Place): string {
  const isOwner = !!value.isOwner || !!first.owner || holder.path.some((step) => step.startsWith("#"));
  return labelOfPlace(isOwner ? { ...holder, path: [] } : holder);
}

export function subjectOfObligation({ ts }: RuleContext, obligation: Obligation): string {
  const { start, first, value } = obligation;
  if (ts.isFunctionLike(start)) return `The '${value.mark.subject}' that this callback is given`;
  if (value.isOnReceiver && ts.isExpression(start)) return `What '${labelOf(ts, start)}' begins`;
  if (first.is === "moved") return `'${labelOfHolder(obligation, first.to)}'`;
  const label = ts.isExpression(start) ? labelOf(ts, start) : "";
  return value.path.length > 0 && !value.isOwner ? `What the result of '${label}' holds` : `The result of '${label}'`;
}

/** `Call 'commit' or 'rollback'`, and the like. Nothing where only `using` finishes the value. */
export function howToFinish({ finishers, protocol, isOwner }: OwedValue): string | undefined {
  const quoted = (names: readonly string[]): string => oneOf(names.slice(0, 3).map((name) => `'${name}'`));
  if (finishers.length > 0 || isOwner) return finishers.length > 0 ? `Call ${quoted(finishers)}` : undefined;
  if (protocol.functions.length > 0) return `Pass it to ${quoted(protocol.functions.slice(0, 2))}`;
  const [sql] = protocol.events.filter(({ effect, when }) => effect === "releases" && when?.startsWith);
  return isCalled(protocol) ? "Call it" : sql && `Send ${quoted(sql.when?.startsWith?.slice(0, 2) ?? [])}`;
}

/** What a finding is inferred from; nothing if its mark demands it in so many words. */
export function inferenceBehind({ value: { mark } }: Obligation, leak?: Leak): string | undefined {
  return mark.inferredFrom ?? leak?.guess;
}

/** Where a leak is reported: at the start, or at the making of an object that has taken the value over. */
export function siteOf({ start, uses }: Obligation, leak: Leak | undefined): ts.Node {
  const ownerAt = ({ node }: Step): ts.Node | undefined => {
    const effect = uses.get(node)?.effect;
    return effect?.is === "moved" && effect.to.root === leak?.holder.root ? effect.owner : undefined;
  };
  return firstDefined(leak?.path, ownerAt) ?? start;
}

/** `reports`, with one at each place. A wrapper and the value in it may both be owed there. */
export function oncePerSite(reports: Report[]): Report[] {
  const bySite = new Map<string, Report>();
  for (const report of reports) {
    const site = `${report.start} ${report.end}`;
    if (bySite.get(site)?.inferredFrom ?? !bySite.has(site)) bySite.set(site, report);
  }
  return [...bySite.values()];
}

/** The same for a rule that no mark demands: naming it in `rules` does. */
export function inferenceUnlessNamed(
  { programContext, file }: RuleContext,
  rule: string,
  mark: Mark,
): string | undefined {
  return mark.inferredFrom ?? (namesRule(programContext.options, file.fileName, rule) ? undefined : mark.by);
}

/** What is only inferred of an obligation is not reported in a test, whose process ends soon, and which may leak on purpose. */
export function outsideTests({ programContext, file }: RuleContext, reports: Report[]): Report[] {
  return reports.filter(({ inferredFrom }) => !inferredFrom || !isTestFile(programContext, file));
}

const MAX_SKIPPED = 2;

/** The frame of a leak: where the value is opened, and the clean-ups after `exit`, which the path that leaks passes by. */
export function framingOfLeak({ endings, uses }: Obligation, exit: Span, headline: string): Framing {
  const next = indexAt(endings, exit.end);
  const places = endings.slice(next, next + MAX_SKIPPED).flatMap((node) => {
    const effect = uses.get(node)?.effect;
    const call = effect?.is === "released" ? effect.call : undefined;
    const isHere = call?.getSourceFile() === node.getSourceFile() && contains(call, node);
    return {
      ...spanOf(isHere ? call : node),
      message: call ? "This clean-up is skipped." : "It is handed on only here.",
    };
  });
  return { headline, label: "It is opened here.", places };
}

/** Where the path of a leak leaves the value behind. */
export function exitOf(
  { ts, file }: RuleContext,
  obligation: Obligation,
  leak: Leak,
): { words: string; note: Related } {
  const { path, holder, isOverwritten } = leak;
  const variable = holder.root !== "this" && contains(obligation.owner, holder.root.name) ? holder.root : undefined;
  const scope = variable?.scope ?? obligation.owner;
  const describe = (words: string, place: Omit<Related, "message">): { words: string; note: Related } => ({
    words: `${words} on line ${file.getLineAndCharacterOfPosition(place.start).line + 1}`,
    note: { ...place, message: `'${labelOfHolder(obligation, holder)}' is still open here.` },
  });
  const last = path.at(-1);
  if (last && isOverwritten) return describe("when it is overwritten", locationOf(last.node));
  const leavesScope = (node: ts.Node): boolean =>
    !ts.isBreakOrContinueStatement(node) || !contains(scope, jumpTargetOf(ts, node) ?? file);
  const opened = path.findLastIndex(({ node }) => node === variable?.name.parent);
  const cause = path
    .slice(opened + 1)
    .findLast(
      ({ kind, node }) => kind === "catch" || ((kind === "jump" || kind === "verdict") && leavesScope(node)),
    )?.node;
  const keyword = cause?.getFirstToken();
  if (keyword)
    return describe(
      `${cause && ts.isCatchClause(cause) ? "after" : "at"} the '${keyword.getText()}'`,
      locationOf(keyword),
    );
  return describe("at the end of its block", {
    fileName: file.fileName,
    start: scope.end - 1,
    end: scope.end,
  });
}
