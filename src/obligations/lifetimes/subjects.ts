// Whether a subject is ever fired or completed.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import type { StreamSpecifier } from "../../options/specifier";
import { tearsDown } from "../../specs/guesses";
import { entryAt, lifetimeEntriesIn } from "../../specs/lifetimes";
import { entryNaming } from "../../specs/specifiers";
import { isIn, namesIn } from "../../summaries/reach";
import { calleeOf, hasModifier, isAccess, lastNameOf, memberNameOf, nameOf } from "../../syntax/expressions";
import { placeAt } from "../../syntax/places";
import { isWritten } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { ownerOf, within } from "../../syntax/walk";
import { declarationsOfType, typeAt, withoutNullish } from "../../types/shapes";
import { definitionsOf, mentionsOfField } from "./definitions";
import type { Lifetime } from "./lifetime";

export function roleAt(context: ProgramContext, reference: ts.Expression): StreamSpecifier["is"] | undefined {
  return entryAt(context, lifetimeEntriesIn(context).streams, reference)?.is;
}

function isSubject(context: ProgramContext, node: ts.Node): boolean {
  const { streams } = lifetimeEntriesIn(context);
  const declarations = declarationsOfType(context, withoutNullish(typeAt(context, node)));
  return declarations.some((it) => entryNaming(context, streams, it)?.is === "subject");
}

/** Whether `node` is in a base class's tear-down, which the owner overrides and does not call. */
function isInSkippedTearDown(ts: TypeScript, lifetime: Lifetime, node: ts.Node): boolean {
  const method = ts.findAncestor(node, ts.isMethodDeclaration);
  return !!method && tearsDown(nameOf(ts, method)) && !isIn(ts, lifetime.reach(), node);
}

/** Whether `notifier` is a subject of the owner's own, on which nothing ever calls `next`. */
export function neverFires(context: ProgramContext, lifetime: Lifetime, notifier: ts.Expression): boolean {
  const { ts } = context;
  const { homes, scope } = lifetime;
  const { root, path: [name = "", deeper] = [] } = placeAt(ts, notifier) ?? {};
  const [made, another] = root === "this" && deeper === undefined ? definitionsOf(context, notifier) : [];
  if (!made || another || !ts.isNewExpression(made) || made.arguments?.length || !isSubject(context, made))
    return false;
  const isIdle = ({ parent }: ts.Node): boolean => {
    const outer = parent.parent;
    if (ts.isPropertyDeclaration(parent) || outer === made.parent || isInSkippedTearDown(ts, lifetime, parent))
      return true;
    if (ts.isCallExpression(outer)) return roleAt(context, calleeOf(ts, outer)) === "until";
    return isAccess(ts, outer) && ["complete", "unsubscribe"].includes(memberNameOf(ts, outer) ?? "");
  };
  const isBase = hasModifier(ts, scope, ts.SyntaxKind.AbstractKeyword);
  return (
    !isBase && homes.every((home) => within(namesIn(ts, home.getSourceFile()).get(name) ?? [], home).every(isIdle))
  );
}

/** Whether `reference` is a subject that is kept for long, and that is not completed while its keeper lives. */
export function isOpenSubject(context: ProgramContext, reference: ts.Expression): boolean {
  const { ts } = context;
  if (!isSubject(context, reference)) return false;
  const completes = ({ parent }: ts.Node): boolean =>
    isAccess(ts, parent) &&
    memberNameOf(ts, parent) === "complete" &&
    !ts.findAncestor(parent, (it) => ts.isMethodDeclaration(it) && nameOf(ts, it) === "ngOnDestroy");
  const spelt = namesIn(ts, reference.getSourceFile()).get(lastNameOf(ts, reference) ?? "") ?? [];
  const mentions = isAccess(ts, reference)
    ? [...mentionsOfField(context, reference), ...spelt.map(({ parent }) => parent)]
    : spelt;
  // One that a method makes anew is for one use, such as the answer of a dialog.
  const isRenewed = (it: ts.Node): boolean =>
    isAccess(ts, it) && isWritten(ts, it) && !ts.isConstructorDeclaration(ownerOf(ts, it));
  return !mentions.some((it) => completes(it) || isRenewed(it));
}
