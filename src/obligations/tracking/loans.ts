// A function that goes on to finish a value did not give it away, however far it went in between.
import type ts from "typescript";
import type { Flow } from "../../flow/graph";
import { branchAround } from "../../flow/regions";
import { CLOSERS, logs } from "../../specs/guesses";
import { calleeOf, isAccess, isInvocation, lastNameOf, withAwait } from "../../syntax/expressions";
import { isJump } from "../../syntax/jumps";
import { valueReferencesIn } from "../../syntax/scopes";
import { contains, indexAt } from "../../syntax/walk";
import { builtInNameOf } from "../../types/calls";
import { DISPOSERS, hasMember } from "../../types/members";
import { isCallable, isPromise, settledChoicesOf, typeAt } from "../../types/shapes";
import { isPrimitive, valuesOf } from "../../types/values";
import { ends, ESCAPED, type Tracked } from "./effects";
import type { Mention } from "./follow";
import { exitsOfChild, isOnClosedObject } from "./parents";

/** How many of the next finishers are tried, past those in branches that give up early. */
const MAX_FINISHERS = 8;

/** Whether the path of success leads from `given` to `release`. */
function followsOnSuccess({ flow }: Tracked, given: ts.Node, release: Mention): boolean {
  const { ts } = flow;
  const isTestOfHolder = (branch: ts.Node): boolean =>
    ts.isIfStatement(branch.parent) &&
    valueReferencesIn(ts, branch.parent.expression).every(
      (it) => flow.scopes.bindingOf(it) === release.of || it.text === "undefined",
    );
  let branch = branchAround(ts, release.node, given);
  while (branch && isTestOfHolder(branch)) branch = branchAround(ts, branch.parent, given);
  const isInFinally = ts.findAncestor(release.node, (it) =>
    contains(it, given)
      ? "quit"
      : ts.isTryStatement(it.parent) && it.parent.finallyBlock === it && contains(it.parent, given),
  );
  const leaves = ts.findAncestor(given, (it) =>
    contains(it, release.node)
      ? "quit"
      : isJump(ts, ts.isBlock(it) || ts.isCaseOrDefaultClause(it) ? it.statements.at(-1) : it),
  );
  return !branch && (!!isInFinally || !leaves);
}

/** Whether the result of `call` may be what now holds the value. */
function mayGiveHolder({ context }: Tracked, call: ts.Node): boolean {
  const { ts } = context;
  const result = withAwait(ts, call);
  if (!isInvocation(ts, call) || ts.isExpressionStatement(result.parent)) return false;
  const mayFinish = (type: ts.Type): boolean =>
    isCallable(type) || [...CLOSERS, ...DISPOSERS].some((name) => hasMember(type, name));
  return settledChoicesOf(context, typeAt(context, result)).some(mayFinish);
}

/** Whether `call` gives one of a few answers, which may say that it took the value, and that is read before `release`. */
function mayAnswerTaken({ context, flow }: Tracked, call: ts.Node, release: ts.Node): boolean {
  const { ts } = context;
  const result = withAwait(ts, call);
  const { parent } = result;
  if (!isInvocation(ts, call) || ts.isExpressionStatement(parent)) return false;
  const variable = ts.isVariableDeclaration(parent) ? flow.localAt(parent.name) : undefined;
  const isRead = !variable || flow.scopes.referencesTo(variable).some((it) => it.pos < release.pos);
  return isRead && isPrimitive(context, result) && !!valuesOf(context, result);
}

/** The caller's own parameters that `call` is given whole. A call that gives nothing back may read them to see whether to keep the value. */
function settingsGivenTo({ ts, scopes }: Flow, call: ts.Node): ts.Identifier[] {
  if (!ts.isCallExpression(call) || !ts.isExpressionStatement(withAwait(ts, call).parent)) return [];
  if (logs(lastNameOf(ts, calleeOf(ts, call)))) return [];
  const isParameter = (it: ts.Node | undefined): boolean =>
    !!it && ts.isParameter(ts.isBindingElement(it) ? ts.walkUpBindingElementsAndPatterns(it) : it);
  const isSetting = (it: ts.Identifier): boolean =>
    !isAccess(ts, it.parent) && isParameter(scopes.bindingOf(it)?.name.parent);
  return call.arguments.flatMap((it) => valueReferencesIn(ts, it)).filter(isSetting);
}

/** Whether the value is given under a condition, or with a setting, that is tested again before `release`, to leave without it. */
function isTestedAgain({ flow }: Tracked, given: ts.Node, release: ts.Node): boolean {
  const { ts, scopes } = flow;
  const around = branchAround(ts, given, release)?.parent;
  const isInTest = (node: ts.Node): boolean =>
    !!ts.findAncestor(node, (it) => (ts.isStatement(it) ? "quit" : ts.isIfStatement(it.parent)));
  const isLaterTest = (it: ts.Node): boolean => it.pos >= given.end && it.pos < release.pos && isInTest(it);
  const tested = around && ts.isIfStatement(around) ? valueReferencesIn(ts, around.expression) : [];
  return [...tested, ...settingsGivenTo(flow, given)]
    .flatMap((it) => scopes.bindingOf(it) ?? [])
    .some((it) => scopes.referencesTo(it).some(isLaterTest));
}

/** Whether `call` puts the value in a stack of things to clean up, which then finishes it if the function does not. */
function isRegistered({ context, flow }: Tracked, call: ts.Node): boolean {
  if (!context.ts.isCallExpression(call) || isPromise(context, call)) return false;
  return !!builtInNameOf(context, call, /DisposableStack$/) || isOnClosedObject(flow, call, flow.ownerOf(call));
}

/** `mentions`, where a call or a closure that a finisher follows has only borrowed the value, or what the value gave. */
export function withLoansSeen(tracked: Tracked, mentions: Mention[], overwrites: readonly ts.Node[]): Mention[] {
  const releases = mentions
    .filter(({ effect, closure }) => effect.is === "released" && !closure)
    .sort((one, other) => one.node.pos - other.node.pos);
  const places = releases.map(({ node }) => node);
  const isLoan = (given: ts.Node): boolean => {
    const [next, until] = [indexAt(places, given.end), overwrites[indexAt(overwrites, given.end)]?.pos ?? Infinity];
    const candidates = releases.slice(next, next + MAX_FINISHERS).filter(({ node }) => node.pos < until);
    const release = candidates.find((it) => followsOnSuccess(tracked, given, it))?.node;
    return (
      !!release &&
      !isRegistered(tracked, given) &&
      !mayGiveHolder(tracked, given) &&
      !mayAnswerTaken(tracked, given, release) &&
      !isTestedAgain(tracked, given, release)
    );
  };
  return mentions.map((mention) => {
    const { effect, closure } = mention;
    const exits = ends(effect) ? [effect] : exitsOfChild(tracked, effect);
    if (exits.length === 0) return mention;
    const isLent = exits.every((it) => it.is === "escaped" && it.through && isLoan(closure ?? it.through));
    return { ...mention, effect: isLent ? { is: "borrowed", isGuess: true } : ends(effect) ? effect : ESCAPED };
  });
}
