// A timeout that is there to give up on some work, and stays armed when the work is done. Its owner is its race or its promise.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { flowAround } from "../../flow/graph";
import { entryCalledBy, lifetimeEntriesIn, type StopEntry } from "../../specs/lifetimes";
import { namesIn } from "../../summaries/reach";
import { returnedBy } from "../../syntax/discards";
import {
  argumentsOf,
  callOf,
  isAccess,
  isInlineFunction,
  isSelf,
  unwrap,
  withWrappers,
  type Invocation,
} from "../../syntax/expressions";
import { mentionsOfFunction, scopesOf, valueOfConstant } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import { contains, ownerOf, someBelow, within } from "../../syntax/walk";
import { valuesOf } from "../../types/values";
import { handleOf } from "../lifetimes/handles";

export interface Deadline {
  call: Invocation;
  entry: StopEntry;
  /** The race, or the promise, that is settled while it still runs. */
  owner: ts.Node;
  isMinor: boolean;
}

/** A deadline this long keeps a process alive, or a closure in memory, for long enough to be noticed. */
const LONG_DELAY = 30_000;

function numberAt(context: ProgramContext, value: ts.Expression): number | undefined {
  const { ts } = context;
  const node = unwrap(ts, valueOfConstant(ts, value));
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.AsteriskToken) {
    const [left, right] = [numberAt(context, node.left), numberAt(context, node.right)];
    return left === undefined || right === undefined ? undefined : left * right;
  }
  const [only, another] = valuesOf(context, node) ?? [];
  return another === undefined && Number.isFinite(Number(only)) ? Number(only) : undefined;
}

/** In milliseconds; nothing if it is no constant. */
export function delayOf(context: ProgramContext, call: Invocation, { delay = -1 }: StopEntry): number | undefined {
  const given = argumentsOf(context.ts, call)[delay];
  return given ? numberAt(context, given) : 0;
}

/** The `Promise.race` that `promise` takes part in, by itself or through a constant. */
function raceOf(context: ProgramContext, promise: ts.Node): ts.Node | undefined {
  const { ts } = context;
  const { parent } = withWrappers(ts, promise);
  const variable = ts.isVariableDeclaration(parent) ? flowAround(context, promise).localAt(parent.name) : undefined;
  const mentions = variable
    ? scopesOf(ts, promise.getSourceFile()).referencesTo(variable)
    : [withWrappers(ts, promise)];
  const isRace = (it: ts.Node): boolean => ts.isCallExpression(it) && it.expression.getText() === "Promise.race";
  return mentions.find((it) => ts.isArrayLiteralExpression(it.parent) && isRace(it.parent.parent))?.parent.parent;
}

/** The calls, in its own file, of the helper that returns `promise`. */
function callsGiving(ts: TypeScript, promise: ts.Expression): ts.CallExpression[] {
  const helper = ownerOf(ts, promise);
  const isHelper = ts.isFunctionDeclaration(helper) || ts.isMethodDeclaration(helper) || isInlineFunction(ts, helper);
  if (!isHelper || !returnedBy(ts, helper).some((it) => unwrap(ts, it) === promise)) return [];
  const { parent } = helper;
  const mentions =
    ts.isMethodDeclaration(helper) && ts.isClassLike(parent)
      ? within(namesIn(ts, helper.getSourceFile()).get(helper.name.getText()) ?? [], parent)
          .map((it) => it.parent)
          .filter((it) => isAccess(ts, it) && isSelf(ts, it.expression))
      : mentionsOfFunction(ts, helper);
  return mentions.flatMap((it) => callOf(ts, it) ?? []);
}

/** The delay of `call`, where a parameter stands for what `use` gives it, or else for its default. */
function delayGivenBy(context: ProgramContext, call: Invocation, entry: StopEntry, use: ts.Node): number {
  const { ts } = context;
  const delay = argumentsOf(ts, call)[entry.delay ?? -1];
  const variable = delay && ts.isIdentifier(delay) ? scopesOf(ts, call.getSourceFile()).bindingOf(delay) : undefined;
  const parameter = variable?.name.parent;
  if (!parameter || !ts.isParameter(parameter)) return delayOf(context, call, entry) ?? 0;
  const isOfHelper = ts.isCallExpression(use) && !contains(parameter.parent, use);
  const given =
    (isOfHelper ? use.arguments[parameter.parent.parameters.indexOf(parameter)] : undefined) ?? parameter.initializer;
  return (given && numberAt(context, given)) ?? 0;
}

/** Whether an executor rejects in `callback`, and is resolved from somewhere else. */
function givesUpIn(ts: TypeScript, executor: ts.SignatureDeclaration, callback: ts.Node): boolean {
  const [resolve, reject] = executor.parameters.map(({ name }) => name);
  const names = (name: ts.Node | undefined) => (it: ts.Node) =>
    it !== name && ts.isIdentifier(it) && it.text === name?.getText();
  return (
    someBelow(ts, callback, names(reject)) &&
    !someBelow(ts, callback, names(resolve)) &&
    someBelow(ts, executor, names(resolve))
  );
}

export function deadlineAt(context: ProgramContext, call: Invocation): Deadline | undefined {
  const { ts } = context;
  const [executor, [callback]] = [ownerOf(ts, call), argumentsOf(ts, call)];
  const promise = executor.parent as ts.Node | undefined; // A file has no parent.
  if (
    !callback ||
    !promise ||
    !isInlineFunction(ts, executor) ||
    !ts.isNewExpression(promise) ||
    promise.expression.getText() !== "Promise"
  )
    return undefined;
  const entry = entryCalledBy(context, lifetimeEntriesIn(context).mustStop, call);
  if (entry?.delay === undefined) return undefined;
  // A helper that only waits, and has no way to reject, is not there to be a deadline.
  const uses = [promise, ...(executor.parameters.length > 1 ? callsGiving(ts, promise) : [])];
  const raced = uses.filter((it) => raceOf(context, it));
  const long = raced.find((it) => delayGivenBy(context, call, entry, it) >= LONG_DELAY);
  const use = long ?? raced[0];
  const race = use && raceOf(context, use);
  if (!(race ?? givesUpIn(ts, executor, callback))) return undefined;
  const owner = { scope: call.getSourceFile(), homes: [ts.findAncestor(call, ts.isClassLike) ?? []].flat() };
  const { stops, isHandedOn } = handleOf(context, owner, call, entry);
  // The executor's own result goes nowhere.
  const isDropped = executor.body === call || executor.body === withWrappers(ts, call);
  if (!isDropped && (isHandedOn || stops.length > 0)) return undefined;
  return { call, entry, owner: race ?? promise, isMinor: !long };
}
