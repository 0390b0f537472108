import type ts from "typescript";
import type { OwedValue } from "../../specs/owed-values";
import { isUsing } from "../../syntax/declarations";
import { isProperty } from "../../syntax/holders";
import type { Path } from "../../syntax/places";
import { BORROWED, ends, ESCAPED, type Effect, type Tracked } from "./effects";
import { effectOf, effectsFrom } from "./follow";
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
