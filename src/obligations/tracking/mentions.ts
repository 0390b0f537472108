// Where a function, or a class, may reach a place.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import type { Flow } from "../../flow/graph";
import {
  calleeOf,
  callOf,
  isAssignmentOperator,
  isInvocation,
  isSelf,
  lastNameOf,
  nameOf,
  withWrappers,
} from "../../syntax/expressions";
import { append, perObject } from "../../syntax/memo";
import { ANY_ELEMENT, type Place } from "../../syntax/places";
import { isInType, isWritten } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { findOwnSelves, runsApart, someBelow, within } from "../../syntax/walk";
import { builtInNameOf, declarationCalledBy, isLib } from "../../types/calls";
import { perProgram } from "../../types/checking";
import { isPromise } from "../../types/shapes";
import { INSERTS } from "./collections";

/** The outermost function or class around `mention` that is made in `owner`. */
export function closureAround(flow: Flow, mention: ts.Node, owner: ts.Node): ts.Node | undefined {
  const { ts } = flow;
  let closure: ts.Node | undefined;
  for (let node = mention; node !== owner; node = node.parent)
    if ((runsApart(ts, node) || ts.isClassLike(node) || ts.isModuleDeclaration(node)) && !flow.isInlined(node))
      closure = node;
  return closure;
}

/** Whether a callback has done its work when its call has: the call is waited for, or is a method of an array or a promise. */
export function runsAtOnce(context: ProgramContext, closure: ts.Node): boolean {
  const { ts } = context;
  const call = withWrappers(ts, closure).parent;
  if (!ts.isCallExpression(call)) return false;
  const { parent } = withWrappers(ts, call);
  const isWaitedFor = ts.isAwaitExpression(parent) || (ts.isReturnStatement(parent) && isPromise(context, call));
  return isWaitedFor || !!builtInNameOf(context, call, /^(?:(?:Readonly)?Array|Promise)$/);
}

const dataFieldsOf = perObject((owner: ts.ClassLikeDeclaration, ts: TypeScript) => {
  const isData = (member: ts.Node): boolean =>
    ts.isPropertyDeclaration(member) && !someBelow(ts, member, (it) => isSelf(ts, it));
  return new Set(owner.members.filter(isData).map((member) => nameOf(ts, member)));
});

/** The mentions of a function's `this`. Those that only take a field of plain data are listed under its name. */
const selvesIn = perObject((owner: ts.Node, ts: TypeScript) => {
  const around = ts.findAncestor(owner, ts.isClassLike);
  const fields = around && dataFieldsOf(around, ts);
  const byField = new Map<string | undefined, ts.Node[]>();
  for (const self of findOwnSelves(ts, owner)) {
    const name = ts.isPropertyAccessExpression(self.parent) && !callOf(ts, self.parent) ? self.parent.name.text : "";
    append(byField, fields?.has(name) ? name : undefined, self);
  }
  return byField;
});

/** The mentions in `owner` that may read the value at `place`. Nothing if its variable is used in a way that is not followed. */
export function mentionsOf(flow: Flow, { root, path }: Place, owner: ts.Node): ts.Node[] | undefined {
  const { ts, scopes } = flow;
  if (root === "this") {
    const selves = selvesIn(owner, ts);
    const lists = path.length > 0 ? [selves.get(path[0]), selves.get(undefined)] : [...selves.values()];
    return lists.flatMap((it) => it ?? []).sort((one, other) => one.pos - other.pos);
  }
  const isOwn = flow.localAt(root.name) === root && flow.ownerOf(root.name) === owner;
  const mentions: ts.Node[] = [];
  for (const node of isOwn ? scopes.referencesTo(root) : within(scopes.referencesTo(root), owner)) {
    if (isInType(ts, node)) continue;
    const { parent } = node;
    const isInClosure = !!closureAround(flow, node, owner);
    if (isWritten(ts, node)) {
      const isAssigned = ts.isBinaryExpression(parent) && isAssignmentOperator(ts, parent.operatorToken.kind);
      if (isAssigned && isOwn && !isInClosure) continue;
      return undefined;
    }
    // What the functions of a module share lives as long as the program, and what it exports is handed on.
    if ((isInClosure && root.scope === owner && !runsApart(ts, owner)) || ts.isExportSpecifier(parent))
      return undefined;
    const isInsertion =
      path[0] === ANY_ELEMENT && ts.isPropertyAccessExpression(parent) && INSERTS.includes(parent.name.text);
    if (!isInsertion) mentions.push(node);
  }
  return mentions;
}

/** The mentions of each member's name in a class, unless it reaches its members in a way that is not followed. */
export const membersMentionedIn = perProgram((context: ProgramContext, owner: ts.ClassLikeDeclaration) => {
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
