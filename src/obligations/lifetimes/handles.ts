// What is stopped through the value that started it: a timer, an observer, a socket, a subscription, a registration.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { flowAround } from "../../flow/graph";
import { words } from "../../presets/preset";
import { namesHook, speaksOfTheEnd, subscribes } from "../../specs/guesses";
import type { StopEntry } from "../../specs/lifetimes";
import { verdictOnCallee } from "../../specs/owed-values";
import { asCalled, protocolOf, type Protocol } from "../../specs/protocols";
import { namesIn } from "../../summaries/reach";
import {
  argumentsOf,
  calleeOf,
  callOf,
  isAccess,
  isInlineFunction,
  isReference,
  lastNameOf,
  memberNameOf,
  nameOf,
  receiverOf,
  unwrap,
  withWrappers,
  type Invocation,
} from "../../syntax/expressions";
import { placeAt, type Path, type Place } from "../../syntax/places";
import { isInType, isWritten, scopesOf } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { contains, within } from "../../syntax/walk";
import { declarationCalledBy, declarationOf, givesTypeParameter, isLib } from "../../types/calls";
import { membersOf } from "../../types/members";
import { callSignaturesOf, isAny, isCallable, typeAt, withoutNullish } from "../../types/shapes";
import type { Tracked } from "../tracking/effects";
import { effectOf } from "../tracking/follow";
import { firstEffectOf } from "../tracking/stores";
import { definitionsOf } from "./definitions";
import type { Lifetime } from "./lifetime";

const BY_ITS_TYPE = "the type of its result";
const UNSUBSCRIBE: StopEntry = { from: "any", kind: "subscription", source: BY_ITS_TYPE };
const REGISTRATIONS = words("dispose unsubscribe remove").map((name): StopEntry => ({
  from: "any",
  kind: "registration",
  by: [name],
  source: BY_ITS_TYPE,
}));

/** Whether `call` has the shape of a registration: it is given a callback, and its result is dropped or kept. */
export function mayRegister(ts: TypeScript, call: Invocation): boolean {
  const { parent } = withWrappers(ts, call);
  if (!ts.isCallExpression(call) || call.arguments.length === 0) return false;
  if (subscribes(lastNameOf(ts, calleeOf(ts, call)))) return true;
  const isStored = ts.isPropertyDeclaration(parent) || (ts.isBinaryExpression(parent) && isAccess(ts, parent.left));
  return isStored && call.arguments.some((it) => isInlineFunction(ts, it));
}

/** The entry for a call whose result can do nothing but undo it: a function, or an object with one method. */
export function registrationAt(
  context: ProgramContext,
  call: Invocation,
  { kind, scope }: Lifetime,
): StopEntry | undefined {
  const { ts } = context;
  const type = withoutNullish(typeAt(context, call));
  // Without types, the name alone tells, and only outside a class, which may as well subscribe to a request.
  const isSubscribe = lastNameOf(ts, calleeOf(ts, call)) === "subscribe" && !!receiverOf(ts, call);
  if (isAny(context, type))
    return kind !== "object" &&
      !ts.isClassLike(scope) &&
      isSubscribe &&
      argumentsOf(ts, call)
        .slice(0, 1)
        .some((it) => isCallable(typeAt(context, it)))
      ? UNSUBSCRIBE
      : undefined;
  if (givesTypeParameter(context, call) || verdictOnCallee(context, call)) return undefined;
  // An event of VS Code's kind puts the registration in the list that it is given.
  const declaration = declarationCalledBy(context, call);
  const filled =
    declaration && ts.isFunctionLike(declaration) ? declaration.parameters.slice(1, argumentsOf(ts, call).length) : [];
  if (filled.some((it) => speaksOfTheEnd(nameOf(ts, it)))) return undefined;
  const [signature, another] = callSignaturesOf(type);
  if (signature) {
    const takesNothing = !another && declarationOf(signature)?.parameters.length === 0;
    const isGivenCallback = argumentsOf(ts, call).some((it) => isCallable(typeAt(context, it)));
    return takesNothing && isGivenCallback && subscribes(lastNameOf(ts, calleeOf(ts, call))) ? UNSUBSCRIBE : undefined;
  }
  const keys = membersOf(context, type)
    .map(({ key }) => key)
    .filter((key) => !key.startsWith("__@"));
  return keys.length === 1 ? REGISTRATIONS.find(({ by }) => by?.[0] === keys[0]) : undefined;
}

export function protocolToStop(entry: StopEntry): Protocol {
  return entry === UNSUBSCRIBE || !(entry.by ?? entry.byFunction ?? entry.handsOn)
    ? asCalled(protocolOf(entry))
    : protocolOf(entry);
}

/** What the code of an owner does with a handle. */
export interface Handle {
  /** The variable or property that it is put in; nothing if it is dropped. */
  holder: ts.Node | undefined;
  /** The mentions that stop it. */
  stops: ts.Node[];
  /** Whether it may be stopped where that cannot be seen. */
  isHandedOn: boolean;
}

/** The reads of the variable or property `holder` in an owner, each as the expression that has the same value. */
function readsOf(
  ts: TypeScript,
  { homes, scope }: Pick<Lifetime, "homes" | "scope">,
  { root, path }: Place,
): { node: ts.Node; path: Path }[] {
  const [field = "", ...rest] = path;
  if (root !== "this") {
    const mentions = scopesOf(ts, scope.getSourceFile()).referencesTo(root);
    return mentions.filter((it) => !isWritten(ts, it) && !isInType(ts, it)).map((node) => ({ node, path }));
  }
  const spelt = homes.flatMap((home) => within(namesIn(ts, home.getSourceFile()).get(field) ?? [], home));
  return spelt.flatMap(({ parent }) =>
    isAccess(ts, parent) && !isWritten(ts, parent) ? { node: parent, path: rest } : [],
  );
}

/** The parameter of the `then` that is given what `call` promises. */
function promisedTo(ts: TypeScript, call: Invocation): ts.Node | undefined {
  const access = withWrappers(ts, call).parent;
  const callback =
    isAccess(ts, access) && memberNameOf(ts, access) === "then" ? callOf(ts, access)?.arguments[0] : undefined;
  return callback && isInlineFunction(ts, callback) ? callback.parameters[0] : undefined;
}

/** The field that `call` gives its result to with `push` or `add`, if that is the owner's own, and only it can empty it. */
function collectionTaking(
  context: ProgramContext,
  owner: Pick<Lifetime, "homes" | "scope">,
  call: Invocation,
): ts.Node | undefined {
  const { ts } = context;
  const { parent } = withWrappers(ts, call);
  const isAdding = ts.isCallExpression(parent) && ["push", "add"].includes(lastNameOf(ts, calleeOf(ts, parent)) ?? "");
  const field = isAdding ? receiverOf(ts, parent) : undefined;
  const place = field && placeAt(ts, field);
  if (!field || place?.root !== "this" || place.path.length !== 1) return undefined;
  const isEmpty = (it: ts.Expression): boolean =>
    ts.isArrayLiteralExpression(it) || (ts.isNewExpression(it) && !it.arguments?.length);
  const values = definitionsOf(context, field);
  const isOnlyUsed = ({ node }: { node: ts.Node }): boolean => {
    const user = withWrappers(ts, node).parent;
    return isAccess(ts, user) || ts.isForOfStatement(user);
  };
  return values.length > 0 && values.every(isEmpty) && readsOf(ts, owner, place).every(isOnlyUsed) ? field : undefined;
}

export function handleOf(
  context: ProgramContext,
  owner: Pick<Lifetime, "homes" | "scope">,
  call: Invocation,
  entry: StopEntry,
): Handle {
  const { ts } = context;
  const protocol = protocolToStop(entry);
  const trackedAt = (node: ts.Node): Tracked => ({ context, flow: flowAround(context, node), protocol });
  const collection = collectionTaking(context, owner, call);
  if (collection) return { holder: collection, stops: [], isHandedOn: false };
  const handle: Handle = { holder: undefined, stops: [], isHandedOn: false };
  const seen = new Set<ts.Node>();
  const pending = [
    { node: promisedTo(ts, call) ?? call, effect: firstEffectOf(trackedAt(call), promisedTo(ts, call) ?? call, []) },
  ];
  for (const { node, effect } of pending) {
    // A function that stops its argument only now and then, as when its store is already disposed, else keeps it.
    if (effect.is === "released" && (node === call || (!effect.call && isArgument(ts, node)))) handle.isHandedOn = true;
    else if (effect.is === "released") handle.stops.push(node);
    // What borrows a handle may as well keep it: there is little else to do with one.
    else if (effect.is === "borrowed")
      handle.isHandedOn ||= !!effect.loan?.argument && !isLibCall(context, effect.loan.call);
    else if (effect.is === "moved" || effect.is === "stored") {
      const holder = effect.is === "moved" ? effect.to.root !== "this" && effect.to.root.name : effect.into;
      const named =
        holder &&
        (ts.isPropertyDeclaration(holder.parent) && ts.isMemberName(holder)
          ? { root: "this" as const, path: [holder.text] }
          : placeAt(ts, holder));
      const place =
        effect.is === "moved" ? effect.to : named && { root: named.root, path: [...named.path, ...effect.path] };
      const isOutside =
        !place || (place.root !== "this" && (!contains(owner.scope, place.root.name) || !isMadeHere(ts, place)));
      handle.holder ??= holder || undefined;
      handle.isHandedOn ||= isOutside || (!!holder && isInOtherObject(context, holder));
      for (const read of place && !isOutside ? readsOf(ts, owner, place) : [])
        if (!seen.has(read.node) && !isDependency(ts, read.node)) {
          seen.add(read.node);
          pending.push({ node: read.node, effect: effectOf(trackedAt(read.node), read.node, read.path) });
        }
    } else handle.isHandedOn = true;
  }
  return handle;
}

function isArgument(ts: TypeScript, node: ts.Node): boolean {
  const given = withWrappers(ts, node);
  return ts.isCallExpression(given.parent) && given.parent.expression !== given;
}

/** Whether `holder` is a property of what a field has, which may be a setter that sees to it, and not of a literal. */
function isInOtherObject(context: ProgramContext, holder: ts.Node): boolean {
  const { ts } = context;
  const { root, path = [] } = placeAt(ts, holder) ?? {};
  if (root !== "this" || path.length < 2 || !isAccess(ts, holder)) return false;
  const values = definitionsOf(context, unwrap(ts, holder.expression));
  return (
    values.length === 0 || !values.every((it) => ts.isObjectLiteralExpression(it) || ts.isArrayLiteralExpression(it))
  );
}

function isLibCall(context: ProgramContext, call: Invocation): boolean {
  return isLib(context, declarationCalledBy(context, call) ?? call);
}

/** A property of an object from elsewhere may be read there. One of a literal or a ref is the owner's own. */
function isMadeHere(ts: TypeScript, { root, path }: Place): boolean {
  const declaration = root === "this" ? undefined : root.name.parent;
  if (path.length === 0 || !declaration) return true;
  const value = ts.isVariableDeclaration(declaration) && declaration.initializer && unwrap(ts, declaration.initializer);
  return (
    !!value &&
    (!ts.isCallExpression(value)
      ? !isReference(ts, value)
      : /^(?:use|shallow)?ref$/i.test(lastNameOf(ts, calleeOf(ts, value)) ?? ""))
  );
}

/** Whether `node` stands in the list of what a hook depends on, which only compares it. */
function isDependency(ts: TypeScript, { parent }: ts.Node): boolean {
  const call = parent.parent;
  return (
    ts.isArrayLiteralExpression(parent) && ts.isCallExpression(call) && namesHook(lastNameOf(ts, calleeOf(ts, call)))
  );
}
