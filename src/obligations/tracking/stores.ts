import type ts from "typescript";
import type { OwedValue } from "../../specs/owed-values";
import { fieldAt, methodIn } from "../../summaries/classes";
import { isUsing } from "../../syntax/declarations";
import { isPlainAssignment } from "../../syntax/expressions";
import { isProperty } from "../../syntax/holders";
import type { Path } from "../../syntax/places";
import { isWritten } from "../../syntax/scopes";
import { isNothing, typeAt } from "../../types/shapes";
import { BORROWED, ends, ESCAPED, type Effect, type Tracked } from "./effects";
import { effectOf, effectsFrom } from "./follow";
import { membersMentionedIn } from "./mentions";
import { effectOfWrite } from "./writes";

/** Where the value goes first from the call that gives it, or the declaration that it is given to. */
export function firstEffectOf(tracked: Tracked, start: ts.Node, path: Path): Effect {
  const { flow } = tracked;
  const { ts } = flow;
  if (ts.isFunctionLike(start)) return BORROWED;
  if (!ts.isParameter(start) && !ts.isVariableDeclaration(start)) return effectOf(tracked, start, path);
  if (isUsing(ts, start.parent)) return ESCAPED;
  return isProperty(ts, start)
    ? { is: "stored", into: start.name, path }
    : effectOfWrite(flow, start.name, path, start);
}

/** The property that the value is put in, if nothing else ends the obligation. */
export function onlyStoreOf(
  tracked: Tracked,
  start: ts.Node,
  value: OwedValue,
): (Effect & { is: "stored" }) | undefined {
  const effects = value.isOnReceiver ? [] : effectsFrom(tracked, firstEffectOf(tracked, start, value.path));
  const [ending, another] = effects.filter(ends);
  return ending?.is === "stored" && !another ? ending : undefined;
}

/** A store in a private field that only the storing method finishes is a move: the field is as good as its local. */
export function asMoveToField(tracked: Tracked, first: Effect): Effect | undefined {
  const { context, flow } = tracked;
  const { ts } = context;
  if (first.is !== "stored" || first.path.length > 0 || !isPlainAssignment(ts, first.into.parent)) return undefined;
  const { into } = first;
  const [field, method] = [fieldAt(context, into), flow.ownerOf(into)];
  if (!field?.isPrivate || !field.owner.members.some((it) => methodIn(ts, it) === method)) return undefined;
  const mentions = membersMentionedIn(context, field.owner)?.get(field.name) ?? [];
  const isEmptied = ({ parent }: ts.Node): boolean =>
    isPlainAssignment(ts, parent) && isNothing(context, typeAt(context, parent.right));
  const effectsAt = (it: ts.Node): Effect[] => effectsFrom(tracked, effectOf(tracked, it, []));
  const isOwnRelease = (it: ts.Node): boolean =>
    it.pos >= into.parent.end && flow.ownerOf(it) === method && effectsAt(it).some(({ is }) => is === "released");
  const isHarmless = (it: ts.Node): boolean =>
    it === into || (isWritten(ts, it) ? isEmptied(it) : isOwnRelease(it) || !effectsAt(it).some(ends));
  return mentions.some(isOwnRelease) && mentions.every(isHarmless)
    ? { is: "moved", to: { root: "this", path: [field.name] }, write: into.parent, isGuess: true }
    : undefined;
}
