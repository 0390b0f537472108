import type ts from "typescript";
import { mayHold } from "../shortcuts/inventory";
import type { Report } from "../reports/finding";
import { ARRAY_MAKERS, freshKindOf, MUTATORS, onlyWritesArgument, onlyWritesReceiver } from "../results/writes";
import { isUsing } from "../syntax/declarations";
import {
  calleeOf,
  callOf,
  isAccess,
  isPlainAssignment,
  isShortCircuit,
  isWrapper,
  lastNameOf,
  memberNameOf,
  unwrap,
  withWrappers,
} from "../syntax/expressions";
import { nodesOf } from "../syntax/nodes";
import { spanOf } from "../syntax/typescript";
import { isResultIgnored } from "../types/callbacks";
import { returnsThis } from "../types/calls";
import { defineRule, type Context } from "./rule";
import { isNamedAsUnused } from "./unread-result";

type Kind = NonNullable<ReturnType<typeof freshKindOf>>;

function isResultUnused({ ts, marks }: Context, write: ts.Node): boolean {
  for (let node = write; ; node = node.parent) {
    const { parent } = node;
    if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return true;
    if (ts.isArrowFunction(parent)) return isResultIgnored(marks, parent);
    if (ts.isBinaryExpression(parent)) {
      const isComma = parent.operatorToken.kind === ts.SyntaxKind.CommaToken;
      if (parent.left === node) return isComma;
      if (!isComma && !isShortCircuit(ts, parent.operatorToken.kind)) return false;
    } else if (ts.isConditionalExpression(parent)) {
      if (parent.condition === node) return false;
    } else if (!isWrapper(ts, parent) && !ts.isAwaitExpression(parent)) return false;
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
  const hasTags = (): boolean => mayHold(marks, "writeOnly");
  for (let object = withWrappers(ts, mention); ;) {
    const { parent } = object;
    if (ts.isCallExpression(parent))
      return hasTags() && isResultUnused(context, parent) && onlyWritesArgument(marks, parent, object);
    if (!isAccess(ts, parent) || parent.expression !== object) return false;
    const call = callOf(ts, parent);
    if (!call) return kind === "array" && isElementWrite(context, parent);
    const name = memberNameOf(ts, parent) ?? "";
    // A comparator reads the elements.
    const isMutator = kind !== "other" && MUTATORS.has(name) && !(name === "sort" && call.arguments.length > 0);
    if (!isMutator && !(hasTags() && onlyWritesReceiver(marks, call))) return false;
    if (isResultUnused(context, call)) return true;
    if (!isAccess(ts, call.parent) || !returnsThis(marks, call)) return false;
    object = call;
  }
}

function check(context: Context): Report[] {
  const { ts, file, marks, paths } = context;
  return nodesOf(ts, file).variables.flatMap(({ name, initializer, parent }) => {
    const value = initializer && unwrap(ts, initializer);
    const isNew =
      value &&
      (ts.isArrayLiteralExpression(value) ||
        ts.isNewExpression(value) ||
        ts.isObjectLiteralExpression(value) ||
        (ts.isCallExpression(value) && ARRAY_MAKERS.has(lastNameOf(ts, calleeOf(ts, value)) ?? "")));
    if (!isNew || !ts.isIdentifier(name) || isNamedAsUnused(name) || isUsing(ts, parent)) return [];
    const variable = paths().localAt(name);
    const mentions = variable?.declarations.length === 1 ? paths().scopes.referencesTo(variable) : [];
    // Most variables are plainly read somewhere, which their syntax shows before any type is asked for.
    const mayBeWrite = (mention: ts.Node): boolean => {
      const { parent: use } = withWrappers(ts, mention);
      return (
        mayHold(marks, "writeOnly") ||
        ts.isElementAccessExpression(use) ||
        (ts.isPropertyAccessExpression(use) && MUTATORS.has(use.name.text))
      );
    };
    const kind = mentions.length > 0 && mentions.every(mayBeWrite) ? freshKindOf(marks, value) : undefined;
    if (!kind || !mentions.every((mention) => isWrite(context, mention, kind))) return [];
    return {
      ...spanOf(name),
      message: `'${name.text}' is written to but never read, so what is put in it is lost.`,
      remedy: `Read or return it, remove it, or name it '_${name.text}' if that is meant.`,
    };
  });
}

export const unreadCollection = defineRule({
  name: "unread-collection",
  code: 91104,
  severity: "warning",
  summary: "A local collection is written and never read.",
  check,
});
