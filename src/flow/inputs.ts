// What the value of a condition is made from, on one path.
import type ts from "typescript";
import {
  calleeOf,
  isAccess,
  isIncrement,
  isInvocation,
  isReference,
  isWrapper,
  receiverOf,
  unwrap,
  withWrappers,
  type Invocation,
} from "../syntax/expressions";
import type { TypeScript } from "../syntax/typescript";
import { runsApart, walk } from "../syntax/walk";
import { isBoolean, isEnumMember } from "../types/values";
import { isChangedUnseen } from "./changes";
import { keyOf, keyOfWork } from "./claims";
import type { Flow } from "./graph";
import type { Step } from "./step";
import { writesAt } from "./writes";

export interface Inputs {
  /** The variables, objects and calls from outside that it depends on. None for a constant. */
  keys: readonly string[];
  /** Whether the function itself changes it in a way that is not followed, so that it cannot be taken to have any value. */
  isOpaque: boolean;
  /** Whether it depends on the state of the value that is being followed. */
  asksState: boolean;
}

/** What is known at one step of a path. */
export interface Reading {
  flow: Flow;
  owner: ts.Node;
  /** Where the value that is being followed is made. Changes before it cannot tell what became of it. */
  start: ts.Node;
  /** For a name, property or call that is about that value: whether it asks for its state, or has it do work. */
  roleOf(node: ts.Node): "state" | "work" | undefined;
  /** What was last written, by key. */
  written: Map<string, Inputs>;
}

const CONSTANT: Inputs = { keys: [], isOpaque: false, asksState: false };
const OPAQUE: Inputs = { ...CONSTANT, isOpaque: true };

function joined(all: Inputs[]): Inputs {
  return {
    keys: [...new Set(all.flatMap(({ keys }) => keys))],
    isOpaque: all.some(({ isOpaque }) => isOpaque),
    asksState: all.some(({ asksState }) => asksState),
  };
}

export function share(one: Inputs, other: Inputs): boolean {
  return one.keys.some((key) => other.keys.some((it) => it.startsWith(key) || key.startsWith(it)));
}

function inputsOfCall(reading: Reading, call: Invocation): Inputs {
  const { ts, checking, scopes } = reading.flow;
  const own = { ...CONSTANT, keys: [`(${call.getText().replace(/\s/g, "")})`] };
  const isAwaited = ts.isAwaitExpression(withWrappers(ts, call).parent);
  // What comes back from outside is news, unless it is a yes or no about the arguments.
  if (reading.roleOf(call) === "work" || (isAwaited && !isBoolean(checking, withWrappers(ts, call).parent))) return own;
  const callee = calleeOf(ts, call);
  const declaration = ts.isIdentifier(callee) ? scopes.bindingOf(callee)?.name.parent : undefined;
  const isClosure = declaration && !ts.isParameter(declaration) && reading.flow.ownerOf(declaration) === reading.owner;
  if (isClosure && runsApart(ts, reading.owner)) return OPAQUE;
  const operands = [
    receiverOf(ts, call) ?? [],
    ts.isTaggedTemplateExpression(call) ? call.template : (call.arguments ?? []),
  ].flat();
  const given = joined(operands.map((operand) => inputsOf(reading, operand)));
  const isOnConstant = !!receiverOf(ts, call) && given.keys.length === 0 && !isGlobalName(reading.flow, operands[0]);
  return joined([own, given, isOnConstant ? OPAQUE : CONSTANT]);
}

/** `Math`, `Array` and their kin hold no state that two conditions could share. */
function isGlobalName({ ts, scopes }: Flow, node: ts.Node | undefined): boolean {
  return !!node && ts.isIdentifier(node) && /^(?:[A-Z]|undefined$)/.test(node.text) && !scopes.bindingOf(node);
}

function inputsOfReference(reading: Reading, reference: ts.Expression): Inputs {
  const { flow, written } = reading;
  const { ts } = flow;
  // Two elements of a list have no more to do with each other than two variables.
  let [root, object] = [reference, reference];
  const indexes: Inputs[] = [];
  let known = written.get(keyOf(flow, reference));
  const isExact = !!known;
  while (isAccess(ts, root)) {
    const index = ts.isElementAccessExpression(root) ? root.argumentExpression : undefined;
    if (index) indexes.push(inputsOf(reading, index));
    root = unwrap(ts, root.expression);
    if (!index || !ts.isNumericLiteral(index)) object = root;
    known ??= written.get(keyOf(flow, root));
  }
  if (isGlobalName(flow, root) && root === reference) return CONSTANT;
  const isConstant = isExact && known?.keys.length === 0;
  const isMade = !!known && !isExact && known.keys.length === 0;
  const changes = isMade || isChangedUnseen(reading, root, reference, isConstant) ? OPAQUE : CONSTANT;
  return joined([known ?? { ...CONSTANT, keys: [keyOf(flow, object)] }, changes, ...indexes]);
}

export function inputsOf(reading: Reading, expression: ts.Node): Inputs {
  const { ts, checking } = reading.flow;
  const parts: Inputs[] = [];
  walk(ts, expression, (node) => {
    if (runsApart(ts, node) || (ts.isTypeNode(node) && !ts.isExpression(node))) return false;
    if (isPropertyName(ts, node)) return false;
    const role = reading.roleOf(node);
    if (role === "state") parts.push({ ...CONSTANT, asksState: true });
    else if (isInvocation(ts, node)) parts.push(inputsOfCall(reading, node));
    else if (ts.isYieldExpression(node)) parts.push({ ...CONSTANT, keys: [keyOfWork(node)] });
    else if (isIncrement(ts, node)) parts.push(OPAQUE);
    else if (!ts.isExpression(node) || isWrapper(ts, node) || !isReference(ts, node)) return true;
    else if (!role && !isEnumMember(checking, node)) parts.push(inputsOfReference(reading, node));
    return false;
  });
  return joined(parts);
}

function isPropertyName(ts: TypeScript, node: ts.Node): boolean {
  const { parent } = node;
  return (ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent)) && parent.name === node;
}

/** Notes what the writes of `step` put where. */
export function noteWrites(reading: Reading, step: Step): void {
  const { flow, written } = reading;
  const writes = writesAt(flow, step).map(({ key, value, source }) => {
    const inputs = source ? inputsOf(reading, source) : CONSTANT;
    return [key, source && !value && inputs.keys.length === 0 ? { ...inputs, isOpaque: true } : inputs] as const;
  });
  for (const [outdated] of writes) for (const key of written.keys()) if (key.startsWith(outdated)) written.delete(key);
  for (const [key, inputs] of writes) written.set(key, inputs);
}
