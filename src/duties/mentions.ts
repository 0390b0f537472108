import type ts from "typescript";
import type { Flow } from "../flow/graph";
import { isAssignmentOperator } from "../syntax/expressions";
import { isInType, isWritten, type Binding } from "../syntax/scopes";
import { runsApart } from "../syntax/walk";
import { fateOf, GONE, type Fate, type Following } from "./fates";

/** One place at which a variable that may hold the value is read. */
export interface Mention {
  node: ts.Node;
  of: Binding;
  fate: Fate;
  /** The function or class around it that is created in the variable's function. */
  closure: ts.Node | undefined;
}

function closureAround(flow: Flow, mention: ts.Node, owner: ts.Node): ts.Node | undefined {
  const { ts } = flow;
  let closure: ts.Node | undefined;
  for (let node = mention; node !== owner; node = node.parent)
    if ((runsApart(ts, node) || ts.isClassLike(node) || ts.isModuleDeclaration(node)) && !flow.isInlined(node))
      closure = node;
  return closure;
}

/** Follows a value from `first` through the variables of its function. Nothing if it cannot be followed. */
export function followFrom(
  following: Following,
  first: Binding,
): { holders: Binding[]; mentions: Mention[] } | undefined {
  const { flow } = following;
  const { ts, scopes } = flow;
  const owner = flow.ownerOf(first.name);
  const holders = new Set([first]);
  const mentions: Mention[] = [];
  for (const holder of holders)
    for (const node of scopes.referencesTo(holder)) {
      if (isInType(ts, node)) continue;
      const closure = closureAround(flow, node, owner);
      const { parent } = node;
      if (isWritten(ts, node)) {
        if (closure || !ts.isBinaryExpression(parent) || !isAssignmentOperator(ts, parent.operatorToken.kind))
          return undefined;
        continue;
      }
      // What the functions of a module share lives as long as the program, and what it exports is handed on.
      if ((closure && holder.scope === owner && !runsApart(ts, owner)) || ts.isExportSpecifier(parent))
        return undefined;
      const fate = fateOf(following, node);
      if (fate.is === "moved" && !closure) holders.add(fate.to);
      mentions.push({ node, of: holder, closure, fate: fate.is === "moved" && closure ? GONE : fate });
    }
  return { holders: [...holders], mentions };
}
