import type ts from "typescript";
import {
  isAccess,
  isAssignmentOperator,
  isIncrement,
  isInvocation,
  isPlainAssignment,
  lastNameOf,
  unwrap,
} from "../syntax/expressions";
import type { TypeScript } from "../syntax/typescript";
import { someBelow, walk } from "../syntax/walk";
import { FALSY, falsyValuesOf, NULLISH, OBJECT, valuesOf } from "../types/values";
import type { Flow } from "./graph";
import { among, ANYTHING, beyond, intersect, type Range } from "./ranges";
import type { Claim, Step, Test } from "./step";

function changesEachTime(ts: TypeScript, node: ts.Node): boolean {
  return (
    isInvocation(ts, node) ||
    isIncrement(ts, node) ||
    ts.isAwaitExpression(node) ||
    ts.isYieldExpression(node) ||
    (ts.isBinaryExpression(node) && isAssignmentOperator(ts, node.operatorToken.kind))
  );
}

/** The key of an expression that does work. It stands for the last time that it was evaluated. */
export function keyOfWork(node: ts.Node): string {
  return ` #${node.pos}-${node.end} `;
}

/** Its words, each name with where it is declared. Spaces set them off, so that a key holds those of its parts. */
export function keyOf({ ts, scopes }: Flow, node: ts.Node): string {
  if (someBelow(ts, node, (it) => changesEachTime(ts, it))) return keyOfWork(node);
  const words: string[] = [];
  walk(ts, node, (it) => {
    const { parent } = it;
    if (ts.isPropertyAccessExpression(parent) && parent.name === it) words.push(`.${parent.name.text}`);
    else if (ts.isIdentifier(it)) words.push(`${it.text}@${scopes.bindingOf(it)?.name.pos ?? ""}`);
    else if (ts.isPrefixUnaryExpression(it)) words.push(`(${it.operator}`);
    else if (ts.isBinaryExpression(it) || ts.isTypeOfExpression(it)) words.push(`(${it.kind}`);
    else if (ts.isTypeNode(it) && !ts.isExpression(it)) return false;
    else if (ts.isToken(it) && !ts.isQuestionDotToken(it)) words.push(it.getText());
    return true;
  });
  return ` ${words.join(" ")} `;
}

function literalOf({ checking }: Flow, node: ts.Expression): string | undefined {
  const values = valuesOf(checking, node);
  return values?.length === 1 && values[0] !== OBJECT ? values[0] : undefined;
}

/** What the type and the name of an expression say of its values. */
export function rangeOf({ ts, checking }: Flow, node: ts.Expression): Range {
  const only = valuesOf(checking, node);
  if (only) return among(only, true);
  if (isAccess(ts, node) && ["length", "size"].includes(lastNameOf(ts, node) ?? "")) return beyond(0, "above", true);
  return ANYTHING;
}

function about(flow: Flow, node: ts.Expression, range: Range): Claim {
  const inner = unwrap(flow.ts, node);
  const subject = isPlainAssignment(flow.ts, inner) ? inner.left : inner;
  return { key: keyOf(flow, subject), subject, range: intersect(range, rangeOf(flow, inner)) };
}

function relation(subject: ts.Node, keys: string[], operator: string, holds: boolean): Claim {
  return { key: keys.join(operator), subject, range: among(["true"], holds) };
}

type Operands = Record<"left" | "right", ts.Expression>;

function equality(flow: Flow, subject: ts.Node, { left, right }: Operands, isLoose: boolean, holds: boolean): Claim {
  for (const [one, other] of [
    [left, right],
    [right, left],
  ] as const) {
    const literal = literalOf(flow, other);
    if (literal === undefined || (isLoose && !NULLISH.includes(literal) && literal.length < 3)) continue;
    return about(flow, one, among(isLoose && NULLISH.includes(literal) ? NULLISH : [literal], holds));
  }
  return relation(subject, [keyOf(flow, left), keyOf(flow, right)].sort(), "==", holds);
}

/** `left < right`. */
function order(flow: Flow, subject: ts.Node, { left, right }: Operands, holds: boolean): Claim {
  const [low, high] = [Number(literalOf(flow, left)), Number(literalOf(flow, right))];
  if (!Number.isNaN(high)) return about(flow, left, beyond(high, holds ? "below" : "above", !holds));
  if (!Number.isNaN(low)) return about(flow, right, beyond(low, holds ? "above" : "below", !holds));
  return relation(subject, [keyOf(flow, left), keyOf(flow, right)], "<", holds);
}

function claimOfComparison(flow: Flow, node: ts.BinaryExpression, holds: boolean): Claim {
  const Kind = flow.ts.SyntaxKind;
  const { kind } = node.operatorToken;
  switch (kind) {
    case Kind.EqualsEqualsEqualsToken:
    case Kind.EqualsEqualsToken:
      return equality(flow, node, node, kind === Kind.EqualsEqualsToken, holds);
    case Kind.ExclamationEqualsEqualsToken:
    case Kind.ExclamationEqualsToken:
      return equality(flow, node, node, kind === Kind.ExclamationEqualsToken, !holds);
    case Kind.LessThanToken:
    case Kind.GreaterThanEqualsToken:
      return order(flow, node, node, holds === (kind === Kind.LessThanToken));
    case Kind.GreaterThanToken:
    case Kind.LessThanEqualsToken:
      return order(flow, node, { left: node.right, right: node.left }, holds === (kind === Kind.GreaterThanToken));
    default:
      return about(flow, node, among(FALSY, !holds));
  }
}

export function claimOfTest(flow: Flow, { subject, is, holds }: Test): Claim {
  const { ts, checking } = flow;
  if (typeof is === "object") return equality(flow, subject, { left: subject, right: is.equalTo }, false, holds);
  if (is === "nullish") return about(flow, subject, among(NULLISH, holds));
  if (is === "armed") return { key: keyOf(flow, subject), subject, range: among(["true"], holds) };
  if (is === "iterated") return { key: keyOfWork(subject.parent), subject, range: ANYTHING };
  const node = unwrap(ts, subject);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken)
    return claimOfTest(flow, { subject: node.operand, is, holds: !holds });
  if (ts.isBinaryExpression(node)) return claimOfComparison(flow, node, holds);
  return about(flow, node, among(falsyValuesOf(checking, node), !holds));
}

/** What the branch of an `assume` step requires. */
export function claimOf(flow: Flow, step: Step): Claim | undefined {
  return step.test && (step.claim ??= claimOfTest(flow, step.test));
}
