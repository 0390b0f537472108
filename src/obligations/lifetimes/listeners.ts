// A listener is known by its target, its event, its handler and whether it captures.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { wrapsFunction } from "../../specs/guesses";
import type { StopEntry } from "../../specs/lifetimes";
import {
  calleeOf,
  isInlineFunction,
  isReference,
  lastNameOf,
  nameOf,
  receiverOf,
  unwrap,
  type Invocation,
} from "../../syntax/expressions";
import { placeAt } from "../../syntax/places";
import { valueOfConstant } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { hasMember } from "../../types/members";
import { isAny, typeAt, withoutNullish } from "../../types/shapes";
import { valuesOf } from "../../types/values";
import { globalNameOf } from "./targets";

export interface Listener {
  call: ts.CallExpression;
  entry: StopEntry;
  /** Nothing for a bare `addEventListener`, which is the window's. */
  target: ts.Expression | undefined;
  event: ts.Expression | undefined;
  handler: ts.Expression | undefined;
  options: ts.Expression | undefined;
}

/** In `emitter.on("a", f).on("b", g)`, both calls are on the emitter. */
function targetOfChain(ts: TypeScript, call: ts.CallExpression): ts.Expression | undefined {
  const receiver = receiverOf(ts, call);
  if (!receiver || !ts.isCallExpression(receiver)) return receiver;
  const isLink = lastNameOf(ts, calleeOf(ts, receiver)) === lastNameOf(ts, calleeOf(ts, call));
  return (isLink ? targetOfChain(ts, receiver) : undefined) ?? receiver;
}

export function listenerAt(ts: TypeScript, call: ts.CallExpression, entry: StopEntry): Listener {
  const [first, second] = call.arguments;
  // A media query and an extension's event have only one event, so they take only a handler.
  const hasNoEvent =
    !!first &&
    !second &&
    !ts.isStringLiteralLike(first) &&
    /^(?:add|remove)Listener$/.test(lastNameOf(ts, calleeOf(ts, call)) ?? "");
  const index = hasNoEvent ? 0 : (entry.handler ?? 0);
  const [event, handler, options] = [index - 1, index, index + 1]
    .map((at) => call.arguments[at])
    .map((it) => it && unwrap(ts, it));
  return { call, entry, target: targetOfChain(ts, call), event, handler, options };
}

/** `Events.Ready` or `READY`, whose value may not be known. */
function isNamedConstant(ts: TypeScript, event: ts.Expression): boolean {
  return isReference(ts, event) && /^\p{Lu}/u.test(lastNameOf(ts, event) ?? "");
}

/** The listener that `call` adds, on a target that also has a method to remove it. */
export function listenerAddedBy(context: ProgramContext, call: Invocation, entry: StopEntry): Listener | undefined {
  const { ts } = context;
  if (!entry.removedBy || !ts.isCallExpression(call)) return undefined;
  const listener = listenerAt(ts, call, entry);
  const { target, handler, event } = listener;
  if (!handler || !target || globalNameOf(ts, target) !== undefined) return handler && listener;
  const type = withoutNullish(typeAt(context, target));
  const isUntypedEmitter =
    isAny(context, type) &&
    !!event &&
    (entry.clearedBy === undefined ||
      (call.arguments.length === 2 && (ts.isStringLiteralLike(event) || isNamedConstant(ts, event))));
  return isUntypedEmitter || removerOf(context, listener) !== undefined ? listener : undefined;
}

/** The method that removes a listener from its target. */
export function removerOf(context: ProgramContext, { entry, target }: Listener): string | undefined {
  const type = target && withoutNullish(typeAt(context, target));
  return entry.removedBy?.find((name) => !type || hasMember(type, name));
}

/** The removals among `calls` that are of the same family as `entry`. One that removes all has no handler. */
export function removalsAmong(ts: TypeScript, calls: readonly Invocation[], entry: StopEntry): Listener[] {
  return calls.filter(ts.isCallExpression).flatMap((call) => {
    const name = lastNameOf(ts, calleeOf(ts, call)) ?? "";
    if (entry.clearedBy?.includes(name)) return { ...listenerAt(ts, call, entry), handler: undefined };
    return entry.removedBy?.includes(name) ? listenerAt(ts, call, entry) : [];
  });
}

/** The one event that it names; nothing if that is no constant. */
export function eventOf(context: ProgramContext, { event }: Listener): string | undefined {
  if (event && context.ts.isStringLiteralLike(event)) return event.text;
  const [only, another] = (event && valuesOf(context, event)) ?? [];
  return only?.startsWith('"') && another === undefined ? only.slice(1, -1) : undefined;
}

/** What its options say of `key`; nothing if they cannot be read. */
export function optionOf(
  context: ProgramContext,
  { options }: Listener,
  key: "capture" | "once" | "signal",
): boolean | undefined {
  const { ts } = context;
  const given = options && unwrap(ts, valueOfConstant(ts, options));
  const isFlag = (it: ts.Node): boolean =>
    it.kind === ts.SyntaxKind.TrueKeyword || it.kind === ts.SyntaxKind.FalseKeyword;
  if (!given) return false;
  if (isFlag(given)) return key === "capture" && given.kind === ts.SyntaxKind.TrueKeyword;
  if (!ts.isObjectLiteralExpression(given) || given.properties.some(ts.isSpreadAssignment)) return undefined;
  const property = given.properties.find((it) => nameOf(ts, it) === key);
  if (!property) return false;
  return ts.isPropertyAssignment(property) && isFlag(property.initializer)
    ? property.initializer.kind === ts.SyntaxKind.TrueKeyword
    : undefined;
}

/** Whether `handler` is a function that is made on the spot, and so equals no other. */
export function isFresh(ts: TypeScript, handler: ts.Expression | undefined): boolean {
  if (!handler || !ts.isCallExpression(handler)) return !!handler && isInlineFunction(ts, handler) && !handler.name;
  const name = lastNameOf(ts, calleeOf(ts, handler));
  return wrapsFunction(name) || (name === "bind" && !!receiverOf(ts, handler));
}

/** The declaration that makes the function which `handler` names. Two of these are never the same function. */
export function makerOf(ts: TypeScript, { handler, call }: Listener): ts.Node | undefined {
  const { root, path = [] } = (handler && placeAt(ts, handler)) ?? {};
  if (!handler || !root || path.length !== Number(root === "this")) return undefined;
  if (root !== "this") {
    const value = unwrap(ts, valueOfConstant(ts, handler));
    return ts.isFunctionDeclaration(root.name.parent) || isFresh(ts, value) ? root.name : undefined;
  }
  const member = ts.findAncestor(call, ts.isClassLike)?.members.find((it) => nameOf(ts, it) === path[0]);
  const isMade =
    member && (ts.isPropertyDeclaration(member) ? isFresh(ts, member.initializer) : ts.isMethodDeclaration(member));
  return isMade ? member : undefined;
}

/** How a removal surely differs from the adding of a listener, but for the handler. */
export function differenceOf(
  context: ProgramContext,
  added: Listener,
  removal: Listener,
): "target" | "event" | "capture" | undefined {
  const { ts } = context;
  const differ = (read: (it: Listener) => string | boolean | undefined): boolean =>
    new Set([read(added), read(removal), undefined]).size === 3;
  if (differ((it) => globalNameOf(ts, it.target))) return "target";
  if (differ((it) => eventOf(context, it))) return "event";
  const constantOf = ({ event }: Listener): ts.PropertyAccessExpression | undefined =>
    event &&
    ts.isPropertyAccessExpression(event) &&
    isNamedConstant(ts, event) &&
    isAny(context, typeAt(context, event))
      ? event
      : undefined;
  const [one, other] = [added, removal].map(constantOf);
  if (one && other?.expression.getText() === one.expression.getText() && other.name.text !== one.name.text)
    return "event";
  return added.entry.clearedBy || !differ((it) => optionOf(context, it, "capture")) ? undefined : "capture";
}
