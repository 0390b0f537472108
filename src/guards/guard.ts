import type ts from "typescript";
import type { Report } from "../reports/finding";
import type { Binding } from "../syntax/scopes";
import type { GuardName } from "../syntax/tag-names";
import type { Tag } from "../syntax/tags";
import { spanOf, type TypeScript } from "../syntax/typescript";

export type GuardBlock = ts.Block | ts.ModuleBlock | ts.SourceFile;

/** The methods of a scoped value, in the order in which their guards are armed. */
export const SCOPED_METHODS = ["scopeExit", "scopeFailure", "scopeSuccess"] as const;

/** `const variable = await scoped(value)` */
export interface Scoped {
  variable: ts.Identifier;
  call: ts.CallExpression;
  isAwaited: boolean;
}

export interface Guard {
  /** A scoped value counts as an exit guard: one of its methods may run however the block is left. */
  name: GuardName;
  /** The whole statement, with its label or its `const`. */
  statement: ts.Statement;
  /** The code that runs when the block is left. */
  body: ts.Statement | ts.Expression;
  tag?: Tag;
  label?: ts.LabeledStatement;
  /** The argument of the call form. */
  arrow?: ts.ArrowFunction;
  /** The variable through which the call form is dismissed and rearmed. */
  handle?: Binding;
  scoped?: Scoped;
}

export interface FailsWhen {
  statement: ts.Statement;
  test: ts.ArrowFunction;
}

/** Why something cannot be lowered. */
export interface Refusal extends Report {
  rule: "guard-misplaced" | "guard-jump" | "bad-tag";
  /** The statement that must throw instead of running. */
  statement: ts.Statement | undefined;
}

export interface FileGuards {
  /** Every guard that was written, refused or not, in source order. */
  written: Guard[];
  /** The guards that can be lowered. */
  byStatement: Map<ts.Node, Guard>;
  byBlock: Map<GuardBlock, Guard[]>;
  /** By the function that it stands in. */
  failsWhen: Map<ts.Node, FailsWhen>;
  /** The statements that import the call forms. */
  imports: ts.Statement[];
  refusals: Refusal[];
  /** Whether so many guards are armed at once that the compiler must not be shown them as nested. */
  isTooDeep: boolean;
}

/** What the output can express. */
export interface Output {
  topLevelAwait: boolean;
  blockScopes: boolean;
}

export function isGuardBlock(ts: TypeScript, node: ts.Node): node is GuardBlock {
  return ts.isBlock(node) || ts.isModuleBlock(node) || ts.isSourceFile(node);
}

export function misplaced(at: ts.Node, statement: ts.Statement | undefined, message: string, remedy: string): Refusal {
  return { rule: "guard-misplaced", ...spanOf(at), statement, message, remedy };
}

/** Whether `declaration` is that of a scoped value, which its block finishes as it does one bound with `using`. */
export function isScopedVariable({ byStatement }: FileGuards, declaration: ts.VariableDeclaration): boolean {
  return !!byStatement.get(declaration.parent.parent)?.scoped;
}

/** Whether `node` is a statement whose code runs when its block is left. */
export function runsLate({ byStatement }: FileGuards, node: ts.Node): boolean {
  const guard = byStatement.get(node);
  return !!guard && !guard.scoped;
}

/** What a report calls the guard. */
export function titleOf({ name, scoped }: Guard): string {
  return scoped ? `clean-up of '${scoped.variable.text}'` : `${name} guard`;
}
