// What is done by one statement and undone by another, with no value between them: a lock flag, a busy state, a scratch file.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { keyOf } from "../../flow/claims";
import { flowAround, type Flow } from "../../flow/graph";
import { LENIENT } from "../../presets/preset";
import { removesFile, setsState, writesFile } from "../../specs/guesses";
import { isStrict } from "../../specs/lifetimes";
import { compileProtocol, type Protocol } from "../../specs/protocols";
import { namesIn } from "../../summaries/reach";
import {
  argumentsOf,
  calleeOf,
  isInvocation,
  isShortCircuit,
  lastNameOf,
  nameOf,
  unwrap,
  type Invocation,
} from "../../syntax/expressions";
import { holderOf, subjectOf } from "../../syntax/holders";
import { isJump } from "../../syntax/jumps";
import { append } from "../../syntax/memo";
import { nodesOf } from "../../syntax/nodes";
import { ANY_ELEMENT, placeAt, type Place } from "../../syntax/places";
import type { TypeScript } from "../../syntax/typescript";
import { childrenOf, contains, findOwn, someBelow, within } from "../../syntax/walk";
import { typeAt } from "../../types/shapes";
import type { Obligation } from "../obligation";
import { ESCAPED } from "../tracking/effects";
import { closureAround } from "../tracking/mentions";
import { createTrail, type Use } from "../tracking/trail";
import { isEmpty, isOnPathOfSuccess, markOfUndo, type Undone } from "./undos";

const NO_EVENTS: Protocol = { ...compileProtocol(LENIENT), events: [] };

/** The one holder of every pair. It lasts as long as the function, and no expression names it. */
const HOLDER: Place = { root: "this", path: ["(undone)"] };

interface Pair {
  start: ts.Expression;
  /** Every place in the file that undoes it. */
  undos: ts.Expression[];
  /** Whether other code undoes it without doing it, so that a failure does not leave it done for good. */
  isRecovered?: boolean;
}

function isFlagSetTo(ts: TypeScript, node: ts.Node | undefined, value: boolean): boolean {
  return node?.kind === (value ? ts.SyntaxKind.TrueKeyword : ts.SyntaxKind.FalseKeyword);
}

/** The same for two references to one place; nothing for a local, which ends with its function. */
function keyOfFlag(flow: Flow, flag: ts.Node): string | undefined {
  const { ts } = flow;
  const place = placeAt(ts, flag);
  if (!place || place.path.includes(ANY_ELEMENT) || (place.path.length === 0 && flow.localAt(flag))) return undefined;
  return `${place.root === "this" ? (ts.findAncestor(flag, ts.isClassLike)?.pos ?? "") : ""}${keyOf(flow, flag)}`;
}

/** Whether the function turns others away while the flag is set: it tests the flag first, and goes on only if that is off. */
function isLock(flow: Flow, set: ts.BinaryExpression): boolean {
  const { ts } = flow;
  const owner = flow.ownerOf(set);
  const reads = (condition: ts.Expression, isNegated: boolean): boolean => {
    const node = unwrap(ts, condition);
    if (ts.isPrefixUnaryExpression(node)) return reads(node.operand, !isNegated);
    if (ts.isBinaryExpression(node) && isShortCircuit(ts, node.operatorToken.kind))
      return reads(node.left, isNegated) || reads(node.right, isNegated);
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsEqualsEqualsToken)
      return [true, false].some(
        (it) => isFlagSetTo(ts, node.right, it) && reads(node.left, it ? isNegated : !isNegated),
      );
    return !isNegated && keyOf(flow, node) === keyOf(flow, set.left);
  };
  const turnsAway = ({ expression, thenStatement: then }: ts.IfStatement): boolean =>
    contains(then, set)
      ? reads(expression, true)
      : then.end <= set.pos && reads(expression, false) && isJump(ts, ts.isBlock(then) ? then.statements.at(-1) : then);
  return childrenOf(ts, owner)
    .flatMap((it) => findOwn(ts, it, ts.isIfStatement))
    .some(turnsAway);
}

function flagsIn(context: ProgramContext, file: ts.SourceFile): Pair[] {
  const { ts } = context;
  const { assignments } = nodesOf(ts, file);
  const resets = new Map<string | undefined, ts.Expression[]>();
  const written = (value: boolean): ts.BinaryExpression[] =>
    assignments.filter(({ right }) => isFlagSetTo(ts, right, value));
  for (const reset of written(false)) append(resets, keyOfFlag(flowAround(context, file), reset.left), reset);
  resets.delete(undefined);
  const sets = new Map<string | undefined, ts.BinaryExpression[]>();
  const flow = flowAround(context, file);
  for (const set of resets.size > 0 ? written(true) : []) append(sets, keyOfFlag(flow, set.left), set);
  return [...sets].flatMap(([key, starts]) => {
    const undos = resets.get(key) ?? [];
    const setters = new Set(starts.map((it) => flow.ownerOf(it)));
    const recovers = (owner: ts.Node): boolean =>
      ts.isFunctionLike(owner) &&
      !ts.isConstructorDeclaration(owner) &&
      !ts.findAncestor(owner, (it) => setters.has(it));
    const owners = new Set(undos.map((it) => flow.ownerOf(it)));
    const isRecovered = [...owners].some(recovers);
    return starts.flatMap((start) =>
      owners.has(flow.ownerOf(start)) && isLock(flow, start) ? { start, undos, isRecovered } : [],
    );
  });
}

/** A promise that is kept while it is under way, so that other callers wait for it, and is then cleared. */
function pendingPromisesIn(context: ProgramContext, file: ts.SourceFile): Pair[] {
  const { ts } = context;
  const { assignments } = nodesOf(ts, file);
  const flow = flowAround(context, file);
  const resets = new Map<string | undefined, ts.Expression[]>();
  for (const reset of assignments) if (isEmpty(ts, reset.right)) append(resets, keyOfFlag(flow, reset.left), reset);
  resets.delete(undefined);
  const calls = resets.size > 0 ? assignments.filter(({ right }) => isInvocation(ts, right)) : [];
  return calls.flatMap((start) => {
    const undos = resets.get(keyOfFlag(flow, start.left)) ?? [];
    const owner = flow.ownerOf(start);
    const isAwaited = (it: ts.Node): boolean =>
      ts.isAwaitExpression(it) && it.pos >= start.end && keyOf(flow, it.expression) === keyOf(flow, start.left);
    // If other code clears it too, the work itself may see to a failure.
    const isOnlyOwn = undos.length > 0 && undos.every((it) => flow.ownerOf(it) === owner);
    return isOnlyOwn && someBelow(ts, owner, isAwaited) && isLock(flow, start) ? { start, undos } : [];
  });
}

/** `setBusy(true)` with `setBusy(false)`, and the writing of a file with its removal. */
function callPairsIn(context: ProgramContext, file: ts.SourceFile): Pair[] {
  const { ts } = context;
  const flow = flowAround(context, file);
  const keyAs = (call: Invocation, isUndo: boolean): string | undefined => {
    const [callee, [first, second]] = [calleeOf(ts, call), argumentsOf(ts, call)];
    const name = lastNameOf(ts, callee);
    if (setsState(name) && !second) return isFlagSetTo(ts, first, !isUndo) ? keyOf(flow, callee) : undefined;
    return first && (isUndo ? removesFile(name) : writesFile(name)) ? `file${keyOf(flow, first)}` : undefined;
  };
  const calls = nodesOf(ts, file).invocations;
  const undos = new Map<string | undefined, ts.Expression[]>();
  for (const call of calls) append(undos, keyAs(call, true), call);
  undos.delete(undefined);
  return calls.flatMap((start) => {
    const found = undos.get(keyAs(start, false));
    return found ? { start, undos: found } : [];
  });
}

/** The names of the functions in a file that may undo it, by themselves or through others. */
function namesThatUndo(ts: TypeScript, undos: readonly ts.Node[], owner: ts.Node): Set<string> {
  const [names, places] = [new Set<string>(), [...undos]];
  for (const place of places)
    ts.findAncestor(place, (it) => {
      const name =
        ts.isFunctionLike(it) && it !== owner
          ? nameOf(ts, holderOf(ts, it) ?? (ts.isCallExpression(it.parent) && !nameOf(ts, it) ? it.parent.parent : it))
          : undefined;
      if (name !== undefined && !names.has(name)) places.push(...(namesIn(ts, owner.getSourceFile()).get(name) ?? []));
      if (name !== undefined) names.add(name);
      return it === owner;
    });
  return names;
}

/** Whether some other function undoes it in a `catch` or a `finally`, and so may see to a failure of this one. */
function isUndoneOnFailureElsewhere(flow: Flow, { undos }: Pair, owner: ts.Node): boolean {
  const { ts } = flow;
  const name = subjectOf(ts, owner);
  const handlesOurs = (it: ts.Node): boolean => {
    const isMethod = ts.isCallExpression(it) && ["catch", "finally"].includes(lastNameOf(ts, calleeOf(ts, it)) ?? "");
    return (
      (ts.isTryStatement(it) || isMethod) && someBelow(ts, it, (inner) => ts.isMemberName(inner) && inner.text === name)
    );
  };
  return undos.some((undo) => !contains(owner, undo) && !!ts.findAncestor(undo, handlesOurs));
}

function undoneOf(context: ProgramContext, pair: Pair): Undone | undefined {
  const { ts } = context;
  const { start, undos } = pair;
  const flow = flowAround(context, start);
  const owner = flow.ownerOf(start);
  const own = undos.filter((it) => flow.ownerOf(it) === owner);
  // What is done only on a condition is undone on the same one.
  const isConditionOfStart = (condition: ts.Node): boolean =>
    !!ts.findAncestor(start, (it) =>
      it === owner
        ? "quit"
        : ts.isIfStatement(it.parent) &&
          it.parent.thenStatement === it &&
          keyOf(flow, it.parent.expression) === keyOf(flow, condition),
    );
  const undo = own.findLast((it) => isOnPathOfSuccess(ts, start, it, isConditionOfStart));
  if (!undo) return undefined;
  // A closure that undoes it, a helper that does, or a setter that is handed on, may do so at any time.
  const names = namesThatUndo(ts, undos, owner);
  if (ts.isCallExpression(start) && setsState(lastNameOf(ts, start.expression)))
    names.add(lastNameOf(ts, start.expression) ?? "");
  const helpers = [...names].flatMap((name) => within(namesIn(ts, owner.getSourceFile()).get(name) ?? [], owner));
  const isInPair = (it: ts.Node): boolean => [start, ...own].some((one) => contains(one, it));
  const others = [...undos.filter((it) => contains(owner, it)), ...helpers].filter(
    (it) => !isInPair(it) && it.pos >= start.end,
  );
  const uses = new Map<ts.Node, Use>([
    ...others.map((it): [ts.Node, Use] => [
      closureAround(flow, it, owner) ?? (ts.isPrivateIdentifier(it) ? it.parent.parent : it),
      { of: HOLDER.root, effect: ESCAPED },
    ]),
    ...own.map((it): [ts.Node, Use] => [it, { of: HOLDER.root, effect: { is: "released" } }]),
  ]);
  const trail = createTrail(flow, new Map([[HOLDER.root, HOLDER.path]]), uses);
  const type = typeAt(context, start);
  const value = {
    mark: markOfUndo(undo),
    protocol: NO_EVENTS,
    type,
    finishers: [],
    path: [],
    isPromised: false,
    isWide: false,
  };
  const obligation: Obligation = {
    ...trail,
    endsFailure: isUndoneOnFailureElsewhere(flow, pair, owner),
    ...{ value: { ...value, isUndone: true, isState: true }, start, owner, owed: "always" },
    first: { is: "moved", to: HOLDER, write: start },
  };
  return { obligation, undo, isMinorOnThrow: pair.isRecovered === true };
}

export function pairsIn(context: ProgramContext, file: ts.SourceFile): Undone[] {
  const pairs = [
    ...flagsIn(context, file),
    ...pendingPromisesIn(context, file),
    ...(isStrict(context) ? callPairsIn(context, file) : []),
  ];
  return pairs.flatMap((pair) => undoneOf(context, pair) ?? []);
}
