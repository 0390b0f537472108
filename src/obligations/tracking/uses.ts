// One step outwards from an expression that has the value. No other function's body is read here.
import type ts from "typescript";
import type { Flow } from "../../flow/graph";
import { isUsing } from "../../syntax/declarations";
import {
  isAccess,
  isAssignmentOperator,
  isInlineFunction,
  isInvocation,
  isShortCircuit,
  isWrapper,
  nameOf,
  withWrappers,
} from "../../syntax/expressions";
import { ANY_ELEMENT, isElementStep, type Path } from "../../syntax/places";
import type { TypeScript } from "../../syntax/typescript";
import { indexAt, ownerOf } from "../../syntax/walk";
import { isResultIgnored } from "../../types/callbacks";
import { isLentInOptions, ITERATORS, outcomeInCall } from "./arguments";
import { BORROWED, carried, ESCAPED, type Carrier, type Effect, type Outcome, type Tracked } from "./effects";
import { hasFinisher, outcomeInMember } from "./members";
import { effectOfWrite } from "./writes";

/** Whether the value of an assignment itself is only dropped or tested. */
function isOnlyTested(ts: TypeScript, assignment: ts.Node): boolean {
  let { parent } = assignment;
  while (ts.isParenthesizedExpression(parent) || ts.isPrefixUnaryExpression(parent)) parent = parent.parent;
  if (ts.isBinaryExpression(parent))
    return !isAssignmentOperator(ts, parent.operatorToken.kind) && !isShortCircuit(ts, parent.operatorToken.kind);
  return ts.isExpressionStatement(parent) || ts.isIfStatement(parent) || ts.isIterationStatement(parent, false);
}

function outcomeInBinary(flow: Flow, binary: ts.BinaryExpression, { node, path }: Carrier): Outcome {
  const { ts } = flow;
  const { kind } = binary.operatorToken;
  if (isAssignmentOperator(ts, kind)) {
    if (node === binary.left) return BORROWED;
    // In `use(a = open())` the value goes two ways, and only a test of it is sure to be harmless.
    return isOnlyTested(ts, binary) ? effectOfWrite(flow, binary.left, path, binary) : ESCAPED;
  }
  if (node === binary.left && (kind === ts.SyntaxKind.AmpersandAmpersandToken || kind === ts.SyntaxKind.CommaToken))
    return BORROWED;
  return isShortCircuit(ts, kind) || kind === ts.SyntaxKind.CommaToken ? carried(binary, path) : BORROWED;
}

function effectOfReturn({ context, flow }: Tracked, { node, path }: Carrier): Effect {
  const { ts } = context;
  const owner = ownerOf(ts, node);
  if (flow.isInlined(owner)) return ts.isArrowFunction(node.parent) ? BORROWED : ESCAPED;
  const isCallback = isInlineFunction(ts, owner) || ts.isObjectLiteralExpression(owner.parent);
  return isCallback && isResultIgnored(context, owner) ? { is: "borrowed", isGuess: true } : { is: "returned", path };
}

function outcomeInProperty(tracked: Tracked, property: ts.ObjectLiteralElement, path: Path): Outcome {
  if (path.length === 0 && isLentInOptions(tracked, property)) return BORROWED;
  const { ts } = tracked.context;
  const key = nameOf(ts, property);
  if (ts.isSpreadAssignment(property)) return path.length > 0 ? carried(property.parent, path, true) : ESCAPED;
  return key === undefined ? ESCAPED : carried(property.parent, [key, ...path], true);
}

function outcomeInArray(ts: TypeScript, array: ts.ArrayLiteralExpression, { node, path }: Carrier): Outcome {
  const isSpread = ts.isSpreadElement(node);
  if (isSpread && !isElementStep(path[0])) return ESCAPED;
  const step = array.elements.some(ts.isSpreadElement) ? ANY_ELEMENT : String(indexAt(array.elements, node.pos));
  return carried(array, [step, ...path.slice(Number(isSpread))], true);
}

function outcomeInLoop({ flow: { ts }, protocol }: Tracked, { initializer }: ts.ForOfStatement, path: Path): Outcome {
  if (path.length === 0) return protocol.methods.some((name) => ITERATORS.includes(name)) ? ESCAPED : BORROWED;
  const by = isElementStep(path[0]) && ts.isVariableDeclarationList(initializer) && initializer.declarations[0];
  return by ? { is: "iterated", by, parameter: 0, path: path.slice(1), otherwise: BORROWED } : ESCAPED;
}

/** After a cast, the value's finishers may have other names, unless its new type still has one of them. */
function outcomeOfCast(tracked: Tracked, cast: ts.AssertionExpression): Outcome {
  const { ts } = tracked.flow;
  if (hasFinisher(tracked, cast)) return carried(cast, [], true);
  const { parent } = withWrappers(ts, cast);
  return { is: "escaped", through: isInvocation(ts, parent) ? parent : undefined };
}

export function isOnlyLookedAt(ts: TypeScript, { parent }: ts.Node): boolean {
  return (
    ts.isExpressionStatement(parent) ||
    ts.isIfStatement(parent) ||
    ts.isIterationStatement(parent, false) ||
    ts.isSwitchStatement(parent) ||
    ts.isVoidExpression(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    (ts.isTemplateSpan(parent) && !ts.isTaggedTemplateExpression(parent.parent.parent))
  );
}

export function stepOut(tracked: Tracked, carrier: Carrier): Outcome {
  const { flow, protocol } = tracked;
  const { ts } = flow;
  const { node, path } = carrier;
  const { parent } = node;
  if (isWrapper(ts, parent))
    return ts.isAssertionExpression(parent) && path.length === 0
      ? outcomeOfCast(tracked, parent)
      : carried(parent, path);
  if (ts.isAwaitExpression(parent))
    return path.length === 0 && protocol.methods.includes("then") ? ESCAPED : carried(parent, path);
  if (ts.isConditionalExpression(parent)) return parent.condition === node ? BORROWED : carried(parent, path);
  if (ts.isBinaryExpression(parent)) return outcomeInBinary(flow, parent, carrier);
  if (isAccess(ts, parent)) return parent.expression === node ? outcomeInMember(tracked, parent, path) : BORROWED;
  if (isInvocation(ts, parent)) return outcomeInCall(tracked, parent, carrier);
  if (ts.isVariableDeclaration(parent))
    return isUsing(ts, parent.parent) ? ESCAPED : effectOfWrite(flow, parent.name, path, parent);
  if (ts.isPropertyDeclaration(parent)) return { is: "stored", into: parent.name, path };
  if (ts.isObjectLiteralElement(parent)) return outcomeInProperty(tracked, parent, path);
  if (ts.isArrayLiteralExpression(parent)) return outcomeInArray(ts, parent, carrier);
  if (ts.isSpreadElement(parent) && ts.isArrayLiteralExpression(parent.parent)) return carried(parent, path);
  if (ts.isForOfStatement(parent)) return outcomeInLoop(tracked, parent, path);
  if (ts.isArrowFunction(parent) || ts.isReturnStatement(parent)) return effectOfReturn(tracked, carrier);
  return isOnlyLookedAt(ts, node) ? BORROWED : ESCAPED;
}
