// Where a function goes from a place that mentions it.
import type ts from "typescript";
import type { ProgramContext } from "../context";
import {
  calleeOf,
  callOf,
  isAccess,
  isAssignmentOperator,
  isInlineFunction,
  isInvocation,
  isShortCircuit,
  isWrapper,
  memberNameOf,
  nameOf,
  withWrappers,
  type Invocation,
} from "../syntax/expressions";
import { isProperty } from "../syntax/holders";
import { isWritten } from "../syntax/scopes";
import type { TypeScript } from "../syntax/typescript";
import { parameterFor, takesAnything } from "../types/calls";

/** The declarations and assignments that give the function a name. */
export interface Spread {
  namers: ts.Node[];
  /** Whether it also goes where no name follows it. This may ask the checker. */
  escapes?: (() => boolean) | undefined;
}

/** Types that take a function apart, and keep none of its signatures. */
const PARTS = /^(?:ReturnType|Parameters|InstanceType|ConstructorParameters)$/;

/** Whether the result of `call` may have the very type of `argument`. */
function mayBeKept(context: ProgramContext, call: Invocation, argument: ts.Node): boolean {
  const parameter = parameterFor(context, call, argument);
  return !parameter?.type || (!context.ts.isToken(parameter.type) && takesAnything(context, parameter));
}

/** The node around `node` that has the same value or type. */
function carrierOf(ts: TypeScript, node: ts.Node): ts.Node | undefined {
  const { parent } = node;
  if (isAccess(ts, parent) && parent.expression === node)
    return memberNameOf(ts, parent) === "bind" ? callOf(ts, parent) : undefined;
  if (ts.isConditionalExpression(parent)) return parent.condition === node ? undefined : parent;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    const givesRight = isAssignmentOperator(ts, kind) || kind === ts.SyntaxKind.CommaToken;
    return isShortCircuit(ts, kind) || (givesRight && parent.right === node) ? parent : undefined;
  }
  const carries = [
    ts.isAwaitExpression,
    ts.isTypeQueryNode,
    ts.isUnionTypeNode,
    ts.isParenthesizedTypeNode,
    ts.isExpressionWithTypeArguments,
    ts.isHeritageClause,
  ];
  return isWrapper(ts, parent) || carries.some((is) => is(parent)) ? parent : undefined;
}

/** Whether `parent` only tests, calls or drops the value inside it. */
function isEnd(ts: TypeScript, parent: ts.Node): boolean {
  const ends = [
    ts.isExpressionStatement,
    ts.isIfStatement,
    ts.isTypeOfExpression,
    ts.isVoidExpression,
    ts.isPrefixUnaryExpression,
    ts.isBinaryExpression,
    ts.isConditionalExpression,
    ts.isJsxExpression,
    ts.isJsxOpeningLikeElement,
    ts.isJsxClosingElement,
    ts.isDecorator,
  ];
  return (
    isAccess(ts, parent) ||
    ends.some((is) => is(parent)) ||
    (ts.isTypeReferenceNode(parent) && PARTS.test(parent.typeName.getText()))
  );
}

export function spreadFrom(context: ProgramContext, mention: ts.Node): Spread {
  const { ts } = context;
  const namers: ts.Node[] = [];
  let node = mention;
  for (let outer = carrierOf(ts, node); outer; outer = carrierOf(ts, node)) {
    if (ts.isBinaryExpression(outer) && isAssignmentOperator(ts, outer.operatorToken.kind)) namers.push(outer);
    node = outer;
  }
  const { parent } = node;
  if (isInvocation(ts, parent))
    return withWrappers(ts, calleeOf(ts, parent)) === node
      ? { namers }
      : { namers, escapes: () => mayBeKept(context, parent, node) };
  if (isEnd(ts, parent)) return { namers };
  const holders = [
    ts.isVariableDeclaration,
    ts.isParameter,
    ts.isBindingElement,
    ts.isImportOrExportSpecifier,
    ts.isImportClause,
    ts.isImportEqualsDeclaration,
    ts.isExportAssignment,
    ts.isClassLike,
  ];
  const isNamed =
    holders.some((is) => is(parent)) ||
    (isProperty(ts, parent) && nameOf(ts, parent) !== undefined && !ts.isNamedTupleMember(parent));
  if (!isNamed) return { namers, escapes: () => true };
  // A table of functions is often read by a key that is computed.
  const isInTable = ts.isObjectLiteralElement(parent) && !isInlineFunction(ts, mention) && !isWritten(ts, parent);
  return { namers: [...namers, parent], escapes: isInTable ? () => true : undefined };
}
