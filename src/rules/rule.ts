import type ts from "typescript";
import type { ProgramContext } from "../context";
import type { FileGuards, Refusal } from "../guards/guard";
import type { FileObligations } from "../obligations/file";
import type { RuleFacts } from "../options/options";
import type { Finding, Report } from "../reports/finding";
import type { TypeScript } from "../syntax/typescript";

/** What a rule that needs no types is given. */
export interface SyntaxContext {
  ts: TypeScript;
  file: ts.SourceFile;
  guards: FileGuards;
}

export interface RuleContext extends SyntaxContext {
  compilerOptions: ts.CompilerOptions;
  programContext: ProgramContext;
  obligations(): FileObligations;
}

export function refusalsFor({ guards }: SyntaxContext, rule: Refusal["rule"]): Report[] {
  return guards.refusals.filter((refusal) => refusal.rule === rule).map((it) => ({ ...it, mustBeMended: true }));
}

export interface Rule<Name extends string = string> extends RuleFacts {
  name: Name;
  /** Stable: users' tools match on it. */
  code: number;
  /** All of the rule, where it needs types. */
  check?(context: RuleContext): Report[];
  /** The many small pieces of `check`, where it has those, so that their questions about types can be asked together. */
  pieces?(context: RuleContext): (() => unknown)[];
  /** The part that needs no types, which bundlers run too. */
  checkSyntax?(context: SyntaxContext): Report[];
  /** Whether it also runs on the project's own declaration files. */
  readsDeclarations?: true;
  /** The rules whose report on the same call would only repeat this one's. */
  supersedes?: readonly string[];
  /** Whether each of its reports stands for a guard that runs at the wrong time, so that no fix may ignore one. */
  mustBeMended?: true;
}

/** Every rule gets every key, so that V8 sees one shape where the list is run. */
export function defineRule<const Name extends string>(rule: Rule<Name>): Rule<Name> {
  return Object.assign(
    {
      name: "",
      code: 0,
      severity: "off",
      summary: "",
      fixed: undefined,
      check: undefined,
      pieces: undefined,
      checkSyntax: undefined,
      readsDeclarations: undefined,
      supersedes: undefined,
      mustBeMended: undefined,
    },
    rule,
  );
}

export function toFinding(rule: Rule, severity: Finding["severity"], fileName: string, report: Report): Finding {
  const { start, end, message, remedy, related = [], fixes = [], framing = {} } = report;
  return {
    rule: rule.name,
    code: rule.code,
    severity,
    fileName,
    start,
    end,
    message,
    remedy,
    related,
    fixes,
    framing,
    mustBeMended: rule.mustBeMended ?? report.mustBeMended ?? false,
  };
}
