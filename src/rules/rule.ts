import type ts from "typescript";
import type { Report } from "../reports/finding";
import type { Paths } from "../flow/paths";
import type { FileGuards } from "../guards/guard";
import type { Marks } from "../marks/marks";
import type { RuleName } from "../options/rule-list";
import type { TypeScript } from "../syntax/typescript";

/** What a rule that needs no types is given. */
export interface SyntaxContext {
  ts: TypeScript;
  file: ts.SourceFile;
  guards: FileGuards;
}

export interface Context extends SyntaxContext {
  compilerOptions: ts.CompilerOptions;
  marks: Marks;
  paths(): Paths;
}

export function refusalsFor({ guards }: SyntaxContext, rule: RuleName): Report[] {
  return guards.refusals.filter((refusal) => refusal.rule === rule);
}
