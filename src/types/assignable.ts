import type ts from "typescript";
import {
  hasModifier,
  isAccess,
  isInvocation,
  isReference,
  receiverOf,
  unwrap,
  type Invocation,
} from "../syntax/expressions";
import { isReadonlyProperty } from "../syntax/internals";
import type { Checking } from "./checking";
import { symbolAt } from "./symbols";

function canTake(checking: Checking, target: ts.Expression, result: ts.Node): boolean {
  const { ts, checker } = checking;
  if (!isReference(ts, target) || !(ts.isIdentifier(target) || isAccess(ts, target)) || target.getText().includes("?."))
    return false;
  const isImported = !!((checker.getSymbolAtLocation(target)?.flags ?? 0) & ts.SymbolFlags.Alias);
  const symbol = symbolAt(checking, target);
  const declaration = symbol?.valueDeclaration;
  if (!declaration || isImported || !(symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Property))) return false;
  const isConstant = !!(ts.getCombinedNodeFlags(declaration) & (ts.NodeFlags.Const | ts.NodeFlags.Using));
  if (isConstant || hasModifier(ts, declaration, ts.SyntaxKind.ReadonlyKeyword) || isReadonlyProperty(ts, symbol))
    return false;
  const value = checker.getTypeAtLocation(result);
  return !(value.flags & ts.TypeFlags.Any) && checker.isTypeAssignableTo(value, checker.getTypeOfSymbol(symbol));
}

/** The variable or property that `call` computes a new value for, if assigning `result` to it type-checks. */
export function assignableInputOf(
  checking: Checking,
  call: Invocation,
  result: ts.Node,
): { target: ts.Expression; isReceiver: boolean } | undefined {
  const { ts } = checking;
  let receiver = receiverOf(ts, call);
  while (receiver && isInvocation(ts, receiver)) receiver = receiverOf(ts, receiver);
  if (receiver && canTake(checking, receiver, result)) return { target: receiver, isReceiver: true };
  const first = ts.isCallExpression(call) ? call.arguments[0] : undefined;
  return first && canTake(checking, unwrap(ts, first), result)
    ? { target: unwrap(ts, first), isReceiver: false }
    : undefined;
}
