import type ts from "typescript";
import { createProgramContext, type ProgramContext, type Project } from "./context";
import { guardsOf } from "./guards/find";
import { obligationsIn } from "./obligations/file";
import { impliedTagsIn } from "./obligations/implied-tags";
import { optionsOfFile } from "./options/file-options";
import { milderOf, severityIn, type Options } from "./options/options";
import type { Finding, Report } from "./reports/finding";
import { badTag } from "./rules/bad-tag";
import { failureIn } from "./rules/internal-error";
import { ruleNamed, RULES } from "./rules/list";
import { toFinding, type Rule, type RuleContext } from "./rules/rule";
import { silence } from "./silencing/silence";
import type { ImpliedTag } from "./specs/implied";
import { recordReads } from "./summaries/engine";
import { checkDirectiveOf } from "./syntax/internals";
import { append, lazy, perObject } from "./syntax/memo";
import { isJavaScript, type Span, type TypeScript } from "./syntax/typescript";
import { isGenerated } from "./syntax/generated";

export interface Analysis {
  findings: Finding[];
  /** The `ts-expect-error` comments that silenced a finding, which the compiler must not call unused. In source order. */
  usedDirectives: Span[];
  /** The other files whose functions' bodies the findings depend on. The compiler knows only of their declarations. */
  bodiesRead?: string[];
}

interface Request {
  token?: ts.CancellationToken | undefined;
  /** Whether each finding gets the fix that writes an ignore comment, whose place takes a search. */
  offersIgnores?: boolean | undefined;
}

/** What a file's declarations must say in the place of its bodies. */
interface Declared {
  tags: ImpliedTag[];
  /** A failure to work them out. */
  findings: Finding[];
  /** The other files whose bodies the tags rest on. */
  bodiesRead: string[];
}

export interface Analyze {
  (file: ts.SourceFile, request?: Request): Analysis;
  declared(file: ts.SourceFile): Declared;
}

/** Of two findings that say the same of one call, the more telling stays, unless it is the milder. */
function withoutRepeats(findings: Finding[]): Finding[] {
  if (findings.length < 2) return findings;
  const byPlace = new Map<string, Finding[]>();
  for (const finding of findings) append(byPlace, `${finding.rule} ${finding.end}`, finding);
  const repeats = new Set<Finding>();
  for (const finding of findings)
    for (const rule of ruleNamed(finding.rule)?.supersedes ?? [])
      for (const other of byPlace.get(`${rule} ${finding.end}`) ?? [])
        repeats.add(other.severity === "error" && finding.severity === "warning" ? finding : other);
  return findings.filter((finding) => !repeats.has(finding));
}

function applyOptions(options: Options, rule: Rule, file: ts.SourceFile, report: Report): Finding | undefined {
  const { inferredFrom, isAdvice } = report;
  const severity = milderOf(
    severityIn(options, rule),
    inferredFrom ? options.inferred : "error",
    isAdvice ? "warning" : "error",
  );
  if (severity === "off") return undefined;
  return Object.assign(toFinding(rule, severity, file.fileName, report), { inferredFrom });
}

const activeRules = new WeakMap<Options, Rule[]>();

function rulesOnIn(options: Options): Rule[] {
  const rules = activeRules.get(options) ?? RULES.filter((rule) => severityIn(options, rule) !== "off");
  activeRules.set(options, rules);
  return rules;
}

/** What a host can run of the rules. */
interface Runner {
  reportsOf(rule: Rule): Report[];
  runsInFull(rule: Rule): boolean;
  /** Whether the host has types, and so runs every rule that applies to the file. */
  isComplete: boolean;
  offersIgnores: boolean;
}

/** What an excluded file is still told: that its output would be wrong. */
function isRefusal({ rule, severity, mustBeMended }: Finding): boolean {
  const facts = ruleNamed(rule);
  return severity === "error" && facts?.severity === "error" && (mustBeMended || !!facts.fixed);
}

function run(ts: TypeScript, file: ts.SourceFile, ofProject: Options, start: () => Runner): Analysis {
  const options = optionsOfFile(ofProject, file.fileName);
  const asFindings = (rule: Rule, reports: Report[]): Finding[] =>
    reports.flatMap((report) => applyOptions(options, rule, file, report) ?? []);
  try {
    const { reportsOf, runsInFull, isComplete, offersIgnores } = start();
    const active = rulesOnIn(options);
    const findings: Finding[] = [];
    for (const rule of active) {
      const reports = reportsOf(rule);
      if (reports.length > 0) for (const finding of asFindings(rule, reports)) findings.push(finding);
    }
    const { kept, usedDirectives } = silence(ts, file, withoutRepeats(findings), {
      ran: (rule) => active.includes(rule) && runsInFull(rule),
      isComplete,
      offersIgnores,
      asBadTag: (report) => asFindings(badTag, [report]),
    });
    const shown = options.isExcluded ? kept.filter(isRefusal) : kept;
    return { findings: shown.sort((one, other) => one.start - other.start), usedDirectives };
  } catch (error) {
    if (error instanceof ts.OperationCanceledException) throw error;
    return { findings: [failureIn(file, error)], usedDirectives: [] };
  }
}

/** The rules that need no types, for hosts that see one file at a time. */
export function analyzeSyntax(
  ts: TypeScript,
  file: ts.SourceFile,
  compilerOptions: ts.CompilerOptions,
  options: Options,
  { offersIgnores = false }: Request = {},
): Analysis {
  return run(ts, file, options, () => {
    const context = { ts, file, guards: guardsOf(ts, file, compilerOptions) };
    return {
      reportsOf: (rule) => rule.checkSyntax?.(context) ?? [],
      runsInFull: (rule) => !!rule.checkSyntax && !rule.check,
      isComplete: false,
      offersIgnores,
    };
  });
}

function createRunner(context: RuleContext, { token, offersIgnores = false }: Request): Runner {
  const checkOf = (rule: Rule): Rule["check"] =>
    context.file.isDeclarationFile && !rule.readsDeclarations ? undefined : (rule.check ?? rule.checkSyntax);
  return {
    reportsOf(rule) {
      token?.throwIfCancellationRequested();
      return checkOf(rule)?.(context) ?? [];
    },
    runsInFull: (rule) => !!checkOf(rule),
    isComplete: true,
    offersIgnores,
  };
}

/** Whether the file is the user's to mend. A mistake in a dependency never fails their build. */
export function isUsersFile(program: ts.Program, file: ts.SourceFile): boolean {
  if (program.isSourceFileFromExternalLibrary(file) || file.fileName.endsWith(".json")) return false;
  return (
    !file.isDeclarationFile ||
    (!file.fileName.includes("/node_modules/") && program.getRootFileNames().includes(file.fileName))
  );
}

function createContext(programContext: ProgramContext, file: ts.SourceFile): RuleContext {
  const { ts, program } = programContext;
  const compilerOptions = program.getCompilerOptions();
  const guards = guardsOf(ts, file, compilerOptions);
  return {
    ts,
    file,
    guards,
    compilerOptions,
    programContext,
    obligations: lazy(() => obligationsIn(programContext, file)),
  };
}

function hasTypes(program: ts.Program, file: ts.SourceFile): boolean {
  return checkDirectiveOf(file) ?? (!isJavaScript(file) || !!program.getCompilerOptions().checkJs);
}

/** JavaScript that `allowJs` brings in has types too, but nobody asked for a check of it. */
function isInferredOnly({ program, options }: Project, file: ts.SourceFile): boolean {
  return options.inferred !== "off" && !hasTypes(program, file) && checkDirectiveOf(file) === undefined;
}

function getsTypedRules(project: Project, file: ts.SourceFile): boolean {
  return (hasTypes(project.program, file) || isInferredOnly(project, file)) && !isGenerated(file);
}

/** What needs no types is as certain as in any file. The rest is inferred. */
function asInferred(runner: Runner, context: RuleContext): Runner {
  return {
    reportsOf(rule) {
      const certain = rule.checkSyntax?.(context) ?? [];
      const more = runner.reportsOf(rule).filter(({ start }) => !certain.some((it) => it.start === start));
      const inferredFrom = "the types of JavaScript that the compiler does not check";
      return [...certain, ...more.map((it) => ({ ...it, inferredFrom: it.inferredFrom ?? inferredFrom }))];
    },
    runsInFull: (rule) => !!rule.checkSyntax && !rule.check,
    isComplete: false,
    offersIgnores: runner.offersIgnores,
  };
}

/** Lets a checker in another process learn at once what the rules will ask about `files`. It changes no finding. */
function rehearsed(programContext: ProgramContext, files: readonly ts.SourceFile[]): ProgramContext {
  const { program, options, rehearse } = programContext;
  if (!rehearse) return programContext;
  const rules = rulesOnIn(options);
  const piecesOf = (file: ts.SourceFile): (() => unknown)[] => {
    try {
      const isChecked = isUsersFile(program, file) && getsTypedRules(programContext, file) && !file.isDeclarationFile;
      return isChecked ? rules.flatMap((rule) => rule.pieces?.(createContext(programContext, file)) ?? []) : [];
    } catch {
      // The analysis meets the same failure, and reports it.
      return [];
    }
  };
  rehearse(files.flatMap(piecesOf));
  return programContext;
}

function declaredIn(context: ProgramContext, file: ts.SourceFile): Declared {
  try {
    const { result, read } = recordReads(() => impliedTagsIn(context, file));
    read.delete(file.fileName);
    return { tags: result, findings: [], bodiesRead: [...read] };
  } catch (error) {
    if (error instanceof context.ts.OperationCanceledException) throw error;
    return { tags: [], findings: [failureIn(file, error)], bodiesRead: [] };
  }
}

/** The one door to the rules: gives the findings of any file of the project's program. `expected` are those that it will be asked for. */
export function createAnalyzer(project: Project, expected: readonly ts.SourceFile[] = []): Analyze {
  const { ts, program, options } = project;
  const programContext = lazy(() => rehearsed(createProgramContext(project), expected));
  const declared = perObject((file: ts.SourceFile): Declared => {
    const { declaration, composite, noEmit, noCheck } = program.getCompilerOptions();
    const isWritten = (!!declaration || !!composite) && !noEmit && !file.isDeclarationFile;
    return isWritten && !noCheck && isUsersFile(program, file) && hasTypes(program, file)
      ? declaredIn(programContext(), file)
      : { tags: [], findings: [], bodiesRead: [] };
  });
  const analyze = (file: ts.SourceFile, request: Request = {}): Analysis => {
    if (!isUsersFile(program, file)) return { findings: [], usedDirectives: [] };
    // The syntax rules too need the parents that this gives to nodes.
    const context = programContext();
    if (!getsTypedRules(project, file)) return analyzeSyntax(ts, file, program.getCompilerOptions(), options, request);
    const { result, read } = recordReads(() =>
      run(ts, file, options, () => {
        const ruleContext = createContext(context, file);
        const runner = createRunner(ruleContext, request);
        return hasTypes(program, file) ? runner : asInferred(runner, ruleContext);
      }),
    );
    read.delete(file.fileName);
    return { findings: result.findings, usedDirectives: result.usedDirectives, bodiesRead: [...read] };
  };
  return Object.assign(analyze, { declared });
}
