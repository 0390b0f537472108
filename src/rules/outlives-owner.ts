import type ts from "typescript";
import { deadlineAt, type Deadline } from "../obligations/checks/deadlines";
import type { Outliving } from "../obligations/checks/outlived";
import { mayStartSomething, outlivingAt } from "../obligations/checks/outliving";
import { unmatchedRemovalsIn } from "../obligations/checks/removals";
import { createLifetimes } from "../obligations/lifetimes/find";
import { protocolToStop } from "../obligations/lifetimes/handles";
import type { Lifetime } from "../obligations/lifetimes/lifetime";
import { eventOf } from "../obligations/lifetimes/listeners";
import type { Related, Report } from "../reports/finding";
import { because } from "../reports/words";
import { isStrict } from "../specs/lifetimes";
import { isTestFile } from "../specs/origins";
import { calleeOf, isInvocation, type Invocation } from "../syntax/expressions";
import { lazy } from "../syntax/memo";
import { nodesOf } from "../syntax/nodes";
import { placeAt } from "../syntax/places";
import { locationOf, spanOf } from "../syntax/typescript";
import { ownerOf } from "../syntax/walk";
import { isCallable, typeAt, withoutNullish } from "../types/shapes";
import { defineRule, type RuleContext } from "./rule";
import { stopCallOf } from "./stop-call";
import { stopFix } from "./stop-fix";

const OWNERS: Record<Lifetime["kind"], string> = {
  effect: "its effect",
  component: "its component",
  object: "its object",
};

function remedyFor(context: RuleContext, outliving: Outliving): string {
  const { lifetime, listener, notifier, entry } = outliving;
  const where =
    lifetime.tearDown || lifetime.kind !== "effect" ? `in ${lifetime.tearDownName}` : "in a clean-up for the effect";
  if (notifier) return `Call \`${notifier.getText()}.next()\` ${where}.`;
  const stop = stopCallOf(context.programContext, outliving);
  if (stop) return `Call \`${stop.text}\` ${where}.`;
  if (listener) return `Give the handler a name, and remove it ${where}.`;
  const { methods, functions } = protocolToStop(entry);
  const name = functions[0] ?? methods[0];
  return `Keep its result, and ${name === undefined ? "use that to stop it" : `call '${name}'`} ${where}.`;
}

/** The tear-down that forgets it, or the owner that has none. */
function otherEndOf({ ts }: RuleContext, { tearDown, tearDownName, setUp, scope, kind }: Lifetime): Related[] {
  const shown = (node: ts.Node): ts.Node =>
    ((ts.isFunctionLike(node) || ts.isClassLike(node)) && node.name) ||
    (ts.isCallExpression(node) ? node.expression : node);
  if (tearDown) return [{ ...locationOf(shown(tearDown)), message: "This tear-down forgets it." }];
  const owner = setUp?.parent ?? (ts.isSourceFile(scope) || shown(scope) === scope ? undefined : scope);
  const message =
    ts.isClassLike(scope) && !setUp
      ? `This class has no ${tearDownName} of its own.`
      : `This ${kind} has no tear-down.`;
  return owner ? [{ ...locationOf(shown(owner)), message }] : [];
}

/** `unconsumed` and `unconsumed-field` follow a `@mustConsume` everywhere but into what the functions of an owner share. */
function isForOtherRule({ ts, programContext }: RuleContext, { call, entry, holder }: Outliving): boolean {
  if (entry.tag !== "mustConsume") return false;
  const root = holder && placeAt(ts, holder)?.root;
  const isShared = !!root && root !== "this" && ownerOf(ts, root.name) !== ownerOf(ts, call);
  return !isShared || !isCallable(withoutNullish(typeAt(programContext, call)));
}

function reportOfOutliving(context: RuleContext, outliving: Outliving): Report {
  const { programContext } = context;
  const { call, entry, lifetime, listener, notifier } = outliving;
  const { tearDown, tearDownName, kind } = lifetime;
  const event = listener && eventOf(programContext, listener);
  const subject = `This ${event === undefined ? "" : `'${event}' `}${entry.kind ?? (listener ? "listener" : "subscription")}`;
  const cause = notifier
    ? `'${notifier.getText()}' never fires`
    : tearDown
      ? `${tearDownName} does not ${listener ? "remove" : "stop"} it`
      : `nothing ${listener ? "removes" : "stops"} it when the ${kind} ends`;
  return {
    ...spanOf(call),
    message: because(`${subject} outlives ${OWNERS[kind]}, because ${cause}`, entry.reason),
    remedy: remedyFor(context, outliving),
    related: otherEndOf(context, lifetime),
    framing: { headline: `${subject} outlives ${OWNERS[kind]}.`, label: "It is started here." },
    inferredFrom: entry.source,
    fixes: stopFix(context, outliving),
  };
}

function reportOfDeadline(context: RuleContext, { call, entry, owner }: Deadline): Report {
  return {
    ...spanOf(call),
    message: "This deadline is never cleared, so it stays armed after the work is done.",
    remedy: "Keep its result, and call 'clearTimeout' in a `finally`.",
    related: [
      {
        ...locationOf(isInvocation(context.ts, owner) ? calleeOf(context.ts, owner) : owner),
        message: "This may settle first.",
      },
    ],
    inferredFrom: entry.source,
  };
}

function startsOfFile({ ts, file, programContext }: RuleContext): Invocation[] {
  return isTestFile(programContext, file)
    ? []
    : nodesOf(ts, file).invocations.filter((call) => mayStartSomething(programContext, call));
}

function check(context: RuleContext): Report[] {
  const { programContext, file } = context;
  const lifetimes = createLifetimes(programContext);
  const isShown = ({ isMinor }: { isMinor: boolean }): boolean => !isMinor || isStrict(programContext);
  // A listener whose removal is only mistaken is reported at that removal.
  const mistaken = lazy(
    () => new Set<ts.Node | undefined>(unmatchedRemovalsIn(programContext, file).map(({ added }) => added?.call)),
  );
  return startsOfFile(context).flatMap((call) => {
    const deadline = deadlineAt(programContext, call);
    if (deadline) return isShown(deadline) ? reportOfDeadline(context, deadline) : [];
    const outliving = outlivingAt(programContext, lifetimes, call);
    return outliving && isShown(outliving) && !isForOtherRule(context, outliving) && !mistaken().has(call)
      ? reportOfOutliving(context, outliving)
      : [];
  });
}

export const outlivesOwner = defineRule({
  name: "outlives-owner",
  code: 91109,
  severity: "warning",
  summary: "A listener, timer or subscription is not stopped by the tear-down of what started it.",
  check,
  pieces(context) {
    const lifetimes = createLifetimes(context.programContext);
    return startsOfFile(context).map((call) => () => outlivingAt(context.programContext, lifetimes, call));
  },
});
