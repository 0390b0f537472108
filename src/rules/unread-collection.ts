import type ts from "typescript";
import type { Report } from "../finding";
import { isVoidCallback } from "../marks/callbacks";
import { freshKindOf, MUTATORS, onlyWritesArgument, onlyWritesReceiver } from "../marks/writes";
import { isUsing } from "../syntax/declarations";
import {
  callOf,
  isAccess,
  isPlainAssignment,
  isShortCircuit,
  isWrapper,
  memberNameOf,
  unwrap,
  withWrappers,
} from "../syntax/expressions";
import { nodesOf } from "../syntax/nodes";
import { spanOf } from "../syntax/typescript";
import type { Context } from "./rule";
import { isNamedAsUnused } from "./unread-result";

type Kind = NonNullable<ReturnType<typeof freshKindOf>>;

function isResultUnused({ ts, marks }: Context, write: ts.Node): boolean {
  let node = write;
  for (let { parent } = node; ; { parent } = node = parent) {
    const isComma = ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.CommaToken;
    if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent) || (isComma && parent.left === node))
      return true;
    if (ts.isArrowFunction(parent)) return isVoidCallback(marks, parent);
    const isRight =
      ts.isBinaryExpression(parent) &&
      parent.right === node &&
      (isComma || isShortCircuit(ts, parent.operatorToken.kind));
    if (
      !isRight &&
      !isWrapper(ts, parent) &&
      !ts.isAwaitExpression(parent) &&
      !(ts.isConditionalExpression(parent) && parent.condition !== node)
    )
      return false;
  }
}

function isElementWrite(context: Context, access: ts.Node): boolean {
  const { ts } = context;
  const { parent } = access;
  return (
    ts.isElementAccessExpression(access) &&
    isPlainAssignment(ts, parent) &&
    parent.left === access &&
    isResultUnused(context, parent)
  );
}

/** Whether the object that `mention` yields is only written there. */
function isWrite(context: Context, mention: ts.Node, kind: Kind): boolean {
  const { ts, marks } = context;
  const hasTags = (): boolean => marks.inventory.hasWriteOnly();
  for (let object = withWrappers(ts, mention); ;) {
    const { parent } = object;
    if (ts.isCallExpression(parent))
      return hasTags() && isResultUnused(context, parent) && onlyWritesArgument(marks, parent, object);
    if (!isAccess(ts, parent) || parent.expression !== object) return false;
    const call = callOf(ts, parent);
    if (!call)
      return (
        kind === "array" &&
        ts.isElementAccessExpression(parent) &&
        isPlainAssignment(ts, parent.parent) &&
        parent.parent.left === parent &&
        isResultUnused(context, parent.parent)
      );
    const name = memberNameOf(ts, parent) ?? "";
    // A comparator reads the elements.
    const isMutator = kind !== "other" && MUTATORS.has(name) && !(name === "sort" && call.arguments.length > 0);
    if (!isMutator && !(hasTags() && onlyWritesReceiver(marks, call))) return false;
    if (isResultUnused(context, call)) return true;
    if (!isAccess(ts, call.parent) || !marks.exemptions.returnsThis(call)) return false;
    object = call;
  }
}

export function unreadCollection(context: Context): Report[] {
  const { ts, file, marks, paths } = context;
  return nodesOf(ts, file).variables.flatMap(({ name, initializer, parent }) => {
    const value = initializer && unwrap(ts, initializer);
    const isNew =
      value && (ts.isArrayLiteralExpression(value) || ts.isNewExpression(value) || ts.isObjectLiteralExpression(value));
    if (!isNew || !ts.isIdentifier(name) || isNamedAsUnused(name) || isUsing(ts, parent)) return [];
    const variable = paths().localAt(name);
    const mentions = variable?.declarations.length === 1 ? paths().scopes.referencesTo(variable) : [];
    const kind = mentions.length > 0 ? freshKindOf(marks, value) : undefined;
    if (!kind || !mentions.every((mention) => isWrite(context, mention, kind))) return [];
    return {
      ...spanOf(name),
      message: `'${name.text}' is written to but never read, so what is put in it is lost.`,
      remedy: `Read or return it, remove it, or name it '_${name.text}' if that is meant.`,
    };
  });
}
