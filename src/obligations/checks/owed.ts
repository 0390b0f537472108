// Whether a duty that a preset only half knows is owed at this place: the meaning of `owed`.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import type { Flow } from "../../flow/graph";
import { branchAround } from "../../flow/regions";
import { callOf } from "../../syntax/expressions";
import { holderOf } from "../../syntax/holders";
import { contains, runsApart } from "../../syntax/walk";
import { isObject } from "../../types/shapes";
import type { Obligation } from "../obligation";
import { tearDownOf } from "../starts/disposables";
import type { Following } from "../tracking/effects";
import { isLeftToParent } from "../tracking/parents";

/** Whether `owner` is the top of a module, or a function that only the top calls: it lasts as long as the process. */
export function isEntryPoint(flow: Flow, owner: ts.Node): boolean {
  const { ts, scopes } = flow;
  if (!runsApart(ts, owner)) return true;
  const isCalledAtTop = (node: ts.Node): boolean => !!callOf(ts, node) && ts.isSourceFile(flow.ownerOf(node));
  const named = holderOf(ts, owner) ?? owner;
  const name = ts.isFunctionDeclaration(named) || ts.isVariableDeclaration(named) ? named.name : undefined;
  const binding = name && ts.isIdentifier(name) ? scopes.bindingOf(name, named) : undefined;
  const mentions = binding ? scopes.referencesTo(binding) : [owner];
  return mentions.length > 0 && mentions.every(isCalledAtTop);
}

/** A name or a number stays in use through all that is made from it, so for those only a clean-up on the main path counts. */
function isFinishedSomewhere(context: ProgramContext, { duty, uses, start }: Obligation): boolean {
  const { ts } = context;
  const isOnMainPath = (node: ts.Node): boolean => {
    const branch = branchAround(ts, node, start);
    return (
      !branch ||
      (ts.isIfStatement(branch.parent) &&
        [...uses.keys()].some((it) => contains(branch.parent, it) && it.end <= branch.pos) &&
        isOnMainPath(branch.parent))
    );
  };
  return [...uses].some(
    ([node, { fate }]) =>
      fate.is === "ended" &&
      fate.how === "finished" &&
      (isObject(context, duty.type) || duty.isOnReceiver === true || isOnMainPath(node)),
  );
}

export function isOwed(following: Following, obligation: Obligation): boolean {
  const { context, flow } = following;
  const { ts } = flow;
  const { duty, start, owner, first, uses } = obligation;
  if (isLeftToParent({ context, flow, duty }, start)) return false;
  const fates = [first, ...[...uses.values()].map(({ fate }) => fate)];
  switch (duty.ways.owed) {
    case "if-finished":
      return isFinishedSomewhere(context, obligation);
    case "unless-shared":
      return (
        !isEntryPoint(flow, owner) &&
        (!fates.some((it) => it.is === "kept" && it.loan?.argument) || isFinishedSomewhere(context, obligation))
      );
    case "with-tear-down": {
      const around = ts.findAncestor(start, ts.isClassLike);
      return first.is === "kept" && !!around && !!tearDownOf(context, around);
    }
    default:
      // What a module opens for itself, it may keep for as long as it runs.
      return !duty.isLenient || runsApart(ts, owner) || first.is === "kept" || obligation.endings.length > 0;
  }
}
