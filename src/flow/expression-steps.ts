import type ts from "typescript";
import {
  calleeOf,
  isAccess,
  isAssignmentOperator,
  isIncrement,
  isInvocation,
  isPlainAssignment,
  isSelf,
  isWrapper,
  lastNameOf,
} from "../syntax/expressions";
import { takenBy } from "../syntax/patterns";
import type { TypeScript } from "../syntax/typescript";
import { childrenOf } from "../syntax/walk";
import { assume, createStep, throwsAt, type Frame, type Step, type Test } from "./step";

export interface ExpressionSteps {
  /** Evaluates `node`, which may be any part of a statement, and goes on to `next`. */
  evaluate(node: ts.Node | undefined, next: Step, frame: Frame): Step;
  branch(condition: ts.Expression, whenTrue: Step, whenFalse: Step, frame: Frame): Step;
}

export type Calls = Record<"neverReturns" | "neverThrows", (call: ts.CallExpression) => boolean>;

/** Below this, a part gets a step of its own and is expanded later, so that the call stack stays short. */
const MAX_EAGER_DEPTH = 32;

export function createExpressionSteps(ts: TypeScript, { neverReturns, neverThrows }: Calls): ExpressionSteps {
  const Kind = ts.SyntaxKind;
  let depth = 0;

  function fork(subject: ts.Expression, is: Test["is"], whenHolds: Step, otherwise: Step, frame: Frame): Step {
    return createStep("enter", subject, frame, () => [
      assume({ subject, is, holds: true }, frame, whenHolds),
      assume({ subject, is, holds: false }, frame, otherwise),
    ]);
  }

  function branch(node: ts.Expression, whenTrue: Step, whenFalse: Step, frame: Frame): Step {
    return createStep("enter", node, frame, () => {
      if (node.kind === Kind.TrueKeyword || node.kind === Kind.FalseKeyword)
        return [node.kind === Kind.TrueKeyword ? whenTrue : whenFalse];
      if (ts.isParenthesizedExpression(node)) return [branch(node.expression, whenTrue, whenFalse, frame)];
      if (ts.isPrefixUnaryExpression(node) && node.operator === Kind.ExclamationToken)
        return [branch(node.operand, whenFalse, whenTrue, frame)];
      if (ts.isConditionalExpression(node))
        return [
          branch(
            node.condition,
            branch(node.whenTrue, whenTrue, whenFalse, frame),
            branch(node.whenFalse, whenTrue, whenFalse, frame),
            frame,
          ),
        ];
      if (ts.isBinaryExpression(node) && node.operatorToken.kind === Kind.AmpersandAmpersandToken)
        return [branch(node.left, branch(node.right, whenTrue, whenFalse, frame), whenFalse, frame)];
      if (ts.isBinaryExpression(node) && node.operatorToken.kind === Kind.BarBarToken)
        return [branch(node.left, whenTrue, branch(node.right, whenTrue, whenFalse, frame), frame)];
      return [evaluate(node, fork(node, "truthy", whenTrue, whenFalse, frame), frame)];
    });
  }

  function mayFault(node: ts.Node): boolean {
    const isOperator = ts.isBinaryExpression(node) && !isPlainAssignment(ts, node);
    return (
      isOperator || isAccess(ts, node) || ts.isSpreadElement(node) || ts.isTemplateSpan(node) || !!takenBy(ts, node)
    );
  }

  /** What happens once the operands of `node` are evaluated. */
  function complete(node: ts.Node, next: Step, frame: Frame): Step {
    const done = createStep("done", node, frame, () => [next]);
    if (ts.isYieldExpression(node)) {
      const closed = createStep("throws", node, frame, () => [frame.leave({ by: "close" })]);
      return createStep("enter", node, frame, () => [done, throwsAt(node, frame), closed]);
    }
    if (isInvocation(ts, node) || ts.isAwaitExpression(node))
      return createStep("enter", node, frame, () => {
        if (ts.isCallExpression(node) && neverReturns(node))
          return lastNameOf(ts, calleeOf(ts, node)) === "exit" ? [] : [throwsAt(node, frame)];
        return ts.isCallExpression(node) && neverThrows(node) ? [done] : [done, throwsAt(node, frame)];
      });
    const writes =
      ts.isVariableDeclaration(node) ||
      isIncrement(ts, node) ||
      (ts.isBinaryExpression(node) && isAssignmentOperator(ts, node.operatorToken.kind));
    const after = writes ? done : next;
    if (!frame.catches || !mayFault(node)) return after;
    return createStep("enter", node, frame, () => [
      after,
      createStep("fault", node, frame, () => [frame.leave({ by: "unwind" })]),
    ]);
  }

  function inOrder(nodes: readonly ts.Node[], next: Step, frame: Frame): Step {
    return nodes.reduceRight((rest, node) => evaluate(node, rest, frame), next);
  }

  /** A link of `a?.b.c()`. When a link's object is nullish, control skips to `end`. */
  function chain(node: ts.Expression, next: Step, end: Step, frame: Frame): Step {
    if (!ts.isOptionalChain(node)) return evaluate(node, next, frame);
    return createStep("enter", node, frame, () => {
      const rest = inOrder(childrenOf(ts, node).slice(1), complete(node, next, frame), frame);
      const isTested = "questionDotToken" in node && node.questionDotToken;
      return [chain(node.expression, isTested ? fork(node.expression, "nullish", end, rest, frame) : rest, end, frame)];
    });
  }

  function expandBinary(node: ts.BinaryExpression, next: Step, frame: Frame): Step {
    const { left, right, operatorToken } = node;
    const withRight = (): Step => evaluate(right, complete(node, next, frame), frame);
    switch (operatorToken.kind) {
      case Kind.AmpersandAmpersandToken:
      case Kind.AmpersandAmpersandEqualsToken:
        return branch(left, withRight(), next, frame);
      case Kind.BarBarToken:
      case Kind.BarBarEqualsToken:
        return branch(left, next, withRight(), frame);
      case Kind.QuestionQuestionToken:
      case Kind.QuestionQuestionEqualsToken:
        return evaluate(left, fork(left, "nullish", withRight(), next, frame), frame);
      default:
        return evaluate(left, withRight(), frame);
    }
  }

  function expand(node: ts.Node, next: Step, frame: Frame): Step {
    if (ts.isBinaryExpression(node)) return expandBinary(node, next, frame);
    if (ts.isConditionalExpression(node))
      return branch(node.condition, evaluate(node.whenTrue, next, frame), evaluate(node.whenFalse, next, frame), frame);
    if (ts.isOptionalChain(node)) return chain(node, next, next, frame);
    if (isWrapper(ts, node)) return evaluate(node.expression, next, frame);
    if (ts.isPropertyAssignment(node) && !ts.isComputedPropertyName(node.name))
      return evaluate(node.initializer, complete(node, next, frame), frame);
    // A default value is evaluated only sometimes.
    if (ts.isBindingElement(node))
      return createStep("enter", node, frame, () => [next, inOrder(childrenOf(ts, node), next, frame)]);
    return inOrder(childrenOf(ts, node), complete(node, next, frame), frame);
  }

  function evaluate(node: ts.Node | undefined, next: Step, frame: Frame): Step {
    if (!node) return next;
    const isClosure = ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isModuleDeclaration(node);
    if (ts.isIdentifier(node) || isSelf(ts, node) || isClosure) return createStep("done", node, frame, () => [next]);
    if (ts.isToken(node) || (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node))) return next;
    if (depth >= MAX_EAGER_DEPTH) return createStep("enter", node, frame, () => [expand(node, next, frame)]);
    depth++;
    const first = expand(node, next, frame);
    depth--;
    return first;
  }

  return { evaluate, branch };
}
