// Whether a stream surely goes on for longer than the owner that subscribes to it.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import type { StreamSpecifier } from "../../options/specifier";
import { entryAt, lifetimeEntriesIn } from "../../specs/lifetimes";
import { entryNaming } from "../../specs/specifiers";
import { codeOfMember } from "../../summaries/bodies";
import { namesIn } from "../../summaries/reach";
import { returnedBy } from "../../syntax/discards";
import {
  calleeOf,
  hasModifier,
  isAccess,
  isReference,
  isSelf,
  lastNameOf,
  memberNameOf,
  nameOf,
  receiverOf,
  unwrap,
} from "../../syntax/expressions";
import { firstDefined } from "../../syntax/memo";
import { placeAt } from "../../syntax/places";
import { valueOfConstant } from "../../syntax/scopes";
import { someBelow, within } from "../../syntax/walk";
import { declarationsOfType, typeAt, withoutNullish } from "../../types/shapes";
import { decoratorsOf, settingOf } from "./classes";
import type { Lifetime } from "./lifetime";
import { globalNameOf, targetOf, type Target } from "./targets";

export interface Endless {
  /** What the stream comes from. */
  target: Exclude<Target, "own">;
  /** The name of the service or variable that has it. */
  source?: string | undefined;
  /** A notifier that was to end it, and never fires. */
  notifier?: ts.Expression | undefined;
}

/** Through more fields and getters than this, nothing is said. */
const MAX_DEPTH = 6;

function roleAt(context: ProgramContext, reference: ts.Expression): StreamSpecifier["is"] | undefined {
  return entryAt(context, lifetimeEntriesIn(context).streams, reference)?.is;
}

function isSubject(context: ProgramContext, node: ts.Node): boolean {
  const { streams } = lifetimeEntriesIn(context);
  const declarations = declarationsOfType(context, withoutNullish(typeAt(context, node)));
  return declarations.some((it) => entryNaming(context, streams, it)?.is === "subject");
}

/** The one expression that a field or a getter of the project gives. */
function definitionOf(context: ProgramContext, reference: ts.Expression): ts.Expression | undefined {
  const { ts } = context;
  const code = isAccess(ts, reference) ? codeOfMember(context, reference) : undefined;
  if (!code)
    return ts.isIdentifier(reference) && valueOfConstant(ts, reference) !== reference
      ? valueOfConstant(ts, reference)
      : undefined;
  const [only, another] = ts.isGetAccessor(code)
    ? returnedBy(ts, code)
    : ts.isPropertyDeclaration(code)
      ? [code.initializer]
      : [];
  return another ? undefined : only;
}

/** Whether `notifier` is a subject of the owner's own, on which nothing ever calls `next`. */
function neverFires(context: ProgramContext, { homes, scope }: Lifetime, notifier: ts.Expression): boolean {
  const { ts } = context;
  const { root, path: [name = "", deeper] = [] } = placeAt(ts, notifier) ?? {};
  const made = root === "this" && deeper === undefined ? definitionOf(context, notifier) : undefined;
  if (!made || !ts.isNewExpression(made) || made.arguments?.length || !isSubject(context, made)) return false;
  const isIdle = ({ parent }: ts.Node): boolean => {
    if (ts.isPropertyDeclaration(parent)) return true;
    const outer = parent.parent;
    if (ts.isCallExpression(outer)) return roleAt(context, calleeOf(ts, outer)) === "until";
    return isAccess(ts, outer) && ["complete", "unsubscribe"].includes(memberNameOf(ts, outer) ?? "");
  };
  const isBase = hasModifier(ts, scope, ts.SyntaxKind.AbstractKeyword);
  return (
    !isBase && homes.every((home) => within(namesIn(ts, home.getSourceFile()).get(name) ?? [], home).every(isIdle))
  );
}

/** The stream that a call of `pipe` or its kin passes on whole, with a notifier that was meant to end it. */
function passedOnBy(
  context: ProgramContext,
  lifetime: Lifetime,
  call: ts.CallExpression,
): { notifier?: ts.Expression | undefined } | undefined {
  const { ts } = context;
  if (roleAt(context, calleeOf(ts, call)) !== "passes") return undefined;
  let notifier: ts.Expression | undefined;
  for (const operator of call.arguments) {
    const role = ts.isCallExpression(operator) ? roleAt(context, calleeOf(ts, operator)) : undefined;
    const [given] = ts.isCallExpression(operator) && role === "until" ? operator.arguments : [];
    if (given && neverFires(context, lifetime, given)) notifier = given;
    else if (role !== "passes") return undefined;
  }
  return { notifier };
}

/** Whether the stream that a service has in `reference` is a subject, or made from one. */
function neverEnds(context: ProgramContext, lifetime: Lifetime, reference: ts.Expression, depth: number): boolean {
  const { ts } = context;
  const node = unwrap(ts, reference);
  if (depth > MAX_DEPTH) return false;
  if (ts.isCallExpression(node)) {
    const receiver = receiverOf(ts, node);
    if (roleAt(context, calleeOf(ts, node)) === "endless") return true;
    const passed = receiver && passedOnBy(context, lifetime, node);
    return !!passed && !passed.notifier && neverEnds(context, lifetime, receiver, depth + 1);
  }
  const definition = definitionOf(context, node);
  return (
    isSubject(context, node) ||
    roleAt(context, node) === "endless" ||
    (!!definition && neverEnds(context, lifetime, definition, depth + 1))
  );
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
  const isComponent = declarations.some((it) =>
    decoratorsOf(ts, it).some((decorator) => settingOf(ts, decorator, "selector")),
  );
  return (
    isComponent || lists.some((list) => someBelow(ts, list, (it) => ts.isIdentifier(it) && names.includes(it.text)))
  );
}

function endlessIn(context: ProgramContext, lifetime: Lifetime, holder: ts.Expression): Endless | undefined {
  const { ts } = context;
  const target = targetOf(context, lifetime, holder);
  let service = holder;
  while (isAccess(ts, service) && !isSelf(ts, service.expression)) service = unwrap(ts, service.expression);
  return target === "own" || isOwnProvider(context, lifetime, service)
    ? undefined
    : { target, source: lastNameOf(ts, service) };
}

export function endlessStreamAt(
  context: ProgramContext,
  lifetime: Lifetime,
  stream: ts.Expression,
  depth = 0,
): Endless | undefined {
  const { ts } = context;
  const node = unwrap(ts, stream);
  const inner = (it: ts.Expression): Endless | undefined => endlessStreamAt(context, lifetime, it, depth + 1);
  if (depth > MAX_DEPTH) return undefined;
  if (!ts.isCallExpression(node)) {
    const outside = isReference(ts, node) ? endlessIn(context, lifetime, node) : undefined;
    if (outside) return neverEnds(context, lifetime, node, depth) ? outside : undefined;
    const definition =
      (placeAt(ts, node)?.path.length ?? 2) <=
        Number(!ts.isIdentifier(node) && isAccess(ts, node) && isSelf(ts, node.expression)) &&
      definitionOf(context, node);
    return definition ? inner(definition) : undefined;
  }
  const [receiver, [first]] = [receiverOf(ts, node), node.arguments];
  switch (roleAt(context, calleeOf(ts, node))) {
    case "endless":
      return receiver ? endlessIn(context, lifetime, receiver) : { target: "global" };
    case "listens":
      return first && globalNameOf(ts, first) !== undefined ? { target: "global" } : undefined;
    case "combines":
      return firstDefined(first && ts.isArrayLiteralExpression(first) ? first.elements : node.arguments, inner);
    default: {
      const passed = receiver && passedOnBy(context, lifetime, node);
      const source = passed && inner(receiver);
      return source && { ...source, notifier: passed.notifier ?? source.notifier };
    }
  }
}
