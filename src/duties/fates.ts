import type ts from "typescript";
import type { Flow } from "../flow/graph";
import type { Marks } from "../marks/marks";
import { isUsing } from "../syntax/declarations";
import {
  callOf,
  isAccess,
  isAssignmentOperator,
  isInvocation,
  isShortCircuit,
  memberNameOf,
} from "../syntax/expressions";
import type { Binding } from "../syntax/scopes";
import { yieldsThis } from "../types/calls";
import { takesArgument, type Duty } from "./duty";

/** What becomes of a value at one place where an expression yields it. */
export type Fate =
  /** Looked at or lent, and no more. */
  | { is: "kept" }
  /** Finished by `call`, handed on, or gone where the analysis cannot follow. */
  | { is: "ended"; call?: ts.CallExpression }
  /** Put in a local variable when `write` is done. */
  | { is: "moved"; to: Binding; write: ts.Node };

const KEPT: Fate = { is: "kept" };
const ENDED: Fate = { is: "ended" };
const DISPOSERS = ["Symbol.dispose", "Symbol.asyncDispose"];
const PROMISE_METHODS = ["then", "catch", "finally"];

function moveTo(flow: Flow, name: ts.Node, write: ts.Node): Fate {
  const to = flow.localAt(name);
  return to ? { is: "moved", to, write } : ENDED;
}

function fateInMember(
  { ts }: Flow,
  marks: Marks,
  duty: Duty,
  access: ts.PropertyAccessExpression | ts.ElementAccessExpression,
): Fate | ts.Node {
  const name = memberNameOf(ts, access);
  const call = callOf(ts, access);
  if (name === undefined || PROMISE_METHODS.includes(name)) return ENDED;
  if (duty.by.includes(name) || DISPOSERS.includes(name)) return { is: "ended", call };
  return call && yieldsThis(marks, call) ? call : KEPT;
}

function fateInBinary(flow: Flow, node: ts.Node, binary: ts.BinaryExpression): Fate | ts.Node {
  const { ts } = flow;
  const { kind } = binary.operatorToken;
  if (isAssignmentOperator(ts, kind)) {
    if (node === binary.left) return KEPT;
    // In `use(a = open())` the value goes two ways, and only a test of it is sure to be harmless.
    return isOnlyTested(flow, binary) ? moveTo(flow, binary.left, binary) : ENDED;
  }
  if (node === binary.left && (kind === ts.SyntaxKind.AmpersandAmpersandToken || kind === ts.SyntaxKind.CommaToken))
    return KEPT;
  return isShortCircuit(ts, kind) || kind === ts.SyntaxKind.CommaToken ? binary : KEPT;
}

/** Whether the value of an assignment itself is only dropped or tested. */
function isOnlyTested({ ts }: Flow, assignment: ts.Node): boolean {
  let { parent } = assignment;
  while (ts.isParenthesizedExpression(parent) || ts.isPrefixUnaryExpression(parent)) parent = parent.parent;
  if (ts.isBinaryExpression(parent))
    return !isAssignmentOperator(ts, parent.operatorToken.kind) && !isShortCircuit(ts, parent.operatorToken.kind);
  return ts.isExpressionStatement(parent) || ts.isIfStatement(parent) || ts.isIterationStatement(parent, false);
}

/** The fate of the value of `node`, or the expression around it that carries the value on. */
function stepOut(flow: Flow, marks: Marks, duty: Duty, node: ts.Node): Fate | ts.Node {
  const { ts } = flow;
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent) || ts.isSatisfiesExpression(parent))
    return parent;
  if (ts.isAwaitExpression(parent)) return duty.by.includes("then") ? ENDED : parent;
  if (ts.isConditionalExpression(parent)) return parent.condition === node ? KEPT : parent;
  if (ts.isBinaryExpression(parent)) return fateInBinary(flow, node, parent);
  if (isAccess(ts, parent)) return parent.expression === node ? fateInMember(flow, marks, duty, parent) : KEPT;
  if (isInvocation(ts, parent)) return takesArgument(marks, parent, node) ? ENDED : KEPT;
  if (ts.isVariableDeclaration(parent)) return isUsing(ts, parent.parent) ? ENDED : moveTo(flow, parent.name, parent);
  if (ts.isForOfStatement(parent))
    return duty.by.some((name) => /^Symbol\.(?:asyncI|i)terator$/.test(name)) ? ENDED : KEPT;
  if (ts.isArrowFunction(parent) && flow.ownerOf(node) !== parent) return KEPT;
  const onlyLooks =
    ts.isExpressionStatement(parent) ||
    ts.isIfStatement(parent) ||
    ts.isIterationStatement(parent, false) ||
    ts.isSwitchStatement(parent) ||
    ts.isVoidExpression(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    (ts.isTemplateSpan(parent) && !ts.isTaggedTemplateExpression(parent.parent.parent));
  return onlyLooks ? KEPT : ENDED;
}

export function fateOf(flow: Flow, marks: Marks, duty: Duty, expression: ts.Node): Fate {
  let outcome: Fate | ts.Node = expression;
  while ("kind" in outcome) outcome = stepOut(flow, marks, duty, outcome);
  return outcome;
}
