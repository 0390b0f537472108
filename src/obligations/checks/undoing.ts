// Whether a removal undoes the adding of a listener when its owner ends.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { runsOnUpdate } from "../../specs/guesses";
import { isIn } from "../../summaries/reach";
import { calleeOf, callOf, lastNameOf, withWrappers } from "../../syntax/expressions";
import { subjectOf } from "../../syntax/holders";
import { mentionsOfFunction } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { contains, ownerOf } from "../../syntax/walk";
import type { Lifetime } from "../lifetimes/lifetime";
import { differenceOf, eventOf, isFresh, makerOf, type Listener } from "../lifetimes/listeners";
import { mayFollow } from "./outlived";

export function mayRemove(context: ProgramContext, added: Listener, removal: Listener): boolean {
  const { ts } = context;
  if (differenceOf(context, added, removal)) return false;
  // A removal that is given a new function is reported by itself.
  if (!removal.handler || isFresh(ts, removal.handler)) return true;
  if (isFresh(ts, added.handler)) return false;
  const [made, removed] = [added, removal].map((it) => makerOf(ts, it));
  if (made && removed && made.getSourceFile() === removed.getSourceFile()) return made === removed;
  const names = [added, removal].map(({ handler }) => handler && lastNameOf(ts, handler));
  return (
    names[0] === names[1] ||
    eventOf(context, added) === eventOf(context, removal) ||
    eventOf(context, removal) === undefined
  );
}

/** Whether a removal cannot run at the end: it is in a clean-up that nobody takes, or only in a later run of the code that adds. */
export function missesTheEnd(ts: TypeScript, lifetime: Lifetime, added: Listener, { call }: Listener): boolean {
  const { setUp, scope, kind } = lifetime;
  if (kind === "object" || isIn(ts, lifetime.reach(), call)) return false;
  if (setUp && contains(setUp, call) && isInLostCleanUp(ts, setUp, call)) return true;
  const [maker, owner] = [makerOf(ts, added), ownerOf(ts, call)];
  if (!maker || !contains(scope, maker)) return false;
  if (owner !== ownerOf(ts, added.call)) return runsOnUpdate(subjectOf(ts, owner));
  // A handler that adds itself again decides when it has heard enough.
  return (
    !mayFollow(ts, added.call, call) &&
    (owner === setUp || subjectOf(ts, owner) !== (added.handler && lastNameOf(ts, added.handler)))
  );
}

/** Whether `node` is in a function that is returned to a caller which drops it. */
function isInLostCleanUp(ts: TypeScript, setUp: ts.Node, node: ts.Node): boolean {
  const { parent } = withWrappers(ts, ownerOf(ts, node));
  if (!ts.isReturnStatement(parent)) return false;
  const giver = ownerOf(ts, parent);
  const isDropped = (mention: ts.Node): boolean => {
    const whole = withWrappers(ts, mention);
    const isRunByOther =
      ts.isCallExpression(whole.parent) &&
      /^(?:then|forEach|setTimeout)$/.test(lastNameOf(ts, calleeOf(ts, whole.parent)) ?? "");
    const use = isRunByOther ? whole.parent : callOf(ts, whole);
    return !!use && (ts.isExpressionStatement(use.parent) || ts.isVoidExpression(use.parent));
  };
  return giver === setUp || (contains(setUp, giver) && mentionsOfFunction(ts, giver).every(isDropped));
}
