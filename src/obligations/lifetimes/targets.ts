// Whether an object lives longer than the owner that listens to it.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { words } from "../../presets/preset";
import {
  adopts,
  fetchesGiven,
  holdsGiven,
  leadsOutwards,
  looksUp,
  namesHook,
  searchesPage,
  setsUp,
} from "../../specs/guesses";
import { namesIn } from "../../summaries/reach";
import { isInInstanceScript } from "../../syntax/component-modules";
import {
  calleeOf,
  hasModifier,
  isAccess,
  isPlainAssignment,
  isReference,
  isSelf,
  lastNameOf,
  nameOf,
  receiverOf,
  unwrap,
} from "../../syntax/expressions";
import { isProperty } from "../../syntax/holders";
import { placeAt, splitReference } from "../../syntax/places";
import { valueOfConstant, type Binding } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { contains, ownerOf, someBelow, within } from "../../syntax/walk";
import { hasMember } from "../../types/members";
import { typeAt, withoutNullish } from "../../types/shapes";
import type { Lifetime } from "./lifetime";

/** `global` and `shared` last as long as the program. `given` came from outside the owner. `own` ends with it, or is not known. */
export type Target = "global" | "shared" | "given" | "own";

const GLOBALS = words("window document process globalThis self navigator screen visualViewport");

/** The name of the global that `target` is, such as `window` or `document.body`. */
export function globalNameOf(ts: TypeScript, target: ts.Expression | undefined): string | undefined {
  if (!target) return "window";
  const { first, path } = splitReference(ts, valueOfConstant(ts, target));
  if (!ts.isIdentifier(first) || placeAt(ts, first) || !GLOBALS.includes(first.text)) return undefined;
  const names = [first.text, ...path].filter(
    (name, index) => index > 0 || !["window", "globalThis", "self"].includes(name),
  );
  return names.includes("activeElement") ? undefined : names.join(".") || "window";
}

/** What a component's method is given mostly comes from a child in its template, such as a chart, and ends with it. */
function isFromChild(ts: TypeScript, kind: Lifetime["kind"], { parent }: ts.ParameterDeclaration): boolean {
  return kind === "component" && ts.isMethodDeclaration(parent) && ts.isClassLike(parent.parent);
}

/** Whether `target` was given to an async method that sets nothing up, and so may end with that work, as a request does. */
export function isLentForOneCall(ts: TypeScript, target: ts.Expression): boolean {
  const { root } = placeAt(ts, target) ?? {};
  const method = root && root !== "this" ? ts.findAncestor(root.name, ts.isParameter)?.parent : undefined;
  return (
    !!method &&
    ts.isMethodDeclaration(method) &&
    hasModifier(ts, method, ts.SyntaxKind.AsyncKeyword) &&
    !setsUp(nameOf(ts, method))
  );
}

function isMadeByDefault(ts: TypeScript, { initializer }: ts.ParameterDeclaration): boolean {
  return !!initializer && ts.isNewExpression(initializer);
}

/** Whether a class takes what it was given to end with it, as in `this._register(this.parser)`. */
function isAdopted(ts: TypeScript, field: ts.Node): boolean {
  const call = field.parent;
  if (!ts.isCallExpression(call) || call.arguments.length !== 1 || call.arguments[0] !== field) return false;
  return isSelf(ts, receiverOf(ts, call) ?? call) && adopts(lastNameOf(ts, calleeOf(ts, call)));
}

/** Whether a field is filled by a constructor's parameter or by `inject`, and never with something that the class makes. */
function isInjected(context: ProgramContext, { homes, kind }: Lifetime, name: string): boolean {
  const { ts } = context;
  const isFromOutside = (value: ts.Expression): boolean => {
    const place = placeAt(ts, value);
    const parameter = place && place.root !== "this" ? ts.findAncestor(place.root.name, ts.isParameter) : undefined;
    const isParameter = !!parameter && !isFromChild(ts, kind, parameter);
    return isParameter || (ts.isCallExpression(value) && lastNameOf(ts, calleeOf(ts, value)) === "inject");
  };
  const spelt = homes.flatMap((home) => within(namesIn(ts, home.getSourceFile()).get(name) ?? [], home));
  const sources = spelt.flatMap(({ parent }) => {
    if (ts.isParameter(parent)) return isProperty(ts, parent) ? [!isMadeByDefault(ts, parent)] : [];
    if (isAdopted(ts, parent)) return [false];
    if (ts.isPropertyDeclaration(parent)) return parent.initializer ? [isFromOutside(parent.initializer)] : [];
    return isPlainAssignment(ts, parent.parent) && parent.parent.left === parent
      ? [isFromOutside(parent.parent.right)]
      : [];
  });
  return sources.length > 0 && sources.every(Boolean);
}

function targetOfVariable(context: ProgramContext, lifetime: Lifetime, { name }: Binding): Target {
  const { ts } = context;
  const { scope, setUp } = lifetime;
  const declaration = ts.isBindingElement(name.parent) ? ts.walkUpBindingElementsAndPatterns(name.parent) : name.parent;
  if (ts.findAncestor(name, ts.isImportDeclaration)) return "shared";
  if (!contains(scope, name)) return ts.isSourceFile(ownerOf(ts, name)) ? "shared" : "given";
  if (ts.isParameter(declaration) && isFromChild(ts, lifetime.kind, declaration)) return "own";
  if (ts.isParameter(declaration))
    return declaration.parent === scope ||
      (ts.isClassElement(declaration.parent) && declaration.parent.parent === scope)
      ? "given"
      : "own";
  const value = ts.isVariableDeclaration(declaration) && declaration.initializer && unwrap(ts, declaration.initializer);
  if (!value) return "own";
  if (ts.isCallExpression(value) && lookedUpBy(context, lifetime, value) !== "own") return "given";
  if (isReference(ts, value))
    return value.pos > name.pos && value.getText() !== name.text ? targetOf(context, lifetime, value) : "own";
  // A custom hook or a context gives what others share. One that takes a callback, or nothing but a first value, makes it.
  const hook = ts.isCallExpression(value) ? lastNameOf(ts, calleeOf(ts, value)) : undefined;
  const isLookedUp = namesHook(hook) && !["useRef", "useState", "useMemo", "useTemplateRef"].includes(hook ?? "");
  return isLookedUp && !(setUp && contains(setUp, name)) ? "given" : "own";
}

export function isElement(context: ProgramContext, node: ts.Expression): boolean {
  return (
    lastNameOf(context.ts, node) === "nativeElement" || hasMember(withoutNullish(typeAt(context, node)), "nodeType")
  );
}

/** Whether a field has the page's document or window, which Angular injects. */
function hasGlobal(context: ProgramContext, lifetime: Lifetime, field: ts.Expression): boolean {
  const { ts } = context;
  const { root, path: [name = "", deeper] = [] } = placeAt(ts, field) ?? {};
  if (root !== "this" || deeper !== undefined) return false;
  const type = withoutNullish(typeAt(context, field));
  const isPage = hasMember(type, "createElement") || hasMember(type, "innerWidth");
  return isPage && lifetime.kind === "component" && isInjected(context, lifetime, name);
}

/** What a call such as `getSocket()` or `Store.getInstance()` gives lives as long as what it is asked of. */
function lookedUpBy(context: ProgramContext, lifetime: Lifetime, call: ts.CallExpression): Target {
  const { ts } = context;
  const callee = calleeOf(ts, call);
  const name = lastNameOf(ts, callee);
  if (lifetime.kind === "object" || namesHook(name)) return "own";
  if (fetchesGiven(name)) return "given";
  const isAskedOfOwner = placeAt(ts, callee)?.root === "this" && splitReference(ts, callee).path.length === 1;
  const isPlain = looksUp(name) && call.arguments.length === 0 && !isAskedOfOwner && !!placeAt(ts, callee);
  return isPlain && targetOf(context, lifetime, callee) !== "own" ? "given" : "own";
}

/** Whether a search of the page may find what the component itself renders. A template is not read, so it may hold anything. */
function mayFindOwnMarkup(ts: TypeScript, { scope }: Lifetime, search: ts.Expression): boolean {
  if (isInInstanceScript(ts, search) !== undefined) return true;
  const [given] = ts.isCallExpression(search) ? search.arguments : [];
  const selector = given && unwrap(ts, valueOfConstant(ts, given));
  const sought = selector && ts.isStringLiteralLike(selector) ? selector.text.split(/[\s#.>]+/).at(-1) : undefined;
  const isSought = (it: ts.Node): boolean =>
    ts.isStringLiteralLike(it) ? !!sought && it.text.split(/\s+/).includes(sought) : isSameName(it);
  const isSameName = (it: ts.Node): boolean =>
    !!given && ts.isIdentifier(given) && ts.isIdentifier(it) && it.text === given.text;
  const labelsIt = (it: ts.Node): boolean =>
    ts.isJsxAttribute(it) && ["id", "class", "className"].includes(it.name.getText()) && someBelow(ts, it, isSought);
  return someBelow(ts, scope, labelsIt);
}

/** Whether `target` stands around another element, or is searched for on the whole page, and so need not be the owner's. */
function isForeignElement(ts: TypeScript, lifetime: Lifetime, target: ts.Expression): boolean {
  const value = unwrap(ts, valueOfConstant(ts, target));
  const reference = ts.isCallExpression(value) ? calleeOf(ts, value) : value;
  if (!isAccess(ts, reference)) return false;
  const name = lastNameOf(ts, reference);
  const isSearch = searchesPage(name) && globalNameOf(ts, reference.expression) === "document";
  return leadsOutwards(name) || (isSearch && !mayFindOwnMarkup(ts, lifetime, value));
}

export function targetOf(context: ProgramContext, lifetime: Lifetime, target: ts.Expression | undefined): Target {
  const { ts } = context;
  if (!target || globalNameOf(ts, target) !== undefined || hasGlobal(context, lifetime, target)) return "global";
  const value = unwrap(ts, valueOfConstant(ts, target));
  if (ts.isCallExpression(value) && lastNameOf(ts, calleeOf(ts, value)) === "matchMedia") return "global";
  const type = withoutNullish(typeAt(context, target));
  if (hasMember(type, "matches") && hasMember(type, "media") && !hasMember(type, "nodeType")) return "global";
  if (lifetime.setUp && isForeignElement(ts, lifetime, target)) return "given";
  const written = unwrap(ts, target);
  if (ts.isCallExpression(written) && !hasMember(type, "nodeType")) return lookedUpBy(context, lifetime, written);
  const { root, path = [] } = placeAt(ts, target) ?? {};
  // What a ref holds is the owner's own, and an element takes its listeners with it when it goes.
  if (!root || path.includes("current")) return "own";
  if (isElement(context, target) && (lifetime.kind !== "effect" || path.includes("value"))) return "own";
  if (root !== "this") return targetOfVariable(context, lifetime, root);
  return (lifetime.kind === "object" ? path[0] === "props" : holdsGiven(path[0])) ||
    isInjected(context, lifetime, path[0] ?? "")
    ? "given"
    : "own";
}
