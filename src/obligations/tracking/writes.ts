// The value is put in a variable, a pattern or a property.
import type ts from "typescript";
import type { Flow } from "../../flow/graph";
import { kindOfVariable } from "../../syntax/declarations";
import { isAccess, unwrap, withWrappers } from "../../syntax/expressions";
import { perObject } from "../../syntax/memo";
import { takenBy } from "../../syntax/patterns";
import { ANY_ELEMENT, stepOf, type Path } from "../../syntax/places";
import { isInType, type Binding } from "../../syntax/scopes";
import { someBelow } from "../../syntax/walk";
import { declarationCalledBy, isLib } from "../../types/calls";
import { isCallable, typeAt } from "../../types/shapes";
import { ESCAPED, type Effect } from "./effects";

/**
 * The variable `name`, if it is a constant for an object or a collection that its function has made, and never lets go of.
 * Only what is put in such a one is followed: any other may be known by another name.
 */
const isPrivateContainer = perObject((variable: Binding, flow: Flow): boolean => {
  const { ts, scopes, checking } = flow;
  const declaration = variable.name.parent;
  const isConstant = ts.isVariableDeclaration(declaration) && kindOfVariable(ts, variable.name) === "const";
  const value = isConstant && declaration.initializer && unwrap(ts, declaration.initializer);
  if (!value) return false;
  const made = ts.isNewExpression(value) && declarationCalledBy(checking, value);
  const isFresh = made
    ? isLib(checking, made) && /^(?:Array|Map|Set)$/.test(value.expression.getText())
    : ts.isArrayLiteralExpression(value) ||
      (ts.isObjectLiteralExpression(value) && !someBelow(ts, value, ts.isFunctionLike));
  const staysHere = (mention: ts.Identifier): boolean => {
    const { parent } = withWrappers(ts, mention);
    return isAccess(ts, parent) || ts.isForOfStatement(parent) || ts.isSpreadElement(parent) || isInType(ts, mention);
  };
  return isFresh && scopes.referencesTo(variable).every(staysHere);
});

/** The effect of putting the value at `path` in the object that `container` names. */
export function effectOfInsertion(flow: Flow, container: ts.Node, path: Path, write: ts.Node): Effect | undefined {
  const root = flow.localAt(container);
  return root && isPrivateContainer(root, flow) ? { is: "moved", to: { root, path }, write, isGuess: true } : undefined;
}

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
  const inserted =
    isAccess(ts, target) && effectOfInsertion(flow, target.expression, [stepOf(ts, target), ...path], write);
  return inserted || { is: "stored", into: target, path };
}
