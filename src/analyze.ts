import type ts from "typescript";
import type { Finding, Report } from "./reports/finding";
import { createPaths } from "./flow/paths";
import { guardsOf } from "./guards/find";
import { createMarks } from "./marks/marks";
import type { Project } from "./marks/project";
import { severityIn, type Options } from "./options/options";
import { RULE_NAMES, type RuleName } from "./options/rule-list";
import { badGuardTag, badTag } from "./rules/bad-tag";
import { discardedInCallback } from "./rules/discarded-in-callback";
import { discardedResult } from "./rules/discarded-result";
import { guardAtEnd } from "./rules/guard-at-end";
import { guardJump } from "./rules/guard-jump";
import { guardMisplaced } from "./rules/guard-misplaced";
import { guardOutlived } from "./rules/guard-outlived";
import { guardSkipped } from "./rules/guard-skipped";
import { guardUnawaited } from "./rules/guard-unawaited";
import { lostMark } from "./rules/lost-mark";
import type { Context, SyntaxContext } from "./rules/rule";
import { unconsumed } from "./rules/unconsumed";
import { unconsumedOnThrow } from "./rules/unconsumed-on-throw";
import { unreadCollection } from "./rules/unread-collection";
import { unreadResult } from "./rules/unread-result";
import { silence } from "./silencing/silence";
import { checkDirectiveOf } from "./syntax/internals";
import { lazy } from "./syntax/memo";
import { isJavaScript, type Span, type TypeScript } from "./syntax/typescript";

export interface Analysis {
  findings: Finding[];
  /** The `ts-expect-error` comments that silenced a finding, which the compiler must not call unused. */
  usedDirectives: Span[];
}

export type Analyze = (file: ts.SourceFile, token?: ts.CancellationToken) => Analysis;

type Rules<Given> = Partial<Record<RuleName, (context: Given) => Report[]>>;

const SYNTAX_RULES: Rules<SyntaxContext> = {
  "guard-misplaced": guardMisplaced,
  "guard-jump": guardJump,
  "guard-at-end": guardAtEnd,
  "guard-skipped": guardSkipped,
  "bad-tag": badGuardTag,
};

const ALL_RULES: Rules<Context> = {
  ...SYNTAX_RULES,
  "discarded-result": discardedResult,
  "discarded-in-callback": discardedInCallback,
  "lost-mark": lostMark,
  unconsumed,
  "unconsumed-on-throw": unconsumedOnThrow,
  "unread-result": unreadResult,
  "unread-collection": unreadCollection,
  "guard-outlived": guardOutlived,
  "guard-unawaited": guardUnawaited,
  "bad-tag": badTag,
};

/** Where one of these rules reports a call, a second report that its result is unused would only repeat it. */
const SPECIFIC: RuleName[] = ["unconsumed", "guard-unawaited"];
const GENERAL: RuleName[] = ["discarded-result", "discarded-in-callback", "unread-result"];

function withoutRepeats(findings: Finding[]): Finding[] {
  const ends = new Set(findings.filter(({ rule }) => SPECIFIC.includes(rule)).map(({ end }) => end));
  return findings.filter(({ rule, end }) => !GENERAL.includes(rule) || !ends.has(end));
}

export function internalError(file: ts.SourceFile, error: unknown): Finding {
  const message = `loose-ends failed on ${file.fileName}: ${error instanceof Error ? error.message : String(error)}.`;
  const remedy = "This is a bug in the plugin; please report it with the file.";
  return {
    rule: "internal-error",
    severity: "error",
    fileName: file.fileName,
    start: 0,
    end: 0,
    message,
    remedy,
    related: [],
    fixes: [],
  };
}

function run<Given extends SyntaxContext>(
  ts: TypeScript,
  file: ts.SourceFile,
  options: Options,
  rules: Rules<Given>,
  createContext: () => Given,
  token?: ts.CancellationToken,
): Analysis {
  const asFindings = (rule: RuleName, reports: Report[]): Finding[] => {
    const severity = severityIn(options, rule);
    if (severity === "off") return [];
    return reports.map(({ start, end, message, remedy, related = [], fixes = [] }) => ({
      rule,
      severity,
      fileName: file.fileName,
      start,
      end,
      message,
      remedy,
      related,
      fixes,
    }));
  };
  try {
    const context = createContext();
    const isComplete = "marks" in context;
    const active = RULE_NAMES.filter((rule) => rules[rule] && severityIn(options, rule) !== "off");
    const findings = active.flatMap((rule) => {
      token?.throwIfCancellationRequested();
      return asFindings(rule, rules[rule]?.(context) ?? []);
    });
    const ran = new Set(active.filter((rule) => isComplete || rule !== "bad-tag"));
    const { kept, usedDirectives } = silence(ts, file, withoutRepeats(findings), {
      ran,
      isComplete,
      asBadTag: (report) => asFindings("bad-tag", [report]),
    });
    return { findings: kept.sort((one, other) => one.start - other.start), usedDirectives };
  } catch (error) {
    if (error instanceof ts.OperationCanceledException) throw error;
    return { findings: [internalError(file, error)], usedDirectives: [] };
  }
}

/** The rules that need no types, for hosts that see one file at a time. */
export function analyzeSyntax(
  ts: TypeScript,
  file: ts.SourceFile,
  compilerOptions: ts.CompilerOptions,
  options: Options,
): Analysis {
  return run(ts, file, options, SYNTAX_RULES, () => ({ ts, file, guards: guardsOf(ts, file, compilerOptions) }));
}

/** Whether the file is the user's to mend. A mistake in a dependency never fails their build. */
export function isUsersFile(program: ts.Program, file: ts.SourceFile): boolean {
  if (program.isSourceFileFromExternalLibrary(file) || file.fileName.endsWith(".json")) return false;
  return (
    !file.isDeclarationFile ||
    (!file.fileName.includes("/node_modules/") && program.getRootFileNames().includes(file.fileName))
  );
}

/** The one door to the rules: gives the findings of any file of the project's program. */
export function createAnalyzer(project: Project): Analyze {
  const { ts, program, options } = project;
  const compilerOptions = program.getCompilerOptions();
  const marks = lazy(() => createMarks(project));
  return (file, token) => {
    if (!isUsersFile(program, file)) return { findings: [], usedDirectives: [] };
    // Creating the checker binds the files, which gives their nodes parents.
    program.getTypeChecker();
    const isChecked = checkDirectiveOf(file) ?? (!isJavaScript(file) || compilerOptions.checkJs);
    if (!isChecked) return analyzeSyntax(ts, file, compilerOptions, options);
    const rules = file.isDeclarationFile ? { "bad-tag": badTag } : ALL_RULES;
    const createContext = (): Context => {
      const guards = guardsOf(ts, file, compilerOptions);
      return {
        ts,
        file,
        guards,
        compilerOptions,
        marks: marks(),
        paths: lazy(() => createPaths(marks(), file, guards)),
      };
    };
    return run(ts, file, options, rules, createContext, token);
  };
}
