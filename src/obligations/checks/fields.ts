// Values that a class opens into a private field. Nothing outside the class can finish those.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import {
  calleeOf,
  hasModifier,
  isInvocation,
  lastNameOf,
  withWrappers,
  type Invocation,
} from "../../syntax/expressions";
import { append } from "../../syntax/memo";
import { isWritten } from "../../syntax/scopes";
import { childrenOf, someBelow } from "../../syntax/walk";
import { declarationCalledBy, isLib } from "../../types/calls";
import { perProgram } from "../../types/checking";
import { declarationsAt } from "../../types/symbols";
import { settled } from "../obligation";
import { fateOf, GONE, type Fate, type Following } from "../tracking/effects";
import { followFrom } from "../tracking/mentions";
import { isLeftToParent } from "../tracking/parents";

export interface Field {
  owner: ts.ClassLikeDeclaration;
  name: string;
}

function privateFieldAt(context: ProgramContext, target: ts.Node): Field | undefined {
  const { ts } = context;
  const isOwn = ts.isPropertyAccessExpression(target) && target.expression.kind === ts.SyntaxKind.ThisKeyword;
  const declaration = isOwn ? declarationsAt(context, target)[0] : target.parent;
  if (
    !declaration ||
    !ts.isPropertyDeclaration(declaration) ||
    hasModifier(ts, declaration, ts.SyntaxKind.StaticKeyword)
  )
    return undefined;
  const isPrivate =
    ts.isPrivateIdentifier(declaration.name) || hasModifier(ts, declaration, ts.SyntaxKind.PrivateKeyword);
  // A decorator may be what cleans up.
  const isDecorated = childrenOf(ts, declaration).some(ts.isDecorator);
  return isPrivate && !isDecorated ? { owner: declaration.parent, name: declaration.name.getText() } : undefined;
}

function fatesFrom(following: Following, node: ts.Node): Fate[] {
  const first = fateOf(following, node);
  const fates =
    first.is === "moved" ? (followFrom(following, first.to)?.mentions.map(({ fate }) => fate) ?? [GONE]) : [first];
  return fates.map((fate) => settled(following, fate));
}

/** The mentions of each member's name in a class, unless it reaches its members in a way that is not followed. */
const mentionsIn = perProgram((context: ProgramContext, owner: ts.ClassLikeDeclaration) => {
  const { ts } = context;
  const mentions = new Map<string, ts.PropertyAccessExpression[]>();
  const isOpaque = someBelow(ts, owner, (node) => {
    if (ts.isPropertyAccessExpression(node)) append(mentions, node.name.text, node);
    if (node.kind !== ts.SyntaxKind.ThisKeyword) return false;
    const outer = withWrappers(ts, node).parent;
    return (
      ts.isElementAccessExpression(outer) ||
      ts.isVariableDeclaration(outer) ||
      (isInvocation(ts, outer) &&
        isLib(context, declarationCalledBy(context, outer) ?? outer) &&
        lastNameOf(ts, calleeOf(ts, outer)) !== "bind")
    );
  });
  return isOpaque ? undefined : mentions;
});

/** Whether some member finishes the field or lets it out, or reaches it in a way that is not followed. */
function mayBeFinished(following: Following, { owner, name }: Field): boolean {
  const { context } = following;
  const mentions = mentionsIn(context, owner);
  const ends = (it: ts.Node): boolean =>
    !isWritten(context.ts, it) && fatesFrom(following, it).some((fate) => fate.is === "ended");
  return !mentions || !!mentions.get(name)?.some(ends);
}

/** The private field that the value of `start` is put in, and that no member finishes. */
export function forgottenFieldOf(following: Following, start: Invocation): Field | undefined {
  const { context, duty } = following;
  const [ending, another] = duty.isOnReceiver ? [] : fatesFrom(following, start).filter((fate) => fate.is === "ended");
  const field = ending?.into && !another ? privateFieldAt(context, ending.into) : undefined;
  if (!field || mayBeFinished(following, field) || isLeftToParent(following, start, field.owner)) return undefined;
  return field;
}
