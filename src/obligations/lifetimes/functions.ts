// The owners that are functions: an effect, a component or a composable, and a factory.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { flowAround } from "../../flow/graph";
import type { LifetimeSpecifier } from "../../options/specifier";
import { isShell, mayOnlyPause, namesHook, removes, tearsDown, undoes } from "../../specs/guesses";
import { entryCalledBy, isComponentFile, lifetimeEntriesIn, mayName } from "../../specs/lifetimes";
import { entryNaming } from "../../specs/specifiers";
import { tearDownsOf, writtenNameOfMember } from "../../summaries/classes";
import { reachOf } from "../../summaries/reach";
import { isInInstanceScript } from "../../syntax/component-modules";
import { returnedBy } from "../../syntax/discards";
import {
  calleeOf,
  isAsync,
  isInlineFunction,
  isInvocation,
  lastNameOf,
  unwrap,
  withWrappers,
  type Invocation,
} from "../../syntax/expressions";
import { subjectOf } from "../../syntax/holders";
import { append, lazy } from "../../syntax/memo";
import { nodesOf } from "../../syntax/nodes";
import { scopesOf, valueOfConstant } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { childrenOf, contains, findOwn, ownerOf } from "../../syntax/walk";
import { declarationCalledBy } from "../../types/calls";
import { perProgram } from "../../types/checking";
import { isNothing, typeAt } from "../../types/shapes";
import type { Lifetime } from "./lifetime";

interface Hook {
  call: ts.CallExpression;
  entry: LifetimeSpecifier;
}

/** A project's `useIsomorphicLayoutEffect` stands for one of the framework's. */
function hookCalledBy(context: ProgramContext, call: ts.CallExpression): LifetimeSpecifier | undefined {
  const { lifetimes } = lifetimeEntriesIn(context);
  const name = lastNameOf(context.ts, calleeOf(context.ts, call));
  if (mayName(lifetimes, name)) return entryCalledBy(context, lifetimes, call);
  const declaration = namesHook(name) && name?.endsWith("Effect") ? declarationCalledBy(context, call) : undefined;
  return declaration && entryNaming(context, lifetimes, declaration);
}

/** The hooks that a file calls, in source order. */
export const hooksIn = perProgram((context: ProgramContext, file: ts.SourceFile): Hook[] =>
  nodesOf(context.ts, file).invocations.flatMap((call) => {
    const entry = context.ts.isCallExpression(call) && hookCalledBy(context, call);
    return entry ? { call, entry } : [];
  }),
);

const hooksByOwnerIn = perProgram((context: ProgramContext, file: ts.SourceFile) => {
  const byOwner = new Map<ts.Node, Hook[]>();
  for (const hook of hooksIn(context, file) ?? [])
    if (!hook.entry.tearDownMethods) append(byOwner, ownerOf(context.ts, hook.call), hook);
  return byOwner;
});

function hooksCalledIn(context: ProgramContext, owner: ts.Node): Hook[] {
  return hooksByOwnerIn(context, owner.getSourceFile())?.get(owner) ?? [];
}

function setUpOf(ts: TypeScript, { call, entry }: Hook): ts.FunctionLikeDeclaration | undefined {
  const argument = call.arguments[entry.setUp ?? -1];
  const given = argument && unwrap(ts, argument);
  return given && isInlineFunction(ts, given) ? given : undefined;
}

/** What a hook is given, or gets from its set-up, to run at the end. */
function tearDownsOfHook(context: ProgramContext, hook: Hook): ts.Node[] {
  const { ts } = context;
  const { call, entry } = hook;
  const setUp = setUpOf(ts, hook);
  // A set-up that is given by name may return anything that it has in it.
  if (!setUp) return [call.arguments[entry.tearDown ?? -1], call.arguments[entry.setUp ?? -1]].filter((it) => !!it);
  const taker = setUp.parameters[entry.tearDownParameter ?? -1]?.name;
  const variable = taker && flowAround(context, setUp).localAt(taker);
  const given = variable
    ? scopesOf(ts, setUp.getSourceFile())
        .referencesTo(variable)
        .map(({ parent }) => parent)
    : [];
  const returned = entry.returnsTearDown && !isAsync(ts, setUp) ? returnedBy(ts, setUp) : [];
  // In `useEffect(() => start())` the call is the set-up too, so only a function that it gives counts.
  const functions = returned.filter((it) => !isInvocation(ts, it) || !isNothing(context, typeAt(context, it)));
  const beside = call.arguments[entry.tearDown ?? -1] ?? [];
  return [
    ...given,
    ...functions,
    ...[beside].flat(),
    ...hooksCalledIn(context, setUp).flatMap((it) => tearDownsOfHook(context, it)),
  ];
}

/** The tear-downs that hooks anywhere in `scope` are given. */
export function tearDownsHookedIn(context: ProgramContext, scope: ts.Node): ts.Node[] {
  const hooks = hooksIn(context, scope.getSourceFile()) ?? [];
  return hooks.filter(({ call }) => contains(scope, call)).flatMap((hook) => tearDownsOfHook(context, hook));
}

function nameOfOwner(ts: TypeScript, owner: ts.Node): string {
  return ts.isSourceFile(owner) ? subjectOf(ts, owner).replace(/\..*/, "") : subjectOf(ts, owner);
}

/** What else may run when a component ends: what it gives to custom hooks, and what a hook gives to its caller. */
function handedOnBy(context: ProgramContext, scope: ts.Node): ts.Node[] {
  const { ts } = context;
  const known = new Set<ts.Node>(hooksCalledIn(context, scope).map(({ call }) => call));
  const calls = childrenOf(ts, scope).flatMap((it) => findOwn(ts, it, ts.isCallExpression));
  const custom = calls.filter((it) => !known.has(it) && namesHook(lastNameOf(ts, calleeOf(ts, it))));
  const returned =
    ts.isFunctionLike(scope) && "body" in scope && namesHook(nameOfOwner(ts, scope)) ? returnedBy(ts, scope) : [];
  return [...custom.flatMap((it) => [...it.arguments]), ...returned];
}

function lifetimeOfComponent(context: ProgramContext, scope: ts.Node): Lifetime {
  const { ts } = context;
  const hooks = hooksCalledIn(context, scope);
  const unmount = hooks.find(({ entry }) => entry.tearDown !== undefined);
  const homes = [ts.findAncestor(scope, ts.isClassLike) ?? []].flat();
  const roots = (): ts.Node[] => [
    ...tearDownsHookedIn(context, homes[0] ?? scope),
    ...handedOnBy(context, scope),
    ...homes.flatMap((it) => tearDownsOf(context, it) ?? []).map(({ method }) => method),
  ];
  return {
    kind: "component",
    scope,
    tearDown: unmount?.call.arguments[unmount.entry.tearDown ?? -1],
    tearDownName: unmount ? `'${unmount.call.expression.getText()}'` : "a hook that runs when the component ends",
    homes,
    reach: lazy(() => reachOf(context, roots(), homes)),
    isLasting: isShell(nameOfOwner(ts, scope)),
  };
}

const componentAt = perProgram(lifetimeOfComponent);

/** The members of an object that a function returns which end that object's life. */
function tearDownsReturnedBy(ts: TypeScript, factory: ts.FunctionLikeDeclaration): ts.ObjectLiteralElementLike[] {
  return returnedBy(ts, factory).flatMap((value) => {
    const literal = unwrap(ts, valueOfConstant(ts, value));
    return ts.isObjectLiteralExpression(literal)
      ? literal.properties.filter((it) => tearsDown(writtenNameOfMember(ts, it)))
      : [];
  });
}

function lifetimeOfFactory(context: ProgramContext, scope: ts.FunctionLikeDeclaration): Lifetime | undefined {
  const { ts } = context;
  const members = tearDownsReturnedBy(ts, scope);
  const homes = members.map(({ parent }) => parent);
  const tearDown = members.find((it) => endsLife(context, writtenNameOfMember(ts, it), it, homes));
  if (!tearDown) return undefined;
  const reach = lazy(() => reachOf(context, members, homes));
  return {
    kind: "object",
    scope,
    tearDown,
    tearDownName: `'${writtenNameOfMember(ts, tearDown)}'`,
    homes,
    reach,
    isLasting: false,
  };
}

/** Whether a member that is named like a tear-down is one. A `close` or a `stop` must take nothing, and finish something. */
export function endsLife(context: ProgramContext, name: string, member: ts.Node, homes: readonly ts.Node[]): boolean {
  const { ts } = context;
  if (!mayOnlyPause(name)) return true;
  const method = ts.isPropertyAssignment(member) ? member.initializer : member;
  const finishes = (call: Invocation): boolean =>
    [undoes, removes].some((guess) => guess(lastNameOf(ts, calleeOf(ts, call))));
  return (
    !(ts.isFunctionLike(method) && method.parameters.length > 0) &&
    reachOf(context, [member], homes).calls.some(finishes)
  );
}

/** The lifetime that a function, or the script of a component, has of its own. */
export function lifetimeOfFunction(context: ProgramContext, owner: ts.Node): Lifetime | undefined {
  const { ts } = context;
  const given = ts.isSourceFile(owner) ? undefined : withWrappers(ts, owner).parent;
  const outer = given && ts.isCallExpression(given) ? ownerOf(ts, given) : undefined;
  const hook = outer && hooksCalledIn(context, outer).find(({ call }) => call === given);
  const setUp = hook && setUpOf(ts, hook);
  // What the top of a module watches, it watches for as long as the program runs.
  const component =
    setUp === owner && outer && (!ts.isSourceFile(outer) || isComponentFile(outer))
      ? componentAt(context, outer)
      : undefined;
  if (hook && component) {
    const isEffect = !!hook.entry.returnsTearDown || hook.entry.tearDownParameter !== undefined;
    const tearDown = tearDownsOfHook(context, hook).at(-1);
    return isEffect
      ? { ...component, kind: "effect", setUp, tearDown, tearDownName: "the effect's clean-up" }
      : { ...component, setUp };
  }
  if (ts.isSourceFile(owner)) {
    const isComponent =
      isInInstanceScript(ts, owner) ?? (isComponentFile(owner) && hooksCalledIn(context, owner).length > 0);
    return isComponent ? componentAt(context, owner) : undefined;
  }
  const isOwnHook = ({ entry }: Hook): boolean => entry.tearDownParameter === undefined;
  if (!ts.isClassElement(owner) && hooksCalledIn(context, owner).some(isOwnHook)) return componentAt(context, owner);
  return ts.isFunctionLike(owner) && "body" in owner ? lifetimeOfFactory(context, owner) : undefined;
}
