// The value is put in a variable, a pattern or a property.
import type ts from "typescript";
import type { Flow } from "../../flow/graph";
import { ANY_ELEMENT, type Path } from "../../flow/places";
import { takenBy } from "../../syntax/patterns";
import { isCallable, typeAt } from "../../types/shapes";
import { ESCAPED, type Effect } from "./effects";

/** The effect of giving what has the value at `path` to `target`: a name, a property or a pattern. */
export function effectOfWrite(flow: Flow, target: ts.Node, path: Path, write: ts.Node): Effect {
  const { ts } = flow;
  const taken = takenBy(ts, target);
  const [step, ...rest] = path;
  if (taken) {
    const inner = taken.targets.get(step ?? "");
    if (inner) return effectOfWrite(flow, inner, rest, write);
    const isLeftOut = step !== undefined && step !== ANY_ELEMENT && !taken.takesRest;
    // A function among the other members may reach the value.
    const takesFunction = (): boolean =>
      [...taken.targets.values()].some((it) => isCallable(typeAt(flow.checking, it)));
    return isLeftOut && !takesFunction() ? { is: "borrowed", isGuess: true } : ESCAPED;
  }
  const root = flow.localAt(target);
  if (root) return { is: "moved", to: { root, path }, write, isGuess: path.length > 0 };
  return { is: "stored", into: target, path };
}
