import type ts from "typescript";
import { handleCallAt } from "../guards/call-form";
import type { FileGuards } from "../guards/guard";
import { isExportedVariable } from "../syntax/declarations";
import { isAssignmentOperator } from "../syntax/expressions";
import { append, memoize } from "../syntax/memo";
import { scopesOf, type Binding, type Scopes } from "../syntax/scopes";
import type { TypeScript } from "../syntax/typescript";
import { contains, ownerOf } from "../syntax/walk";
import { createExpressionSteps } from "./expression-steps";
import { createStatementSteps } from "./statement-steps";
import { createStep, type Step } from "./step";

export interface Graph {
  entry: Step;
  size: number;
  /** The steps at which `node` has just been evaluated. None if it cannot be reached. */
  after(node: ts.Node): Step[];
}

/** The paths through the functions of one file. */
export interface Flow {
  ts: TypeScript;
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
  /** Nothing for a function whose `finally` blocks nest so deeply that its graph would be huge. */
  graphOf(owner: ts.Node): Graph | undefined;
}

const MAX_STEPS_PER_CHARACTER = 20;

export function createFlow(
  ts: TypeScript,
  file: ts.SourceFile,
  guards: FileGuards,
  neverReturns: (call: ts.CallExpression) => boolean,
): Flow {
  const scopes = scopesOf(ts, file);
  const inlined = new Set<ts.Node | undefined>([...guards.byStatement.values()].map(({ arrow }) => arrow));
  const handleCalls = new Map<ts.Node, { handle: Binding; armed: boolean }>();
  for (const { handle } of guards.byStatement.values())
    for (const mention of handle ? scopes.referencesTo(handle) : []) {
      const found = handleCallAt(ts, mention);
      if (handle && found) handleCalls.set(found.call, { handle, armed: found.armed });
    }
  const expressions = createExpressionSteps(ts, { neverReturns, neverThrows: (call) => handleCalls.has(call) });
  const execute = createStatementSteps(ts, guards, expressions);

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

  const graphOf = memoize((owner: ts.Node): Graph | undefined => {
    const [written, unwound] = [
      createStep("exit", owner, { unwinding: false }, () => []),
      createStep("exit", owner, { unwinding: true }, () => []),
    ];
    const body = "body" in owner ? (owner.body as ts.Node | undefined) : owner; // The `body` of a node is a node.
    const entry = execute(body, written, {
      unwinding: false,
      testsReturns: false,
      leave: ({ by }) => (by === "unwind" || by === "close" ? unwound : written),
    });
    const after = new Map<ts.Node, Step[]>();
    const steps = new Set([entry]);
    for (const step of steps) {
      if (steps.size > MAX_STEPS_PER_CHARACTER * (owner.end - owner.pos)) return undefined;
      if (step.kind === "done") append(after, step.node, step);
      for (const next of step.next()) steps.add(next);
    }
    return { entry, size: steps.size, after: (node) => after.get(node) ?? [] };
  });

  return {
    ts,
    scopes,
    guards,
    ownerOf: flowOwnerOf,
    isInlined: (node) => inlined.has(node),
    localAt,
    handleSetBy: (call) => handleCalls.get(call),
    graphOf,
  };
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
