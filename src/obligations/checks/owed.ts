// Whether a value that a preset only half knows is owed at this place: the meaning of `owed` and `mayLiveOn`.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { flowAround, type Flow } from "../../flow/graph";
import { branchAround } from "../../flow/regions";
import { tearDownsOf } from "../../summaries/classes";
import { callOf } from "../../syntax/expressions";
import { placeAt } from "../../syntax/places";
import { mentionsOfFunction } from "../../syntax/scopes";
import { runsApart, within } from "../../syntax/walk";
import { isObject } from "../../types/shapes";
import type { Obligation } from "../obligation";
import { follow, type Mention } from "../tracking/follow";
import { membersMentionedIn } from "../tracking/mentions";
import { isLeftToParent } from "../tracking/parents";
import { isLent } from "../tracking/trail";

/** Whether `owner` is the top of a module, or a function that only the top calls: it lasts as long as the process. */
export function isEntryPoint(flow: Flow, owner: ts.Node): boolean {
  const { ts } = flow;
  if (!runsApart(ts, owner)) return true;
  const mentions = mentionsOfFunction(ts, owner);
  return mentions.length > 0 && mentions.every((it) => !!callOf(ts, it) && ts.isSourceFile(flow.ownerOf(it)));
}

/** A name or a number stays in use through all that is made from it, so for those only a clean-up on the main path counts. */
function isFinishedSomewhere(context: ProgramContext, { value, uses, endings, landmarks, start }: Obligation): boolean {
  const { ts } = context;
  const isOnMainPath = (node: ts.Node): boolean => {
    const branch = branchAround(ts, node, start);
    if (!branch || !ts.isIfStatement(branch.parent)) return !branch;
    return within(landmarks, branch.parent.expression).length > 0 && isOnMainPath(branch.parent);
  };
  const isThing = isObject(context, value.type) || value.isOnReceiver === true;
  return endings.some((node) => uses.get(node)?.effect.is === "released" && (isThing || isOnMainPath(node)));
}

export function isOwed(context: ProgramContext, obligation: Obligation): boolean {
  const { ts } = context;
  const { value, start, owner, first, endings } = obligation;
  const { protocol } = value;
  const flow = flowAround(context, start);
  if (isLeftToParent({ context, flow, protocol }, start)) return false;
  switch (obligation.owed) {
    case "if-finished": {
      // An object goes with the process, but what a name stands for may not.
      const endsWithProcess = !!protocol.mayLiveOn && isObject(context, value.type) && isEntryPoint(flow, owner);
      return !endsWithProcess && isFinishedSomewhere(context, obligation);
    }
    case "unless-shared":
      return (
        !isEntryPoint(flow, owner) &&
        (!(obligation.isLent || isLent(first)) || isFinishedSomewhere(context, obligation))
      );
    case "with-tear-down": {
      const around = ts.findAncestor(start, ts.isClassLike);
      return first.is === "borrowed" && !!around && !!tearDownsOf(context, around)?.length;
    }
    default:
      // What a module opens for itself, it may keep for as long as it runs.
      return (
        !protocol.mayLiveOn || runsApart(ts, owner) || (first.is === "borrowed" && !first.isGuess) || endings.length > 0
      );
  }
}

/** Whether the receiver is a parameter, and each caller in the file finishes what it gives there after a failure. */
export function isLeftToCallers(context: ProgramContext, { value, first, owner }: Obligation): boolean {
  const { ts } = context;
  const flow = flowAround(context, owner);
  const parameter = value.isOnReceiver && first.is === "moved" && first.to.root !== "this" && first.to.root.name.parent;
  if (!parameter || !ts.isParameter(parameter)) return false;
  const isMethod = ts.isMethodDeclaration(owner) && ts.isClassLike(owner.parent);
  const mentions = isMethod
    ? membersMentionedIn(context, owner.parent)?.get(owner.name.getText())
    : mentionsOfFunction(ts, owner);
  const finishesIt = (mention: ts.Node): boolean => {
    const argument = callOf(ts, mention)?.arguments[parameter.parent.parameters.indexOf(parameter)];
    const place = argument && placeAt(ts, argument);
    const found = place && follow({ context, flow, protocol: value.protocol }, place, flow.ownerOf(mention));
    const isAfter = ({ node, effect }: Mention): boolean =>
      node.pos >= mention.parent.end &&
      (effect.is === "released" || (effect.is === "borrowed" && !!effect.endsFailure));
    return !!found?.mentions.some(isAfter);
  };
  return !!mentions?.length && mentions.every(finishesIt);
}
