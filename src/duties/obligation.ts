import type ts from "typescript";
import type { Duty } from "./duty";
import type { Marks } from "../marks/marks";

import { isAssignmentOperator } from "../syntax/expressions";
import { isInType, isWritten, type Binding } from "../syntax/scopes";
import { runsApart } from "../syntax/walk";

import { fateOf, type Fate } from "./fates";
import type { Flow } from "../flow/graph";

/** One duty, and everything that its function does with the value. */
export interface Obligation {
  duty: Duty;
  /** The call or the parameter at which the duty starts. */
  start: ts.Node;
  owner: ts.Node;
  /** Where the value goes first. */
  first: Fate;
  /** The variables that may come to hold the value. */
  holders: Binding[];
  /** What each mention of a holder does, and each closure that ends the duty. */
  uses: Map<ts.Node, { of: Binding; fate: Fate }>;
  /** The keys of `uses` that end the duty. */
  endings: ts.Node[];
}

/** The function or class around `mention` that is created in `owner`. */
function closureAround(flow: Flow, mention: ts.Node, owner: ts.Node): ts.Node | undefined {
  const { ts } = flow;
  let closure: ts.Node | undefined;
  for (let node = mention; node !== owner; node = node.parent)
    if ((runsApart(ts, node) || ts.isClassLike(node) || ts.isModuleDeclaration(node)) && !flow.isInlined(node))
      closure = node;
  return closure;
}

/** Follows the value through the variables of its function. Nothing if there is no duty left, or it cannot be followed. */
export function traceObligation(flow: Flow, marks: Marks, duty: Duty, start: ts.Node): Obligation | undefined {
  const { ts, scopes } = flow;
  const parameter = ts.isParameter(start) ? flow.localAt(start.name) : undefined;
  const first: Fate = parameter
    ? { is: "moved", to: parameter, write: start }
    : ts.isParameter(start)
      ? { is: "ended" }
      : fateOf(flow, marks, duty, start);
  if (first.is === "ended") return undefined;
  const owner = flow.ownerOf(start);
  const holders = new Set(first.is === "moved" ? [first.to] : []);
  const uses: Obligation["uses"] = new Map();

  for (const holder of holders)
    for (const mention of scopes.referencesTo(holder)) {
      if (isInType(ts, mention)) continue;
      const closure = closureAround(flow, mention, owner);
      const { parent } = mention;
      if (isWritten(ts, mention)) {
        if (closure || !ts.isBinaryExpression(parent) || !isAssignmentOperator(ts, parent.operatorToken.kind))
          return undefined;
        continue;
      }
      const fate = fateOf(flow, marks, duty, mention);
      // What the functions of a module share lives as long as the program, and what it exports is handed on.
      if ((closure && holder.scope === owner && !runsApart(ts, owner)) || ts.isExportSpecifier(parent))
        return undefined;
      if (!closure) uses.set(mention, { of: holder, fate });
      if (!closure && fate.is === "moved") holders.add(fate.to);
      if (!closure || fate.is === "kept") continue;
      if (ts.isFunctionDeclaration(closure) || closure.pos < start.end) return undefined;
      uses.set(closure, { of: holder, fate: { is: "ended" } });
    }
  const endings = [...uses].flatMap(([node, { fate }]) => (fate.is === "ended" ? [node] : []));
  return { duty, start, owner, first, holders: [...holders], uses, endings };
}
