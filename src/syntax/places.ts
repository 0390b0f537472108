// A place is a root and a chain of members, such as `conn`, `this.socket` or `pair[1]`.
import type ts from "typescript";
import { isAccess, isSelf, isWrapper, memberNameOf, type Access } from "./expressions";
import { scopesOf, type Binding } from "./scopes";
import type { TypeScript } from "./typescript";

/** The step to any element of a collection. */
export const ANY_ELEMENT = "[]";

export type Path = readonly string[];
export type Root = Binding | "this";

export interface Place {
  root: Root;
  path: Path;
}

/** The step that `access` takes. A key that is computed may be any. */
export function stepOf(ts: TypeScript, access: Access): string {
  const key = ts.isElementAccessExpression(access) ? access.argumentExpression : undefined;
  return key && ts.isNumericLiteral(key) ? key.text : (memberNameOf(ts, access) ?? ANY_ELEMENT);
}

export function isElementStep(step: string | undefined): boolean {
  return step === ANY_ELEMENT || /^\d+$/.test(step ?? "");
}

/** Whether the step `taken` may lead where `step` does. */
export function mayTake(taken: string, step: string): boolean {
  return taken === step || taken === ANY_ELEMENT || (step === ANY_ELEMENT && isElementStep(taken));
}

export function startsWith(path: Path, start: Path): boolean {
  return start.length <= path.length && start.every((step, index) => step === path[index]);
}

/** The name or `this` that a reference begins with, and the steps from there. */
export function splitReference(ts: TypeScript, reference: ts.Node): { first: ts.Node; path: Path } {
  const path: string[] = [];
  let first = reference;
  for (; isAccess(ts, first) || isWrapper(ts, first); first = first.expression)
    if (isAccess(ts, first)) path.unshift(stepOf(ts, first));
  return { first, path };
}

/** The place that `reference` names; nothing for a global, or for what is no reference. */
export function placeAt(ts: TypeScript, reference: ts.Node): Place | undefined {
  const { first, path } = splitReference(ts, reference);
  const root = isSelf(ts, first)
    ? "this"
    : ts.isIdentifier(first) && scopesOf(ts, first.getSourceFile()).bindingOf(first);
  return root ? { root, path } : undefined;
}

/** How a message writes a place. */
export function labelOfPlace({ root, path }: Place): string {
  const steps = path.map((step) => (step === ANY_ELEMENT ? "[…]" : isElementStep(step) ? `[${step}]` : `.${step}`));
  return (root === "this" ? root : root.name.text) + steps.join("");
}
