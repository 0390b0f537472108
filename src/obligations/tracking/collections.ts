// What the built-in collections do with their elements. A map's element is an entry, whose value is its member 1.
import type ts from "typescript";
import { words } from "../../presets/preset";
import { calleeOf, lastNameOf, receiverOf, type Invocation } from "../../syntax/expressions";
import { ANY_ELEMENT, type Path } from "../../syntax/places";
import { builtInNameOf } from "../../types/calls";
import { BORROWED, carried, ESCAPED, type Outcome, type Tracked } from "./effects";
import { effectOfInsertion } from "./writes";

const COLLECTION = /^(?:Readonly|Weak)?(?:Array|Set|Map)$/;
const MAP = /Map$/;

export const INSERTS = words("push unshift add set");
const LOOKS = words("has includes indexOf lastIndexOf join delete clear");
const GIVES_ONE = words("pop shift at get find findLast");
const GIVES_MANY = words("values slice splice concat filter sort reverse toSorted toReversed");
const CALLS_BACK = words("forEach map flatMap filter find findLast findIndex findLastIndex some every");
const REORDERS = words("shift unshift splice sort reverse");

/** A method of a collection that has the value among its elements. */
export function outcomeInCollection({ context }: Tracked, call: ts.CallExpression, path: Path): Outcome {
  const name = builtInNameOf(context, call, COLLECTION) ?? "";
  const isMap = !!builtInNameOf(context, call, MAP);
  const inElement = path.slice(isMap ? 2 : 1);
  if ((path[0] !== ANY_ELEMENT && REORDERS.includes(name)) || (isMap && path[1] !== "1")) return ESCAPED;
  if (LOOKS.includes(name) || INSERTS.includes(name) || (isMap && name === "keys")) return BORROWED;
  if (name === "entries") return carried(call, [ANY_ELEMENT, "1", ...inElement]);
  const result = GIVES_ONE.includes(name) ? inElement : GIVES_MANY.includes(name) && [ANY_ELEMENT, ...inElement];
  const [callback] = call.arguments;
  if (!callback || !(CALLS_BACK.includes(name) || name === "reduce")) return result ? carried(call, result) : ESCAPED;
  const otherwise = result ? carried(call, result) : BORROWED;
  return { is: "iterated", by: callback, parameter: Number(name === "reduce"), path: inElement, otherwise };
}

/** A built-in that puts its argument in a collection, or gives it back. Nothing for any other call. */
export function outcomeInBuiltIn(
  { context, flow }: Tracked,
  call: Invocation,
  argument: ts.Node,
  path: Path,
): Outcome | undefined {
  const { ts } = context;
  const [receiver, method] = [receiverOf(ts, call), lastNameOf(ts, calleeOf(ts, call)) ?? ""];
  if (!receiver || !ts.isCallExpression(call)) return undefined;
  if (["all", "resolve"].includes(method) && builtInNameOf(context, call, /^PromiseConstructor$/))
    return carried(call, path, true);
  if (!INSERTS.includes(method) || !builtInNameOf(context, call, COLLECTION)) return undefined;
  const isKey = method === "set" && call.arguments[0] === argument;
  const inside = [ANY_ELEMENT, ...(method === "set" ? ["1"] : []), ...path];
  if (isKey) return ESCAPED;
  return effectOfInsertion(flow, receiver, inside, call) ?? { is: "stored", into: receiver, path: inside };
}
