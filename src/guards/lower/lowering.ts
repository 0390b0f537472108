import type ts from "typescript";
import type { TypeScript } from "../../syntax/typescript";
import type { FileGuards } from "../guard";
import type { Code } from "./code";
import { createNamer, type Namer } from "./names";

/**
 * Gives what stands in the place of a node. It gets the node as it is now, which an earlier transformer may have
 * updated, and what would stand there without this rewrite.
 */
type Rewrite<Node extends ts.Node> = (node: Node, plain: Code) => Code;

/** A statement that does not stay as one. Its `body` goes elsewhere, and `code` comes in its place. */
interface Dissolved {
  body?: ts.Node;
  code: Code;
}

export type Helper = "__suppressError" | "__deadZone";

export interface LoweringSettings {
  /** Whether an error in a guard must keep the one that was on its way out. */
  keepsBoth: boolean;
  /** The names that JSX may compile to a call of. */
  jsxNames: string[];
  /** Whether the output is source text for another tool, and not a tree for the compiler. */
  isText: boolean;
  /** Whether the output keeps its types, so that what we add must have some too. */
  hasTypes: boolean;
  /** Whether the output keeps `let` and `const`, which end with their block, and throw when they are read too early. */
  hasBlockScopes: boolean;
  /** Whether the output is a System module, which takes its functions out of any `try`. */
  liftsFunctions: boolean;
}

/** The decisions for one file. An output renders them, and asks for more as it goes down the tree. */
export interface Lowering extends LoweringSettings, Namer {
  ts: TypeScript;
  file: ts.SourceFile;
  guards: FileGuards;
  rewrites: Map<ts.Node, Rewrite<ts.Node>>;
  dissolved: Map<ts.Node, Dissolved>;
  /** The nodes that change, and all above them. Only these are visited, so the depth of other code does not matter. */
  touched: Set<ts.Node>;
  /** The statements of the guards that have been written out. */
  lowered: Set<ts.Node>;
  /** The functions that the file needs, with their names. */
  helpers: Map<Helper, string>;
}

export function createLowering(
  ts: TypeScript,
  file: ts.SourceFile,
  guards: FileGuards,
  settings: LoweringSettings,
): Lowering {
  const state = { rewrites: new Map(), dissolved: new Map(), touched: new Set<ts.Node>(), helpers: new Map() };
  return { ts, file, guards, ...settings, ...createNamer(ts, file), ...state, lowered: new Set() };
}

export function touch({ ts, touched }: Lowering, node: ts.Node): void {
  ts.findAncestor(node, (outer) => touched.has(outer) || !touched.add(outer));
}

/** Asks for a node of the source to be replaced. A later rewrite of the same node goes around an earlier one. */
export function rewrite<Node extends ts.Node>(lowering: Lowering, node: Node, replace: Rewrite<Node>): void {
  const earlier = lowering.rewrites.get(node);
  // An output calls a rewrite only with a node of the kind that it was made for.
  lowering.rewrites.set(node, (current, plain) => replace(current as Node, earlier?.(current, plain) ?? plain));
  touch(lowering, node);
}

export function dissolve(lowering: Lowering, statement: ts.Statement, dissolved: Dissolved): void {
  lowering.dissolved.set(statement, dissolved);
  touch(lowering, statement);
}

/** What stands in the place of `node`, if anything does. */
export function replacementOf({ ts, rewrites }: Lowering, node: ts.Node): Code | undefined {
  const original = ts.getOriginalNode(node);
  return original.kind === node.kind ? rewrites.get(original)?.(node, { is: "inside", node }) : undefined;
}

/** A guard that the finished output passed by. One inside a refused statement went with that. */
export function unloweredIn({ ts, guards, lowered }: Lowering): ts.Node | undefined {
  const refused = new Set<ts.Node | undefined>(guards.refusals.map(({ statement }) => statement));
  return [...guards.byStatement.keys()].find(
    (it) => !lowered.has(it) && !ts.findAncestor(it, (outer) => refused.has(outer)),
  );
}

/** An annotation or assertion, for an output that keeps types. */
export function typed({ hasTypes }: Lowering, syntax: Code): Code {
  return hasTypes ? syntax : "";
}
