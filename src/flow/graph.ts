import type ts from "typescript";
import { handleCallAt } from "../guards/call-form";
import { guardsOf } from "../guards/find";
import type { FileGuards } from "../guards/guard";
import { isExportedVariable } from "../syntax/declarations";
import { isAssignmentOperator } from "../syntax/expressions";
import { jumpsOutOf } from "../syntax/jumps";
import { append, lazy, memoize } from "../syntax/memo";
import { scopesOf, type Binding, type Scopes } from "../syntax/scopes";
import type { TypeScript } from "../syntax/typescript";
import { contains, findOwn, ownerOf } from "../syntax/walk";
import { isHarmlessBuiltIn, neverReturns } from "../types/calls";
import { perProgram, type Checking } from "../types/checking";
import { isPromise } from "../types/shapes";
import { createExpressionSteps, type Calls } from "./expression-steps";
import { createStatementSteps, type Execute } from "./statement-steps";
import { createStep, type Step } from "./step";

export interface Graph {
  owner: ts.Node;
  entry: Step;
  /** All that can be reached, nearest first. */
  steps: readonly Step[];
  /** The steps at which `node` has just been evaluated. None if it cannot be reached. */
  after(node: ts.Node): Step[];
  /** The step that an `assume` is one side of. */
  forkOf(step: Step): Step | undefined;
}

/** A place where a function changes a variable, or what that holds. */
export interface Change {
  node: ts.Node;
  /** `assigned` is followed on a path. `counted` is arithmetic, and `touched` a call or an alias that may change an object. */
  how: "assigned" | "counted" | "touched";
}

/** The paths through the functions of one file. */
export interface Flow {
  ts: TypeScript;
  checking: Checking;
  scopes: Scopes;
  guards: FileGuards;
  /** The function, static block, namespace or file that `node` runs in. The arrow of a guard is not one. */
  ownerOf(node: ts.Node): ts.Node;
  /** Whether `node` is the arrow of a guard. */
  isInlined(node: ts.Node): boolean;
  /** The variable `name`, if it lives and dies with the function that `name` stands in. */
  localAt(name: ts.Node): Binding | undefined;
  /** The handle that `call` dismisses or rearms. */
  handleSetBy(call: ts.Node): { handle: Binding; armed: boolean } | undefined;
  /** Whether a jump, or a call that never returns, may leave `region`. */
  mayJumpOutOf(region: ts.Node): boolean | undefined;
  /** Kept by `changesTo`. */
  changes: Map<string, Change[]>;
  /** Nothing for a function whose `finally` blocks nest so deeply that its graph would be huge. */
  graphOf(owner: ts.Node): Graph | undefined;
  /** The graph as if every call came back, which asks for no type. */
  sketchOf(owner: ts.Node): Graph | undefined;
}

const MAX_STEPS_PER_CHARACTER = 20;

function doneStepsByNode(steps: Iterable<Step>): Map<ts.Node, Step[]> {
  const byNode = new Map<ts.Node, Step[]>();
  for (const step of steps) if (step.kind === "done") append(byNode, step.node, step);
  return byNode;
}

/** A file, a namespace's block and a field are their own bodies. A native node has every key, so only the value tells. */
function bodyOf(owner: ts.Node): ts.Node {
  return (owner as { body?: ts.Node }).body ?? owner; // The `body` of a node is a node.
}

function createGraph(owner: ts.Node, execute: Execute): Graph | undefined {
  const [written, unwound] = [
    createStep("exit", owner, { unwinding: false }, () => []),
    createStep("exit", owner, { unwinding: true }, () => []),
  ];
  const entry = execute(bodyOf(owner), written, {
    unwinding: false,
    testsReturns: false,
    catches: false,
    leave: ({ by }) => (by === "unwind" || by === "close" ? unwound : written),
  });
  const forks = new Map<Step, Step>();
  const steps = new Set([entry]);
  for (const step of steps) {
    if (steps.size > MAX_STEPS_PER_CHARACTER * (owner.end - owner.pos)) return undefined;
    for (const next of step.next()) {
      steps.add(next);
      if (next.test) forks.set(next, step);
    }
  }
  const after = lazy(() => doneStepsByNode(steps));
  return {
    owner,
    entry,
    steps: [...steps],
    after: (node) => after().get(node) ?? [],
    forkOf: (step) => forks.get(step),
  };
}

function createFlow(checking: Checking, file: ts.SourceFile): Flow {
  const { ts, program } = checking;
  const guards = guardsOf(ts, file, program.getCompilerOptions());
  const scopes = scopesOf(ts, file);
  const inlined = new Set<ts.Node | undefined>([...guards.byStatement.values()].map(({ arrow }) => arrow));
  const handleCalls = new Map<ts.Node, { handle: Binding; armed: boolean }>();
  for (const { handle } of guards.byStatement.values())
    for (const mention of handle ? scopes.referencesTo(handle) : []) {
      const found = handleCallAt(ts, mention);
      if (handle && found) handleCalls.set(found.call, { handle, armed: found.armed });
    }
  // What gives a promise fails by rejecting it, which shows at the `await`.
  const neverThrows = (call: ts.CallExpression): boolean =>
    handleCalls.has(call) || isPromise(checking, call) || isHarmlessBuiltIn(checking, call);
  const stepsWith = (calls: Calls): Execute => createStatementSteps(ts, guards, createExpressionSteps(ts, calls));

  function flowOwnerOf(node: ts.Node): ts.Node {
    let owner = ownerOf(ts, node);
    while (inlined.has(owner)) owner = ownerOf(ts, owner);
    return owner;
  }

  function localAt(name: ts.Node): Binding | undefined {
    const binding = ts.isIdentifier(name) ? scopes.bindingOf(name) : undefined;
    if (!binding || flowOwnerOf(binding.name) !== flowOwnerOf(name) || isExportedVariable(ts, binding.name))
      return undefined;
    return binding.scope === file && !ts.isExternalModule(file) ? undefined : binding;
  }

  const graphOf = memoize((owner: ts.Node) => {
    checking.rehearse?.(
      findOwn(ts, bodyOf(owner), ts.isCallExpression).map(
        (call) => () => neverReturns(checking, call) || neverThrows(call),
      ),
    );
    return createGraph(owner, stepsWith({ neverReturns: (call) => neverReturns(checking, call), neverThrows }));
  });

  return {
    ts,
    checking,
    scopes,
    guards,
    ownerOf: flowOwnerOf,
    isInlined: (node) => inlined.has(node),
    localAt,
    handleSetBy: (call) => handleCalls.get(call),
    graphOf,
    sketchOf: memoize((owner: ts.Node) =>
      createGraph(owner, stepsWith({ neverReturns: () => false, neverThrows: () => true })),
    ),
    changes: new Map(),
    mayJumpOutOf: memoize((region: ts.Node) => {
      const stops = (it: ts.Node): it is ts.Node =>
        ts.isThrowStatement(it) || (ts.isCallExpression(it) && neverReturns(checking, it));
      return jumpsOutOf(ts, region).some((it) => !ts.isYieldExpression(it)) || findOwn(ts, region, stops).length > 0;
    }),
  };
}

const flowOfFile = perProgram(createFlow);

/** The flow of the file that `node` stands in. */
export function flowAround(checking: Checking, node: ts.Node): Flow {
  const file = node.getSourceFile();
  return flowOfFile(checking, file) ?? createFlow(checking, file);
}

/** The variable that `node`, which has just been evaluated, wrote to. */
export function writtenBy({ ts, scopes }: Flow, node: ts.Node): Binding | undefined {
  const isDeclared = ts.isVariableDeclaration(node) && (node.initializer ?? node.parent.flags & ts.NodeFlags.Let);
  const target = isDeclared
    ? node.name
    : ts.isBinaryExpression(node) && isAssignmentOperator(ts, node.operatorToken.kind)
      ? node.left
      : undefined;
  return target && ts.isIdentifier(target) ? scopes.bindingOf(target) : undefined;
}

export function isOutOfScope(step: Step, binding: Binding): boolean {
  return step.kind === "exit" || !contains(binding.scope, step.node);
}
