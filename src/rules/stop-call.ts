// The call that would stop what outlives its owner.
import type ts from "typescript";
import type { ProgramContext } from "../context";
import type { Outliving } from "../obligations/checks/outlived";
import { protocolToStop } from "../obligations/lifetimes/handles";
import { optionOf, removerOf, type Listener } from "../obligations/lifetimes/listeners";
import type { StopEntry } from "../specs/lifetimes";
import { isCalled } from "../specs/protocols";
import { isReference } from "../syntax/expressions";
import { hasMember } from "../types/members";
import { mayBeNullish, typeAt, withoutNullish } from "../types/shapes";
import { declarationsAt } from "../types/symbols";

export interface StopCall {
  text: string;
  /** What must hold for the call to be made. */
  condition?: string | undefined;
  /** The expressions of the user's that it names. */
  parts: ts.Node[];
}

function removalOf(context: ProgramContext, listener: Listener): StopCall | undefined {
  const { ts } = context;
  const { call, entry, target, event, handler } = listener;
  const given = [event, handler].filter((it) => !!it);
  const parts = target ? [target, ...given] : given;
  if (!parts.every((it) => isReference(ts, it) || ts.isStringLiteralLike(it))) return undefined;
  const receiver = target ? target.getText() + (ts.isOptionalChain(call) ? "?." : ".") : "";
  const remover = removerOf(context, listener) ?? entry.removedBy?.[0] ?? "";
  const texts = [...given.map((it) => it.getText()), ...(optionOf(context, listener, "capture") ? ["true"] : [])];
  return { text: `${receiver}${remover}(${texts.join(", ")})`, parts };
}

function holdsCollection(context: ProgramContext, holder: ts.Node): boolean {
  const type = withoutNullish(typeAt(context, holder));
  return hasMember(type, "forEach") || context.ts.isElementAccessExpression(holder);
}

function stopOfHandle(context: ProgramContext, holder: ts.Node, entry: StopEntry): StopCall | undefined {
  const { ts } = context;
  const protocol = protocolToStop(entry);
  const [[method], [stopper]] = [protocol.methods, protocol.functions];
  const isField = ts.isPropertyDeclaration(holder.parent);
  const [name, parts] = isField ? [`this.${holder.getText()}`, []] : [holder.getText(), [holder]];
  const [declared] = declarationsAt(context, holder);
  const mayBeMissing = mayBeNullish(context, (declared && ts.getNameOfDeclaration(declared)) ?? holder);
  // Only the functions of timers are sure to be globals.
  if (stopper !== undefined)
    return /^clear(?:Interval|Timeout|Immediate)$/.test(stopper)
      ? { text: `${stopper}(${name})`, condition: mayBeMissing ? name : undefined, parts }
      : undefined;
  if (method !== undefined) return { text: `${name}${mayBeMissing ? "?." : "."}${method}()`, parts };
  return isCalled(protocol) ? { text: `${name}${mayBeMissing ? "?." : ""}()`, parts } : undefined;
}

/** Nothing where what was started has no name to be stopped by. */
export function stopCallOf(context: ProgramContext, { listener, holder, entry }: Outliving): StopCall | undefined {
  if (listener) return removalOf(context, listener);
  return holder && !holdsCollection(context, holder) ? stopOfHandle(context, holder, entry) : undefined;
}
