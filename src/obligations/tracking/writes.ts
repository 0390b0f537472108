// The value is put in a variable, a pattern or a property.
import type ts from "typescript";
import type { Flow } from "../../flow/graph";
import type { Path } from "../../flow/places";
import { takenBy } from "../../syntax/patterns";
import { ESCAPED, type Effect } from "./effects";

/** The effect of giving what has the value at `path` to `target`: a name, a property or a pattern. */
export function effectOfWrite(flow: Flow, target: ts.Node, path: Path, write: ts.Node): Effect {
  const { ts } = flow;
  const taken = takenBy(ts, target);
  const [step, ...rest] = path;
  if (taken) {
    const inner = taken.targets.get(step ?? "");
    if (inner) return effectOfWrite(flow, inner, rest, write);
    return ESCAPED;
  }
  const root = flow.localAt(target);
  if (root) return path.length > 0 ? ESCAPED : { is: "moved", to: { root, path }, write };
  return { is: "stored", into: target, path };
}
