// What an owner starts, and its tear-down does not stop.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { entryCalledBy, lifetimeEntriesIn, mayName } from "../../specs/lifetimes";
import { calleeOf, isPlainAssignment, lastNameOf, type Invocation } from "../../syntax/expressions";
import { placeAt, splitReference } from "../../syntax/places";
import type { TypeScript } from "../../syntax/typescript";
import { contains, ownerOf, someBelow } from "../../syntax/walk";
import type { Lifetimes } from "../lifetimes/find";
import { hooksIn } from "../lifetimes/functions";
import { mayRegister, registrationAt } from "../lifetimes/handles";
import type { Lifetime } from "../lifetimes/lifetime";
import { listenerAddedBy } from "../lifetimes/listeners";
import type { Outliving } from "./outlived";
import { outlivingHandle } from "./outliving-handles";
import { outlivingListener } from "./outliving-listeners";

/** Whether it stands behind a test of a variable that outlives the owner, or of a ref, and so may run only once. */
function isBehindOnceFlag(ts: TypeScript, { scope }: Lifetime, call: ts.Node): boolean {
  const isFlagged = (it: ts.Node): boolean => {
    const root =
      isPlainAssignment(ts, it) && it.right.kind === ts.SyntaxKind.TrueKeyword
        ? splitReference(ts, it.left).first
        : undefined;
    const place = root && placeAt(ts, root);
    return !!root && (!place || (place.root !== "this" && !contains(scope, place.root.name)));
  };
  return someBelow(ts, ownerOf(ts, call), isFlagged);
}

/** The calls of a file that may start something, by their names and shapes alone. */
export function mayStartSomething(context: ProgramContext, call: Invocation): boolean {
  const { ts } = context;
  const name = lastNameOf(ts, calleeOf(ts, call)) ?? "";
  const { mustStop } = lifetimeEntriesIn(context);
  return (
    mayName(mustStop, ts.isNewExpression(call) ? `new ${name}` : name) || (mustStop.length > 0 && mayRegister(ts, call))
  );
}

export function outlivingAt(context: ProgramContext, lifetimes: Lifetimes, call: Invocation): Outliving | undefined {
  const { ts } = context;
  const lifetime = lifetimes(call);
  if (
    !lifetime ||
    (lifetime.isLasting && ts.isClassLike(lifetime.scope) && !lifetime.tearDown) ||
    hooksIn(context, call.getSourceFile())?.some((it) => it.call === call)
  )
    return undefined;
  const named = entryCalledBy(context, lifetimeEntriesIn(context).mustStop, call);
  const listener = named && listenerAddedBy(context, call, named);
  const entry =
    listener || (named && !named.removedBy)
      ? named
      : mayRegister(ts, call)
        ? registrationAt(context, call, lifetime)
        : undefined;
  const found =
    entry &&
    (listener ? outlivingListener(context, lifetime, listener) : outlivingHandle(context, lifetime, call, entry));
  // What a tear-down starts is meant to come after it.
  if (!found || (lifetime.tearDown && contains(lifetime.tearDown, call) && lifetime.tearDown !== call))
    return undefined;
  if (found.isMeantToEnd) return found;
  if (lifetime.isLasting && ts.isClassLike(lifetime.scope)) return undefined;
  return { ...found, isMinor: found.isMinor || lifetime.isLasting || isBehindOnceFlag(ts, lifetime, call) };
}
