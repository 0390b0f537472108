import type ts from "typescript";
import {
  isAssignmentOperator,
  isIncrement,
  isInvocation,
  isPlainAssignment,
  isReference,
  unwrap,
} from "../syntax/expressions";
import { memoize } from "../syntax/memo";
import { isWritten, valueReferencesIn } from "../syntax/scopes";
import { someBelow } from "../syntax/walk";
import type { Checking } from "../types/checking";
import { FALSY, falsyValuesOf, NULLISH, OBJECT, valuesOf } from "../types/values";
import type { Flow } from "./graph";
import type { Step, Test } from "./step";

/** The values that an expression may have: those in `only`, or all, less those in `not`. */
export interface Range {
  only?: readonly string[];
  not: readonly string[];
}

/** What a step says about one expression. */
export interface Claim {
  /** The same for expressions that have the same value as long as nothing is written. */
  key: string;
  subject: ts.Node;
  range: Range;
}

/** What is known on a path, by key. */
export type Facts = ReadonlyMap<string, Range>;

export interface Reasoner {
  /** What the branch of an `assume` step requires. */
  claimOf(step: Step): Claim | undefined;
  keyWrittenBy(step: Step): string | undefined;
  /** The facts after `step`, keeping only those that `tracks` asks for; or the key whose facts rule the step out. */
  advance(facts: Facts, step: Step, tracks: (key: string) => boolean): Facts | string;
}

export function allows({ only, not }: Range, value: string): boolean {
  return (only?.includes(value) ?? true) && !not.includes(value);
}

export function isEmpty({ only }: Range): boolean {
  return only?.length === 0;
}

function intersect(one: Range, other: Range): Range {
  const only = (one.only ?? other.only)?.filter((value) => allows(one, value) && allows(other, value));
  return only ? { only, not: [] } : { not: [...new Set([...one.not, ...other.not])] };
}

function among(values: readonly string[], holds: boolean): Range {
  return holds ? { only: values, not: [] } : { not: values };
}

export function createReasoner(flow: Flow, checking: Checking): Reasoner {
  const { ts, scopes } = flow;
  const Kind = ts.SyntaxKind;

  /** Each name is followed by where it is declared, and set off by spaces so that a write can find it. */
  function keyOf(node: ts.Node): string {
    const changes = (it: ts.Node): boolean =>
      isInvocation(ts, it) ||
      isIncrement(ts, it) ||
      ts.isAwaitExpression(it) ||
      ts.isYieldExpression(it) ||
      (ts.isBinaryExpression(it) && isAssignmentOperator(ts, it.operatorToken.kind));
    if (someBelow(ts, node, changes)) return ` #${node.pos}-${node.end} `;
    const names = ts.isIdentifier(node) ? [node] : valueReferencesIn(ts, node);
    const places = names.map((name) => `${name.text}@${scopes.bindingOf(name)?.name.pos ?? ""}`);
    return ` ${places.join(" ")} ${ts.isIdentifier(node) ? "" : `=${node.getText().replace(/\s|\?(?=\.)/g, "")} `}`;
  }

  function literalOf(node: ts.Expression): string | undefined {
    const values = valuesOf(checking, node);
    return values?.length === 1 && values[0] !== OBJECT ? values[0] : undefined;
  }

  /** The condition that a constant stands for, when that cannot have changed since. */
  function aliasedCondition(node: ts.Expression): ts.Expression | undefined {
    const declaration = ts.isIdentifier(node) ? scopes.bindingOf(node)?.name.parent : undefined;
    const isConstant =
      declaration &&
      ts.isVariableDeclaration(declaration) &&
      declaration.parent.flags & ts.NodeFlags.Const &&
      declaration.end <= node.pos;
    const value = isConstant && declaration.initializer ? unwrap(ts, declaration.initializer) : undefined;
    if (
      !value ||
      !(ts.isPrefixUnaryExpression(value) || ts.isBinaryExpression(value) || ts.isIdentifier(value)) ||
      keyOf(value).startsWith(" #")
    )
      return undefined;
    const isSteady = (name: ts.Identifier): boolean => {
      const binding = scopes.bindingOf(name);
      return !binding || !scopes.referencesTo(binding).some((mention) => isWritten(ts, mention));
    };
    return valueReferencesIn(ts, value).every(isSteady) ? value : undefined;
  }

  function about(node: ts.Expression, range: Range): Claim {
    const inner = unwrap(ts, node);
    const subject = isPlainAssignment(ts, inner) ? inner.left : inner;
    return { key: keyOf(subject), subject, range: intersect(range, { only: valuesOf(checking, inner), not: [] }) };
  }

  function relation(subject: ts.Node, left: ts.Node, operator: string, right: ts.Node, holds: boolean): Claim {
    return { key: `${keyOf(left)}${operator}${keyOf(right)}`, subject, range: among(["true"], holds) };
  }

  function equality(
    subject: ts.Node,
    left: ts.Expression,
    right: ts.Expression,
    isLoose: boolean,
    holds: boolean,
  ): Claim {
    for (const [one, other] of [
      [left, right],
      [right, left],
    ] as const) {
      const literal = literalOf(other);
      if (literal === undefined || (isLoose && !NULLISH.includes(literal) && literal.length < 3)) continue;
      return about(one, among(isLoose && NULLISH.includes(literal) ? NULLISH : [literal], holds));
    }
    const [first = left, second = right] = [left, right].sort((one, other) => (keyOf(one) < keyOf(other) ? -1 : 1));
    return relation(subject, first, "==", second, holds);
  }

  function claimOfTest({ subject, is, holds }: Test): Claim {
    if (typeof is === "object") return equality(subject, subject, is.equalTo, false, holds);
    if (is === "nullish") return about(subject, among(NULLISH, holds));
    const node = aliasedCondition(unwrap(ts, subject)) ?? unwrap(ts, subject);
    if (ts.isPrefixUnaryExpression(node) && node.operator === Kind.ExclamationToken)
      return claimOfTest({ subject: node.operand, is, holds: !holds });
    if (!ts.isBinaryExpression(node)) return about(node, among(falsyValuesOf(checking, node), !holds));
    const { left, right, operatorToken } = node;
    switch (operatorToken.kind) {
      case Kind.EqualsEqualsEqualsToken:
      case Kind.EqualsEqualsToken:
        return equality(node, left, right, operatorToken.kind === Kind.EqualsEqualsToken, holds);
      case Kind.ExclamationEqualsEqualsToken:
      case Kind.ExclamationEqualsToken:
        return equality(node, left, right, operatorToken.kind === Kind.ExclamationEqualsToken, !holds);
      case Kind.LessThanToken:
      case Kind.GreaterThanEqualsToken:
        return relation(node, left, "<", right, holds === (operatorToken.kind === Kind.LessThanToken));
      case Kind.GreaterThanToken:
      case Kind.LessThanEqualsToken:
        return relation(node, right, "<", left, holds === (operatorToken.kind === Kind.GreaterThanToken));
      default:
        return about(node, among(FALSY, !holds));
    }
  }

  function assignedRange(value: ts.Expression): Range {
    const inner = unwrap(ts, value);
    const declaration = ts.isIdentifier(inner) ? scopes.bindingOf(inner)?.name.parent.parent : undefined;
    // Code that keeps a caught error as its sign of failure takes the error to be truthy.
    return { only: declaration && ts.isCatchClause(declaration) ? [OBJECT] : valuesOf(checking, inner), not: [] };
  }

  const writeOf = memoize((node: ts.Node): Pick<Claim, "key" | "range"> | undefined => {
    const set = flow.handleSetBy(node);
    if (set) return { key: keyOf(set.handle.name), range: among([set.armed ? OBJECT : "false"], true) };
    if (ts.isVariableDeclaration(node)) {
      const isUnset = ts.isVariableStatement(node.parent.parent) && !!(node.parent.flags & ts.NodeFlags.Let);
      return {
        key: keyOf(node.name),
        range: node.initializer
          ? assignedRange(node.initializer)
          : { only: isUnset ? ["undefined"] : undefined, not: [] },
      };
    }
    if (ts.isBinaryExpression(node))
      return { key: keyOf(node.left), range: isPlainAssignment(ts, node) ? assignedRange(node.right) : { not: [] } };
    return ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)
      ? { key: keyOf(node.operand), range: { not: [] } }
      : undefined;
  });

  const claimOfTestOnce = memoize((test: Test): Claim => {
    const isHandle =
      ts.isIdentifier(test.subject) &&
      ts.isVariableDeclaration(test.subject.parent) &&
      test.subject.parent.name === test.subject;
    return isHandle
      ? { key: keyOf(test.subject), subject: test.subject, range: among(FALSY, !test.holds) }
      : claimOfTest(test);
  });
  const claimOf = (step: Step): Claim | undefined => step.test && claimOfTestOnce(step.test);

  /** Whether `node` is the condition of a loop, which a call in its body may well change. */
  function drivesLoop(node: ts.Node): boolean {
    const statement = ts.findAncestor(node, ts.isStatement);
    return !!statement && ts.isIterationStatement(statement, false) && !(ts.isIdentifier(node) && flow.localAt(node));
  }

  function afterWrite(facts: Facts, step: Step, tracks: (key: string) => boolean): Facts {
    const write = writeOf(step.node);
    const own = ` #${step.node.pos}-${step.node.end} `;
    const [names = "", text] = write?.key.split("=") ?? [];
    const target = ts.isBinaryExpression(step.node) ? step.node.left : undefined;
    const isStale = (key: string): boolean => {
      if (key.includes(own)) return true;
      if (!write) return false;
      return text !== undefined && (!target || isReference(ts, target))
        ? key.includes(text.trim())
        : names
            .trim()
            .split(" ")
            .some((name) => key.includes(` ${name} `));
    };
    const isKept = write && tracks(write.key);
    if (!isKept && ![...facts.keys()].some(isStale)) return facts;
    const kept = new Map([...facts].filter(([key]) => !isStale(key)));
    return isKept ? kept.set(write.key, write.range) : kept;
  }

  function advance(facts: Facts, step: Step, tracks: (key: string) => boolean): Facts | string {
    if (step.kind === "done") return ts.isIdentifier(step.node) ? facts : afterWrite(facts, step, tracks);
    const claim = claimOf(step);
    if (!claim || !tracks(claim.key) || drivesLoop(claim.subject)) return facts;
    const range = intersect(facts.get(claim.key) ?? { not: [] }, claim.range);
    return isEmpty(range) ? claim.key : new Map(facts).set(claim.key, range);
  }

  return { claimOf, advance, keyWrittenBy: (step) => (step.kind === "done" ? writeOf(step.node)?.key : undefined) };
}
