import type ts from "typescript";
import { keyOf } from "../../flow/claims";
import type { Flow } from "../../flow/graph";
import { bodyOfCallee } from "../../summaries/bodies";
import { callOf, isAssignmentOperator, withWrappers } from "../../syntax/expressions";
import { nodesOf } from "../../syntax/nodes";
import { isInType, isWritten, type Binding } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { contains, findOwnThis, runsApart, someBelow } from "../../syntax/walk";
import { builtInNameOf } from "../../types/calls";
import { isPromise } from "../../types/shapes";
import { fateOf, GONE, type Fate, type Following } from "./effects";

/** One place at which a variable that may hold the value is read. */
export interface Mention {
  node: ts.Node;
  of: Binding;
  fate: Fate;
  /** The function or class around it that is created in the variable's function. */
  closure: ts.Node | undefined;
}

export interface Followed {
  holders: Binding[];
  mentions: Mention[];
}

function closureAround(flow: Flow, mention: ts.Node, owner: ts.Node): ts.Node | undefined {
  const { ts } = flow;
  let closure: ts.Node | undefined;
  for (let node = mention; node !== owner; node = node.parent)
    if ((runsApart(ts, node) || ts.isClassLike(node) || ts.isModuleDeclaration(node)) && !flow.isInlined(node))
      closure = node;
  return closure;
}

/** Whether a callback has done its work when its call has: the call is waited for, or is a method of an array or a promise. */
function runsAtOnce({ context }: Following, closure: ts.Node): boolean {
  const { ts } = context;
  const call = withWrappers(ts, closure).parent;
  if (!ts.isCallExpression(call)) return false;
  const { parent } = withWrappers(ts, call);
  const isWaitedFor = ts.isAwaitExpression(parent) || (ts.isReturnStatement(parent) && isPromise(context, call));
  return isWaitedFor || !!builtInNameOf(context, call, /^(?:(?:Readonly)?Array|Promise)$/);
}

function fateInClosure(following: Following, closure: ts.Node, fate: Fate): Fate {
  // A listener that uses a client is a sign that the client is meant to live on.
  const livesOn = fate.is === "kept" && following.duty.isLenient && !runsAtOnce(following, closure);
  return fate.is === "moved" || livesOn ? GONE : fate;
}

/** The node that stands for a mention of `reference` on a path: its last name. */
export function mentionNodeOf(ts: TypeScript, reference: ts.Expression): ts.Node {
  return ts.isPropertyAccessExpression(reference) ? reference.name : reference;
}

/** Follows an object that is named by a property or an outer variable, as if that were a variable of `owner`. */
export function followReference(following: Following, reference: ts.Expression, owner: ts.Node): Followed | undefined {
  const { flow } = following;
  const { ts } = flow;
  const name = mentionNodeOf(ts, reference);
  if (!ts.isIdentifier(name)) return undefined;
  const holder: Binding = { name, declarations: [], scope: owner };
  const spelt = (nodesOf(ts, owner.getSourceFile()).identifiers.get(name.text) ?? []).filter((it) =>
    contains(owner, it),
  );
  const mentions = spelt.flatMap((node): Mention[] => {
    const whole = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node ? node.parent : node;
    if (keyOf(flow, whole) !== keyOf(flow, reference)) return [];
    const fate = fateOf(following, whole);
    return [{ node, of: holder, closure: closureAround(flow, node, owner), fate: fate.is === "moved" ? GONE : fate }];
  });
  // A method of the same object may finish it through the same property.
  const selves = someBelow(ts, reference, (it) => it.kind === ts.SyntaxKind.ThisKeyword) ? findOwnThis(ts, owner) : [];
  const handed = selves.flatMap(({ parent }): Mention[] => {
    if (!ts.isPropertyAccessExpression(parent) || !callOf(ts, parent)) return [];
    const body = bodyOfCallee(following.context, parent, undefined);
    const mayFinish = typeof body !== "object" || body.owner.getText().includes(name.text);
    return mayFinish
      ? [{ node: parent.name, of: holder, closure: closureAround(flow, parent, owner), fate: GONE }]
      : [];
  });
  return { holders: [holder], mentions: [...mentions, ...handed] };
}

/** Follows a value from `first` through the variables of its function. Nothing if it cannot be followed. */
export function followFrom(following: Following, first: Binding): Followed | undefined {
  const { flow } = following;
  const { ts, scopes } = flow;
  const owner = flow.ownerOf(first.name);
  const holders = new Set([first]);
  const mentions: Mention[] = [];
  for (const holder of holders)
    for (const node of scopes.referencesTo(holder)) {
      if (isInType(ts, node)) continue;
      const closure = closureAround(flow, node, owner);
      const { parent } = node;
      if (isWritten(ts, node)) {
        if (closure || !ts.isBinaryExpression(parent) || !isAssignmentOperator(ts, parent.operatorToken.kind))
          return undefined;
        continue;
      }
      // What the functions of a module share lives as long as the program, and what it exports is handed on.
      if ((closure && holder.scope === owner && !runsApart(ts, owner)) || ts.isExportSpecifier(parent))
        return undefined;
      const fate = fateOf(following, node);
      if (fate.is === "moved" && !closure) holders.add(fate.to);
      mentions.push({ node, of: holder, closure, fate: closure ? fateInClosure(following, closure, fate) : fate });
    }
  return { holders: [...holders], mentions };
}
