// The owners that are classes, or objects of methods that a framework is given.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { isShell, speaksOfTheEnd } from "../../specs/guesses";
import { entryAt, entryCalledBy, isComponentFile, lifetimeEntriesIn, type LifetimeEntry } from "../../specs/lifetimes";
import { byLastNameOf, entryNaming } from "../../specs/specifiers";
import { baseOf, lineageOf, methodIn, tearDownsOf, writtenNameOfMember } from "../../summaries/classes";
import { namesIn, reachOf } from "../../summaries/reach";
import { argumentsOf, calleeOf, isInlineFunction, nameOf } from "../../syntax/expressions";
import { subjectOf } from "../../syntax/holders";
import { lazy } from "../../syntax/memo";
import { nodesOf } from "../../syntax/nodes";
import { splitReference } from "../../syntax/places";
import type { TypeScript } from "../../syntax/typescript";
import { childrenOf, contains, within } from "../../syntax/walk";
import { endsLife, tearDownsHookedIn } from "./functions";
import type { Lifetime } from "./lifetime";

export function decoratorsOf(ts: TypeScript, owner: ts.Node): ts.Expression[] {
  return childrenOf(ts, owner)
    .filter(ts.isDecorator)
    .map(({ expression }) => expression);
}

/** The entry that makes a class a framework's component: by a decorator, or by what it or a base class extends. */
function componentEntryOf(
  context: ProgramContext,
  classes: readonly ts.ClassLikeDeclaration[],
): LifetimeEntry | undefined {
  const { ts } = context;
  const { lifetimes } = lifetimeEntriesIn(context);
  const decorators = classes
    .slice(0, 1)
    .flatMap((it) => decoratorsOf(ts, it))
    .map((it) => (ts.isCallExpression(it) ? it.expression : it));
  const bases = classes.flatMap((it) => baseOf(ts, it) ?? []);
  const own = classes
    .slice(0, 1)
    .map((it) => entryNaming(context, lifetimes, it))
    .filter((it) => it?.tag);
  return [...own, ...[...decorators, ...bases].map((it) => entryAt(context, lifetimes, it))].find(
    (it) => it?.tearDownMethods,
  );
}

/** The functions that a class leaves for its end: `toDisposable(() => …)`, `{ dispose() {…} }`, `this.subscription.add(() => …)`. */
function tearDownsLeftIn(ts: TypeScript, home: ts.Node): ts.Node[] {
  const file = home.getSourceFile();
  const given = within(nodesOf(ts, file).invocations, home).flatMap((call) => {
    const { first, path } = splitReference(ts, calleeOf(ts, call));
    const names = [ts.isIdentifier(first) ? first.text : "", ...path];
    const isForTheEnd = names.some(speaksOfTheEnd) || names.at(-1) === "add";
    return isForTheEnd && argumentsOf(ts, call).length === 1
      ? argumentsOf(ts, call).filter((it) => isInlineFunction(ts, it))
      : [];
  });
  const members = within(namesIn(ts, file).get("dispose") ?? [], home).map(({ parent }) => parent);
  return [...given, ...members.filter((it) => ts.isObjectLiteralExpression(it.parent))];
}

export function lifetimeOfClass(context: ProgramContext, scope: ts.ClassLikeDeclaration): Lifetime | undefined {
  const { ts } = context;
  const homes = lineageOf(context, scope);
  const entry = componentEntryOf(context, homes);
  const methods = homes.flatMap((it) => {
    const named = it.members.filter((member) => entry?.tearDownMethods?.includes(writtenNameOfMember(ts, member)));
    const hooks = named.flatMap((member) => ({
      name: writtenNameOfMember(ts, member),
      method: methodIn(ts, member) ?? member,
    }));
    return [...hooks, ...(tearDownsOf(context, it) ?? [])];
  });
  const first = methods.find(({ name, method }) => endsLife(context, name, method, homes));
  const name = entry?.tearDownMethods?.[0] ?? first?.name;
  if (name === undefined) return undefined;
  const classOf = ({ method }: { method: ts.Node }): ts.Node | undefined => ts.findAncestor(method, ts.isClassLike);
  const roots = (): ts.Node[] => [
    // A tear-down that is overridden runs only if the one that overrides it calls it.
    ...methods
      .filter((it) => classOf(it) === classOf(methods.find(({ name }) => name === it.name) ?? it))
      .map(({ method }) => method),
    ...homes.flatMap((it) => [...tearDownsHookedIn(context, it), ...tearDownsLeftIn(ts, it)]),
  ];
  return {
    kind: entry && !entry.tag ? "component" : "object",
    scope,
    tearDown: methods.find(
      (it) => it.name === name && contains(scope, it.method) && it.method.getSourceFile() === scope.getSourceFile(),
    )?.method,
    tearDownName: `'${name}'`,
    homes,
    reach: lazy(() => reachOf(context, roots(), homes)),
    isLasting: isShell(nameOf(ts, scope)) || decoratorsOf(ts, scope).some((it) => isProvidedForAll(ts, it)),
  };
}

/** The value of a key in the object that a decorator is given. */
export function settingOf(ts: TypeScript, decorator: ts.Expression, key: string): ts.Expression | undefined {
  const [settings] = ts.isCallExpression(decorator) ? decorator.arguments : [];
  const property =
    settings && ts.isObjectLiteralExpression(settings)
      ? settings.properties.find((it) => nameOf(ts, it) === key)
      : undefined;
  return property && ts.isPropertyAssignment(property) ? property.initializer : undefined;
}

/** A service that is made once for the whole application, or the component at its root. */
function isProvidedForAll(ts: TypeScript, decorator: ts.Expression): boolean {
  const selector = settingOf(ts, decorator, "selector");
  return (
    !!settingOf(ts, decorator, "providedIn") ||
    (!!selector && ts.isStringLiteralLike(selector) && selector.text.endsWith("-root"))
  );
}

/** The object that `defineComponent` is given, or that a component's file exports. */
export function lifetimeOfOptions(context: ProgramContext, scope: ts.ObjectLiteralExpression): Lifetime | undefined {
  const { ts } = context;
  const { parent } = scope;
  const { lifetimes } = lifetimeEntriesIn(context);
  const call = ts.isCallExpression(parent) ? parent : undefined;
  const isExported = ts.isExportAssignment((call ?? scope).parent) && isComponentFile(scope.getSourceFile());
  const entry =
    (call && entryCalledBy(context, lifetimes, call)) ??
    (isExported ? byLastNameOf(lifetimes).get("defineComponent")?.[0]?.entry : undefined);
  const names = entry?.tearDownMethods ?? [];
  if (names.length === 0) return undefined;
  const methods = scope.properties.filter((it) => names.includes(nameOf(ts, it) ?? ""));
  return {
    kind: "component",
    scope,
    tearDown: methods[0],
    tearDownName: `'${(methods[0] && nameOf(ts, methods[0])) ?? names[0] ?? ""}'`,
    homes: [scope],
    reach: lazy(() => reachOf(context, [...methods, ...tearDownsHookedIn(context, scope)], [scope])),
    isLasting: isShell(subjectOf(ts, scope.getSourceFile()).replace(/\..*/, "")),
  };
}
