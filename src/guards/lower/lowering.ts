import type ts from "typescript";
import type { TypeScript } from "../../syntax/typescript";
import type { FileGuards } from "../guard";
import type { Builder } from "./builder";

/** Gets a node as it is now, which an earlier transformer may have updated, and gives what stands in its place. */
export type Rewrite<Node extends ts.Node> = (node: Node) => ts.Node | ts.Node[];

/** What the parts of the lowering share while they work on one file. */
export interface Lowering {
  ts: TypeScript;
  file: ts.SourceFile;
  guards: FileGuards;
  build: Builder;
  /** Whether an error in a guard must keep the one that was on its way out. */
  keepsBoth: boolean;
  /** The names that JSX may compile to a call of. */
  jsxNames: string[];
  /** Asks for a node of the source to be replaced when `visit` reaches it. */
  rewrite<Node extends ts.Node>(node: Node, rewrite: Rewrite<Node>): void;
  visitExpression(node: ts.Expression): ts.Expression;
  visitStatement(node: ts.Statement): ts.Statement[];
  visitChildren<Node extends ts.Node>(node: Node): Node;
  /** A name that the file does not use. The same `base` and `index` give the same name. */
  name(base: string, index?: number): ts.Identifier;
  /** A name that the file does not use, and that no other call gives. */
  uniqueName(base: string): ts.Identifier;
  /** The name of the function that joins two errors; asking for it adds it to the file. */
  joinErrors(): ts.Identifier;
}
