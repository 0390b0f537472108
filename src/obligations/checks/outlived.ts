// What the checks of listeners and of handles have in common.
import type ts from "typescript";
import type { StopEntry } from "../../specs/lifetimes";
import type { Reach } from "../../summaries/reach";
import { argumentsOf, calleeOf, lastNameOf, receiverOf, type Invocation } from "../../syntax/expressions";
import { splitReference } from "../../syntax/places";
import type { TypeScript } from "../../syntax/typescript";
import { contains } from "../../syntax/walk";
import type { Lifetime } from "../lifetimes/lifetime";
import type { Listener } from "../lifetimes/listeners";

export interface Outliving {
  call: Invocation;
  entry: StopEntry;
  lifetime: Lifetime;
  /** Whether it is true but often harmless, and so only for the `strict` preset. */
  isMinor: boolean;
  /** Whether the tear-down stops another like it, which shows that even an application's root is meant to. */
  isMeantToEnd?: boolean;
  listener?: Listener;
  /** Where its handle is kept. */
  holder?: ts.Node | undefined;
  /** A notifier that was to end it, and never fires. */
  notifier?: ts.Expression | undefined;
}

/** Whether the tear-down calls a method of `name` that may end what was started on it. */
export function isEndedThrough(
  ts: TypeScript,
  { calls }: Reach,
  name: string | undefined,
  except: readonly string[] = [],
): boolean {
  return calls.some((call) => {
    const involved = [receiverOf(ts, call), ...argumentsOf(ts, call)];
    const mentions = (it: ts.Expression | undefined): boolean => {
      const { first, path } = splitReference(ts, it ?? call);
      return name !== undefined && [ts.isIdentifier(first) && first.text, ...path].includes(name);
    };
    return involved.some(mentions) && !except.includes(lastNameOf(ts, calleeOf(ts, call)) ?? "");
  });
}

/** Whether `later` may run after `first` in one run of the function that both stand in. */
export function mayFollow(ts: TypeScript, first: ts.Node, later: ts.Node): boolean {
  const separates = (it: ts.Node): boolean =>
    ts.isIfStatement(it) &&
    contains(it.thenStatement, first) &&
    !!it.elseStatement &&
    contains(it.elseStatement, later);
  return later.pos >= first.end && !ts.findAncestor(first, separates);
}
