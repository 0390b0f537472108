// What a step reads and writes, by name alone. Two steps that have no name in common cannot bear on each other.
import type ts from "typescript";
import { isInvocation } from "../syntax/expressions";
import { append } from "../syntax/memo";
import { valueReferencesIn } from "../syntax/scopes";
import { contains, walk } from "../syntax/walk";
import { keyOf } from "./claims";
import type { Flow } from "./graph";
import type { Step } from "./step";
import { writesAt } from "./writes";

function rootOf(key: string): string {
  return key.split(" ", 2)[1] ?? key;
}

/** The variables and the `this` that `node` reads. A plain function counts by the whole text of its call. */
function namesIn(flow: Flow, node: ts.Node): string[] {
  const { ts } = flow;
  const isCallee = (it: ts.Node): boolean => ts.isCallExpression(it.parent) && it.parent.expression === it;
  const variables = ts.isIdentifier(node) ? [node] : valueReferencesIn(ts, node).filter((it) => !isCallee(it));
  const names = variables.map((it) => rootOf(keyOf(flow, it)));
  walk(ts, node, (it) => {
    if (it.kind === ts.SyntaxKind.ThisKeyword || it.kind === ts.SyntaxKind.SuperKeyword) names.push(it.getText());
    else if (isInvocation(ts, it)) names.push(it.getText().replace(/\s/g, ""));
    return true;
  });
  return names;
}

export function namesTestedAt(flow: Flow, { test }: Step): string[] {
  if (!test) return [];
  return [...namesIn(flow, test.subject), ...(typeof test.is === "object" ? namesIn(flow, test.is.equalTo) : [])];
}

/** Each name that `step` writes, and those that the value is made from, unless that is the call `except`. */
export function namesWrittenAt(flow: Flow, step: Step, except?: ts.Node): { name: string; sources: string[] }[] {
  return writesAt(flow, step).map(({ key, source }) => ({
    name: rootOf(key),
    sources: source && !(except && contains(source, except)) ? namesIn(flow, source) : [],
  }));
}

/** The names that the conditions among `steps` read, and all that those are made from. */
export function namesBehindConditions(flow: Flow, steps: readonly Step[], except?: ts.Node): Set<string> {
  const names = new Set(steps.flatMap((step) => namesTestedAt(flow, step)));
  if (names.size === 0) return names;
  const madeFrom = new Map<string, string[][]>();
  for (const step of steps)
    for (const { name, sources } of namesWrittenAt(flow, step, except)) append(madeFrom, name, sources);
  for (const name of names) for (const source of madeFrom.get(name)?.flat() ?? []) names.add(source);
  return names;
}
