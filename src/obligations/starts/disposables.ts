// With no mark at all, what can be disposed of says that it should be.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { flowAround } from "../../flow/graph";
import { DISPOSABLE } from "../../presets/list";
import { LENIENT } from "../../presets/preset";
import { CLOSERS, logs, looksUp, makes } from "../../specs/guesses";
import { MAY_DISCARD } from "../../specs/mark";
import { isOwn } from "../../specs/origins";
import { hasOwnDisposers } from "../../specs/owed-types";
import { declaredResultOf, owedValueOf, verdictOnType, type Marked, type OwedValue } from "../../specs/owed-values";
import { ANY_NAME, compileProtocol } from "../../specs/protocols";
import { bodyCalledBy } from "../../summaries/bodies";
import { noteRead, summary } from "../../summaries/engine";
import { isUsing } from "../../syntax/declarations";
import {
  calleeOf,
  isAccess,
  isReference,
  isSelf,
  lastNameOf,
  memberNameOf,
  nameOf,
  type Invocation,
} from "../../syntax/expressions";
import { containerOf, nameLocationOf, subjectOf } from "../../syntax/holders";
import { nodesOf } from "../../syntax/nodes";
import { splitReference } from "../../syntax/places";
import { findOwn, findOwnSelves, walk, within } from "../../syntax/walk";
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
    // The methods of a literal reach the same things by the names of variables.
    const isInLiteral = ts.isObjectLiteralExpression(disposer.parent) && ts.isIdentifier(first);
    const isAlias =
      (ts.isPropertyAssignment(disposer) || ts.isPropertyDeclaration(disposer)) && node === disposer.initializer;
    if (!isAlias && !ts.isCallExpression(node)) return true;
    if (isSelf(ts, first)) calls.push(path.join("."));
    else if (isInLiteral) calls.push([first.text, ...path].join("."));
    return true;
  });
  return calls;
}

/** The members that make the very calls which a dispose method makes. In a literal, one shared callee is enough. */
function twinsOf(context: ProgramContext, disposer: ts.Node, calls: string[]): string[] {
  const { ts } = context;
  const { parent } = disposer;
  const workOf = (member: ts.Node): string =>
    within(nodesOf(ts, member.getSourceFile()).invocations, member)
      .map((it) => it.getText())
      .join();
  const work = workOf(disposer);
  const isSame = (it: ts.Node): boolean => work !== "" && workOf(it) === work;
  const sharesCall = (it: ts.Node): boolean =>
    finishingCallsIn(context, it).some((call) => calls.includes(call) && !logs(call.split(".").at(-1)));
  const twins: readonly ts.Node[] = ts.isObjectLiteralExpression(parent)
    ? parent.properties.filter((it) => isSame(it) || sharesCall(it))
    : ts.isClassLike(parent)
      ? parent.members.filter(isSame)
      : [];
  return twins.flatMap((it) => nameOf(ts, it) ?? []);
}

const markedByDisposer = summary<ts.Node, Marked | undefined, ts.Type>({
  summarize(context, _, type) {
    const { ts } = context;
    const disposers = DISPOSERS.flatMap((name) => declarationsOfMember(type, name));
    const [disposer] = disposers;
    // Iterators and timers are disposable too, and none needs it.
    if (!disposer || isLib(context, disposer) || hasMember(type, "next") || hasMember(type, "unref")) return undefined;
    const kind = ts.isObjectLiteralExpression(disposer.parent) ? "its" : "its class's";
    const source = isOwn(context, disposer) ? `${kind} dispose method` : 'the "disposable" preset';
    const calls = disposers.flatMap((it) => finishingCallsIn(context, it));
    const names = new Set([...CLOSERS, ...calls, ...twinsOf(context, disposer, calls)]);
    const handsOn = [...names].filter((name) => hasMember(type, name.split(".")[0] ?? ""));
    const [subject, place] = [subjectOf(ts, disposer.parent), nameLocationOf(disposer)];
    const mark = { subject, by: source, reason: undefined, place, inferredFrom: source };
    return { mark, protocol: compileProtocol({ ...LENIENT, handsOn, afterwards: [ANY_NAME] }) };
  },
  assumed: undefined,
  merge: () => undefined,
});

/** What the dispose method of `type` says. */
export function markedAsDisposable(context: ProgramContext, type: ts.Type): Marked | undefined {
  const [declaration] = declarationsOfType(context, type);
  return declaration && verdictOnType(context, type) !== MAY_DISCARD
    ? markedByDisposer(context, declaration, type)
    : undefined;
}

/** Whether a constructor gives its object to something else, which may then dispose of it. */
function registersItself(context: ProgramContext, call: Invocation): boolean {
  const { ts } = context;
  const body = bodyCalledBy(context, call);
  const isGiven = (self: ts.Node): boolean => self.kind === ts.SyntaxKind.ThisKeyword && !isAccess(ts, self.parent);
  return typeof body === "object" && findOwnSelves(ts, body.owner).some(isGiven);
}

/** Whether all that its dispose method does is finish arguments of `call` that the caller has borrowed, or finishes itself. */
function isOnlyView(context: ProgramContext, call: ts.NewExpression, type: ts.Type): boolean {
  const { ts } = context;
  const flow = flowAround(context, call);
  const body = bodyCalledBy(context, call);
  const [disposer] = DISPOSERS.flatMap((name) => declarationsOfMember(type, name));
  const calls = disposer ? finishingCallsIn(context, disposer) : [];
  const made =
    disposer && ts.isMethodDeclaration(disposer) && disposer.body
      ? findOwn(ts, disposer.body, ts.isExpressionStatement)
      : [];
  if (typeof body !== "object" || calls.length === 0 || made.length > calls.length) return false;
  const isSeenTo = (argument: ts.Expression, method: string): boolean => {
    const variable = flow.localAt(argument);
    const isCalled = (it: ts.Node): boolean =>
      isAccess(ts, it.parent) && [method, ...CLOSERS].includes(memberNameOf(ts, it.parent) ?? "");
    if (!variable || ts.isParameter(variable.name.parent)) return isReference(ts, argument);
    return isUsing(ts, variable.name.parent.parent) || flow.scopes.referencesTo(variable).some(isCalled);
  };
  return calls.every((chain) => {
    const [field, method] = chain.replace(/^[#_]/, "").split(".");
    const argument =
      call.arguments?.[body.owner.parameters.findIndex((it) => nameOf(ts, it)?.replace(/^_/, "") === field)];
    return !!argument && method !== undefined && isSeenTo(argument, method);
  });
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
      ? ts.isNewExpression(call) &&
        (coversPackages || DISPOSERS.some(isOwnDisposer)) &&
        !isOnlyView(context, call, type) &&
        !registersItself(context, call)
      : coversPackages && isMadeByPackage(context, call);
  return found && isMade() ? owedValueOf(context, result, found) : undefined;
}
