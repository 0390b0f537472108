// Whether a stream surely goes on for longer than the owner that subscribes to it.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { returnedBy } from "../../syntax/discards";
import {
  calleeOf,
  isAccess,
  isInlineFunction,
  isSelf,
  lastNameOf,
  nameOf,
  receiverOf,
  unwrap,
} from "../../syntax/expressions";
import { firstDefined } from "../../syntax/memo";
import { placeAt } from "../../syntax/places";
import { valueOfConstant } from "../../syntax/scopes";
import { ownerOf, someBelow } from "../../syntax/walk";
import { declarationsOfType, typeAt, withoutNullish } from "../../types/shapes";
import { isPrimitive } from "../../types/values";
import { decoratorsOf, settingOf } from "./classes";
import { definitionsOf } from "./definitions";
import type { Lifetime } from "./lifetime";
import { isOpenSubject, neverFires, roleAt } from "./subjects";
import { targetOf, type Target } from "./targets";

export interface Endless {
  /** What the stream comes from. */
  target: Exclude<Target, "own">;
  /** A notifier that was to end it, and never fires. */
  notifier?: ts.Expression | undefined;
}

/** Through more fields, methods and operators than this, nothing is said. */
const MAX_DEPTH = 10;

/** What an operator does to a stream: it passes all on, it would end it but for a notifier that never fires, or it may end it. */
function fateIn({ context, lifetime, service }: Search, operator: ts.Expression): "passes" | ts.Expression | "may-end" {
  const { ts } = context;
  if (!ts.isCallExpression(operator)) return "may-end";
  const [role, [notifier]] = [roleAt(context, calleeOf(ts, operator)), operator.arguments];
  if (role === "passes" || role === "flattens") return "passes";
  return role === "until" && notifier && !service && neverFires(context, lifetime, notifier) ? notifier : "may-end";
}

/** Whether a component lists the class of `service` among its own providers, so that both end together. */
function isOwnProvider(context: ProgramContext, { scope }: Lifetime, service: ts.Expression): boolean {
  const { ts } = context;
  const lists = decoratorsOf(ts, scope).flatMap((it) =>
    ["providers", "viewProviders"].flatMap((key) => settingOf(ts, it, key) ?? []),
  );
  const declarations = declarationsOfType(context, withoutNullish(typeAt(context, service)));
  const names = declarations.map((it) => nameOf(ts, it));
  // A parent component is injected like a service, and ends with its children.
  const isComponent = declarations.some(
    (it) =>
      decoratorsOf(ts, it).some((decorator) => settingOf(ts, decorator, "selector")) ||
      (ts.isClassLike(it) && it.members.some((member) => ["ɵcmp", "ɵdir"].includes(nameOf(ts, member) ?? ""))),
  );
  return (
    isComponent || lists.some((list) => someBelow(ts, list, (it) => ts.isIdentifier(it) && names.includes(it.text)))
  );
}

/** Where a stream is looked for. In the code of a service, `service` is what is known of that. */
interface Search {
  context: ProgramContext;
  lifetime: Lifetime;
  service?: Endless | undefined;
  depth: number;
}

/** What is known of the object that has a stream, if that outlives the owner. */
function keeperOf({ context, lifetime, service }: Search, holder: ts.Expression): Endless | undefined {
  const { ts } = context;
  let first = unwrap(ts, holder);
  while (isAccess(ts, first) && !isSelf(ts, first.expression)) first = unwrap(ts, first.expression);
  const made = unwrap(ts, valueOfConstant(ts, first));
  const isInjectedHere = ts.isCallExpression(made) && lastNameOf(ts, calleeOf(ts, made)) === "inject";
  // What a service's method makes or is given may be for one use only.
  const { root } = placeAt(ts, first) ?? {};
  if (service)
    return isInjectedHere || root === "this" || (root && ts.isSourceFile(ownerOf(ts, root.name))) ? service : undefined;
  const target = isInjectedHere ? "given" : targetOf(context, lifetime, holder);
  return target === "own" || isOwnProvider(context, lifetime, first) ? undefined : { target };
}

function endlessInAll(search: Search, streams: readonly ts.Expression[]): Endless | undefined {
  const [first, ...others] = streams;
  const found = first && endlessAt(search, first);
  return found && others.every((it) => endlessAt(search, it)) ? found : undefined;
}

/** Whether an operator such as `switchMap` goes over to an endless stream. */
function endlessAfter(search: Search, operator: ts.Expression): Endless | undefined {
  const { ts } = search.context;
  if (!ts.isCallExpression(operator) || roleAt(search.context, calleeOf(ts, operator)) !== "flattens") return undefined;
  const [project] = operator.arguments;
  return project && isInlineFunction(ts, project) ? endlessInAll(search, returnedBy(ts, project)) : undefined;
}

function endlessFromCall(search: Search, call: ts.CallExpression): Endless | undefined {
  const { context } = search;
  const { ts } = context;
  const [receiver, [first, second]] = [receiverOf(ts, call), call.arguments];
  switch (roleAt(context, calleeOf(ts, call))) {
    case "endless":
      return receiver ? keeperOf(search, receiver) : { target: "global" };
    case "repeats":
      return second && isPrimitive(context, second) ? { target: "global" } : undefined;
    case "listens":
      return first && targetOf(context, search.lifetime, first) === "global" ? { target: "global" } : undefined;
    case "combines": {
      const streams = first && ts.isArrayLiteralExpression(first) ? first.elements : call.arguments;
      return firstDefined(streams, (it) => endlessAt(search, it));
    }
    case "passes": {
      // What ends a stream does not end the one that a later operator goes over to.
      const fates = call.arguments.map((it) => fateIn(search, it));
      const from = fates.lastIndexOf("may-end") + 1;
      const source =
        (from === 0 && receiver ? endlessAt(search, receiver) : undefined) ??
        firstDefined(call.arguments.slice(from), (it) => endlessAfter(search, it));
      return (
        source && { ...source, notifier: fates.slice(from).find((it) => typeof it === "object") ?? source.notifier }
      );
    }
    default: {
      if (receiver && isSelf(ts, receiver)) return endlessInAll(search, definitionsOf(context, call));
      const service = receiver && keeperOf(search, receiver);
      return service && endlessInAll({ ...search, service }, definitionsOf(context, call));
    }
  }
}

function endlessAt(outer: Search, stream: ts.Expression): Endless | undefined {
  const search = { ...outer, depth: outer.depth + 1 };
  const { context } = search;
  const { ts } = context;
  const node = unwrap(ts, stream);
  if (search.depth > MAX_DEPTH) return undefined;
  if (ts.isCallExpression(node)) return endlessFromCall(search, node);
  const isNamed = ts.isIdentifier(node) || isAccess(ts, node);
  const service = isNamed ? keeperOf(search, node) : undefined;
  if (service && (roleAt(context, node) === "endless" || isOpenSubject(context, node))) return service;
  // The code of an object that ends with the owner says nothing of what the owner has.
  if (!service && isAccess(ts, node) && !isSelf(ts, node.expression)) return undefined;
  const isOfService = !!service && isAccess(ts, node);
  return endlessInAll(isOfService ? { ...search, service } : search, definitionsOf(context, node));
}

export function endlessStreamAt(
  context: ProgramContext,
  lifetime: Lifetime,
  stream: ts.Expression,
): Endless | undefined {
  return endlessAt({ context, lifetime, depth: 0 }, stream);
}
