// With no mark at all, what can be disposed of says that it should be.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { splitReference } from "../../flow/places";
import { DISPOSABLE } from "../../presets/list";
import { LENIENT } from "../../presets/preset";
import { CLOSERS, looksUp, makes } from "../../specs/guesses";
import { isOwn } from "../../specs/origins";
import { hasOwnDisposers } from "../../specs/owed-types";
import { declaredResultOf, owedValueOf, type Marked, type OwedValue } from "../../specs/owed-values";
import { ANY_NAME, compileProtocol } from "../../specs/protocols";
import { bodyCalledBy } from "../../summaries/bodies";
import { noteRead, summary } from "../../summaries/engine";
import { calleeOf, isAccess, isSelf, lastNameOf, type Invocation } from "../../syntax/expressions";
import { containerOf, namePlaceOf, subjectOf } from "../../syntax/holders";
import { findOwnSelves, walk } from "../../syntax/walk";
import { declarationCalledBy, givesTypeParameter, isLib } from "../../types/calls";
import { declarationsOfMember, DISPOSERS, hasMember } from "../../types/members";
import { declarationsOfType, promisedBy, withoutNullish } from "../../types/shapes";

/** The calls in a dispose method that a user of its object could make as well: `remove`, or `inner.close`. */
function finishingCallsIn(context: ProgramContext, disposer: ts.Node): string[] {
  const { ts } = context;
  noteRead(disposer.getSourceFile().fileName);
  const calls: string[] = [];
  walk(ts, disposer, (node) => {
    const { first, path } = splitReference(ts, ts.isCallExpression(node) ? node.expression : node);
    if (ts.isCallExpression(node) && isSelf(ts, first) && path.length === 1) calls.push(...path);
    return true;
  });
  return calls;
}

const markedByDisposer = summary<ts.Node, Marked | undefined, ts.Type>({
  summarize(context, _, type) {
    const { ts } = context;
    const disposers = DISPOSERS.flatMap((name) => declarationsOfMember(type, name));
    const [disposer] = disposers;
    // Iterators and timers are disposable too, and none needs it.
    if (!disposer || isLib(context, disposer) || hasMember(type, "next") || hasMember(type, "unref")) return undefined;
    const source = isOwn(context, disposer) ? "its class's dispose method" : 'the "disposable" preset';
    const names = new Set([...CLOSERS, ...disposers.flatMap((it) => finishingCallsIn(context, it))]);
    const handsOn = [...names].filter((name) => hasMember(type, name.split(".")[0] ?? ""));
    const [subject, place] = [subjectOf(ts, disposer.parent), namePlaceOf(disposer)];
    const mark = { subject, by: source, reason: undefined, place, inferredFrom: source };
    return { mark, protocol: compileProtocol({ ...LENIENT, handsOn, afterwards: [ANY_NAME] }) };
  },
  assumed: undefined,
  merge: () => undefined,
});

/** What the dispose method of `type` says. */
export function markedAsDisposable(context: ProgramContext, type: ts.Type): Marked | undefined {
  const [declaration] = declarationsOfType(context, type);
  return declaration && markedByDisposer(context, declaration, type);
}

/** Whether a constructor gives its object to something else, which may then dispose of it. */
function registersItself(context: ProgramContext, call: Invocation): boolean {
  const { ts } = context;
  const body = bodyCalledBy(context, call);
  const isGiven = (self: ts.Node): boolean => self.kind === ts.SyntaxKind.ThisKeyword && !isAccess(ts, self.parent);
  return typeof body === "object" && findOwnSelves(ts, body.owner).some(isGiven);
}

/** Whether the value of a package's function or class is new, as far as its name tells. */
function isMadeByPackage(context: ProgramContext, call: Invocation): boolean {
  const { ts } = context;
  const declaration = declarationCalledBy(context, call);
  const name = lastNameOf(ts, calleeOf(ts, call));
  if (ts.isNewExpression(call)) return true;
  if (!declaration || isOwn(context, declaration) || givesTypeParameter(context, call)) return false;
  return containerOf(ts, declaration) ? makes(name) : !looksUp(name);
}

/** The disposable value that `call` makes: of the project's own class, or under the `disposable` preset of a package's. */
export function disposableMadeBy(context: ProgramContext, call: Invocation): OwedValue | undefined {
  const { ts } = context;
  const coversPackages = context.options.presets.includes(DISPOSABLE);
  const result =
    (coversPackages || (ts.isNewExpression(call) && hasOwnDisposers(context))) && declaredResultOf(context, call);
  if (!result) return undefined;
  const type = withoutNullish(promisedBy(context, result) ?? result);
  const found = markedAsDisposable(context, type);
  const isOwnDisposer = (name: string): boolean => declarationsOfMember(type, name).some((it) => isOwn(context, it));
  const isMade = (): boolean =>
    declarationsOfType(context, type).some((it) => isOwn(context, it))
      ? ts.isNewExpression(call) && (coversPackages || DISPOSERS.some(isOwnDisposer)) && !registersItself(context, call)
      : coversPackages && isMadeByPackage(context, call);
  return found && isMade() ? owedValueOf(context, result, found) : undefined;
}
