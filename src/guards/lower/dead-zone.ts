// A name that is declared ahead of a `try` must still throw when it is used before its own declaration has run.
import type ts from "typescript";
import { isAccess, isIncrement, isPlainAssignment } from "../../syntax/expressions";
import { isWritten } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { findOwn } from "../../syntax/walk";
import { code, mention, type Code } from "./code";
import { helper } from "./helpers";
import { rewrite, typed, type Lowering } from "./lowering";

/** The expression that goes around a use, for one that must itself stay a plain name. */
function siteOf(ts: TypeScript, use: ts.Node): ts.Node | undefined {
  if (ts.isCallExpression(use)) return use;
  if (isWritten(ts, use)) {
    const write = ts.findAncestor(
      use,
      (it) =>
        ts.isForInStatement(it) ||
        ts.isForOfStatement(it) ||
        isIncrement(ts, it) ||
        (ts.isBinaryExpression(it) && !isWritten(ts, it)),
    );
    return write && (ts.isForInStatement(write) || ts.isForOfStatement(write)) ? write.expression : write;
  }
  let head = use;
  while (
    (ts.isPropertyAccessExpression(head.parent) || ts.isCallExpression(head.parent)) &&
    head.parent.expression === head
  )
    head = head.parent;
  if (ts.isDecorator(head.parent)) return head;
  // A call asserts, or never returns, only if what it calls is a plain name.
  if (ts.isCallExpression(head) && ts.isExpressionStatement(head.parent)) return head;
  if (!ts.isJsxOpeningLikeElement(head.parent)) return undefined;
  const isInMarkup = ({ parent }: ts.Node): boolean =>
    ts.isJsxElement(parent) || ts.isJsxFragment(parent) || ts.isJsxAttribute(parent);
  return ts.findAncestor(head.parent, (it) => !isInMarkup(it));
}

function suspends(ts: TypeScript, node: ts.Node): boolean {
  return findOwn(ts, node, (it) => ts.isAwaitExpression(it) || ts.isYieldExpression(it)).length > 0;
}

function checkAround(lowering: Lowering, site: ts.Node, check: Code): void {
  const { ts } = lowering;
  // The declaration may run while the right side waits.
  if (isPlainAssignment(ts, site) && suspends(ts, site.right))
    rewrite(lowering, site.right, (_, plain) => code`[${plain}, ${check}][0]`);
  else rewrite(lowering, site, (_, plain) => code`(${check}, ${plain})`);
}

/**
 * Points the early uses of `name` at its `mirror`, if it has one, and makes each check the variable. Gives the value
 * that it must hold until its declaration has run, if any use looks for that.
 *
 *     a.b    (a === __deadZone && __deadZone("a"), a).b
 */
export function lowerEarlyUses(
  lowering: Lowering,
  name: ts.Identifier,
  mirror: string | undefined,
  uses: readonly ts.Node[],
): Code | undefined {
  const { ts, hasBlockScopes } = lowering;
  const variable = mirror ?? mention(name);
  const fail = hasBlockScopes && uses.length > 0 ? helper(lowering, "__deadZone") : undefined;
  const unset = fail && code`${fail}${typed(lowering, " as any")}`;
  const check =
    unset &&
    code`${variable} === ${lowering.hasTypes ? code`(${unset})` : unset} && ${fail}(${JSON.stringify(name.text)})`;
  // Written out, this key would set the prototype.
  const key = name.text === "__proto__" ? '["__proto__"]' : name.text;
  for (const use of uses) {
    const site = siteOf(ts, use);
    const isClosingTag = !!ts.findAncestor(
      use.parent,
      (it) => ts.isJsxClosingElement(it) || (!isAccess(ts, it) && "quit"),
    );
    const read = (plain: Code): Code => {
      const value = mirror ?? plain;
      return check && !site && !isClosingTag ? code`(${check}, ${value})` : value;
    };
    if (ts.isShorthandPropertyAssignment(use.parent) && use.parent.name === use && !site)
      rewrite(lowering, use.parent, () => code`${key}: ${read(variable)}`);
    else if (mirror ?? !site) rewrite(lowering, use, (_, plain) => read(plain));
    if (site && check) checkAround(lowering, site, check);
  }
  return unset;
}
