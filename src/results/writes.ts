import type ts from "typescript";
import type { Marks } from "../marks/marks";
import { isNamedByTag } from "../marks/parameters";
import { calleeOf, lastNameOf, nameOf, receiverOf, unwrap } from "../syntax/expressions";
import { findTag, namesAndReason } from "../syntax/tags";
import { declarationCalledBy, isLib, parameterFor } from "../types/calls";
import { isArray, typeAt } from "../types/shapes";
import { findInherited, valueDeclarationAt } from "../types/symbols";
import { ARRAY_MUTATORS } from "./exemptions";

const COLLECTIONS = ["Array", "Map", "Set", "WeakMap", "WeakSet"];
export const MUTATORS = new Set([...ARRAY_MUTATORS, "set", "add", "delete", "clear"]);

export const ARRAY_MAKERS = new Set([
  "Array",
  "from",
  "of",
  "slice",
  "concat",
  "filter",
  "map",
  "split",
  "toSorted",
  "toReversed",
  "fill",
]);

function makesArray(marks: Marks, call: ts.CallExpression): boolean {
  const { ts } = marks;
  const declaration = declarationCalledBy(marks, call);
  if (!declaration || !isLib(marks, declaration) || !isArray(marks, typeAt(marks, call))) return false;
  const receiver = receiverOf(ts, call);
  return lastNameOf(ts, calleeOf(ts, call)) !== "fill" || (!!receiver && ts.isNewExpression(receiver));
}

/** What kind of new object `value` is. A subclass or a proxy of a collection is `other`: its writes may do anything. */
export function freshKindOf(marks: Marks, value: ts.Expression): "array" | "collection" | "other" | undefined {
  const { ts } = marks;
  const inner = unwrap(ts, value);
  if (ts.isArrayLiteralExpression(inner)) return "array";
  if (ts.isCallExpression(inner)) return makesArray(marks, inner) ? "array" : undefined;
  if (!ts.isNewExpression(inner)) return ts.isObjectLiteralExpression(inner) ? "other" : undefined;
  const declaration = valueDeclarationAt(marks, inner.expression);
  if (!declaration || !isLib(marks, declaration)) return "other";
  const name = nameOf(ts, declaration) ?? "";
  return name === "Array" ? "array" : COLLECTIONS.includes(name) ? "collection" : undefined;
}

/** Whether `call` is of a method tagged `@writeOnly`. */
export function onlyWritesReceiver(marks: Marks, call: ts.CallExpression): boolean {
  const { ts } = marks;
  const declaration = declarationCalledBy(marks, call);
  const tag = declaration && findInherited(marks, declaration, (it) => findTag(ts, it, "writeOnly"));
  return !!tag && namesAndReason(tag).names.length === 0;
}

/** Whether `argument` goes to a parameter that its function names in `@writeOnly`. */
export function onlyWritesArgument(marks: Marks, call: ts.CallExpression, argument: ts.Node): boolean {
  const parameter = parameterFor(marks, call, argument);
  return !!parameter && isNamedByTag(marks, parameter, "writeOnly", calleeOf(marks.ts, call));
}
