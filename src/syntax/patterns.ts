import type ts from "typescript";
import { isPlainAssignment } from "./expressions";
import type { TypeScript } from "./typescript";

/** What a destructuring pattern, declared or assigned, takes. */
export interface Taken {
  /** For each key or index, the name or pattern that it goes to. */
  targets: Map<string, ts.Node>;
  /** Whether a rest or a computed key may take any other. */
  takesRest: boolean;
}

function targetOf(ts: TypeScript, element: ts.Node): ts.Node {
  if (ts.isBindingElement(element)) return element.name;
  const target = ts.isPropertyAssignment(element) ? element.initializer : element;
  return isPlainAssignment(ts, target) ? target.left : target;
}

function keyOf(ts: TypeScript, element: ts.BindingElement | ts.ObjectLiteralElementLike): string | undefined {
  const name = ts.isBindingElement(element) ? (element.propertyName ?? element.name) : element.name;
  return name && (ts.isIdentifier(name) || ts.isLiteralExpression(name)) ? name.text : undefined;
}

/** Nothing if `pattern` is none. */
export function takenBy(ts: TypeScript, pattern: ts.Node): Taken | undefined {
  const isRest = (it: ts.Node): boolean => ts.isSpreadElement(it) || (ts.isBindingElement(it) && !!it.dotDotDotToken);
  let keyed: (readonly [string | undefined, ts.Node])[];
  if (ts.isArrayBindingPattern(pattern) || ts.isArrayLiteralExpression(pattern))
    keyed = pattern.elements.map((element, index) => [String(index), element]);
  else if (ts.isObjectBindingPattern(pattern)) keyed = pattern.elements.map((it) => [keyOf(ts, it), it]);
  else if (ts.isObjectLiteralExpression(pattern)) keyed = pattern.properties.map((it) => [keyOf(ts, it), it]);
  else return undefined;
  const taken: Taken = { targets: new Map(), takesRest: false };
  for (const [key, element] of keyed)
    if (key === undefined || isRest(element)) taken.takesRest = true;
    else if (!ts.isOmittedExpression(element)) taken.targets.set(key, targetOf(ts, element));
  return taken;
}
