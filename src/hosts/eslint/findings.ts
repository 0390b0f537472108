// The one analysis of a file that all the rules share.
import type { Rule } from "eslint";
import type ts from "typescript";
import { analyzeSyntax, createAnalyzer, type Analyze } from "../../analyze";
import { optionsOfFile } from "../../options/file-options";
import { findEntry, type Options, type Severity } from "../../options/options";
import type { Finding, Fix } from "../../reports/finding";
import { badOption } from "../../rules/bad-option";
import { failureIn } from "../../rules/internal-error";
import { ruleNamed, RULES } from "../../rules/list";
import { toFinding } from "../../rules/rule";
import { markAsModule } from "../../syntax/internals";
import { mayHoldGuards } from "../../syntax/tag-names";
import type { TypeScript } from "../../syntax/typescript";
import { configPathOf, holdBack } from "../config/baseline";
import { settingsOfProgram, type ProgramSettings } from "../config/program-settings";
import { stampOf } from "../config/settings-file";
import { UserError } from "../failures/user-error";
import { isSupported } from "../installed/compiler";
import { createProject, retypeProgram } from "../program/project";
import { settingsFor } from "../transpile/settings";
import { compilerOf, typedFileOf, type Typed } from "./program";

interface Session {
  ts: TypeScript;
  failures: Map<ts.SourceFile, unknown>;
  /** By the severities that each runs with, since ESLint's config may differ from file to file. */
  analyzers: Map<string, Analyze>;
  read?: { settings: ProgramSettings; stamp: string };
}

const sessions = new WeakMap<ts.Program, Session | undefined>();

/** Retypes the program's guards, the first time. ESLint creates all rules before it runs one, so call it from `create`. */
export function sessionOf({ program, file }: Typed): Session | undefined {
  if (!sessions.has(program)) {
    const ts = compilerOf(file);
    const isUsable = ts && isSupported(ts.version);
    sessions.set(program, isUsable ? { ts, failures: retypeProgram(ts, program), analyzers: new Map() } : undefined);
  }
  return sessions.get(program);
}

/** ESLint's config says how severe a rule is. So each runs as an error, and what is still a warning must fail no run. */
function analyzeWith(options: Options, enabled: Set<string>, analyze: (options: Options) => Finding[]): Finding[] {
  const severities = RULES.map(({ name, severity }): [string, Severity] => {
    const asked = options.rules[name] ?? (enabled.has(name) ? "error" : severity);
    return [name, asked === "off" ? "off" : "error"];
  });
  const isLowered = (rule: string): boolean =>
    options.rules[rule] === "warning" && ruleNamed(rule)?.severity === "error";
  return analyze({ ...options, rules: Object.fromEntries(severities) }).map((finding) =>
    isLowered(finding.rule) ? { ...finding, severity: "warning" } : finding,
  );
}

function setUpFault(fileName: string, message: string, remedy: string): Finding {
  return toFinding(badOption, "error", fileName, { start: 0, end: 0, message, remedy });
}

/** An editor's ESLint keeps a program while the files of settings change. */
function currentSettings(session: Session, program: ts.Program, entry: unknown): ProgramSettings {
  if (session.read && session.read.stamp === stampOf(session.read.settings.files)) return session.read.settings;
  const settings = settingsOfProgram(program, entry);
  session.read = { settings, stamp: stampOf(settings.files) };
  session.analyzers.clear();
  return settings;
}

function typedFindings({ program, file }: Typed, session: Session, enabled: Set<string>): Finding[] {
  const { ts, failures, analyzers } = session;
  if (failures.has(file)) return [failureIn(file, failures.get(file))];
  const entry = findEntry(program.getCompilerOptions().plugins);
  const { options, problems, warnings } = currentSettings(session, program, entry);
  const findings = analyzeWith(optionsOfFile(options, file.fileName), enabled, (own) => {
    const key = JSON.stringify([own.rules, own.inferred, own.isExcluded]);
    const analyze = analyzers.get(key) ?? createAnalyzer(createProject(ts, program, own));
    analyzers.set(key, analyze);
    return holdBack(file, configPathOf(program.getCompilerOptions()), analyze(file, { offersIgnores: true }).findings);
  });
  // With a wrong option the findings are not those asked for, and a project that only checks would run a guard in place.
  const isCertain = ({ certain, id }: Fix): boolean =>
    certain && problems.length === 0 && (id !== "guard" || !!entry?.transform);
  return [
    ...problems.map(({ message, remedy }) => setUpFault(file.fileName, `In the tsconfig: ${message}`, remedy)),
    ...warnings.map((it) => ({ ...it, fileName: file.fileName, start: 0, end: 0 })),
    ...findings.map((it) => ({ ...it, fixes: it.fixes.map((fix) => ({ ...fix, certain: isCertain(fix) })) })),
  ];
}

function syntaxFindings(fileName: string, text: string, enabled: Set<string>): Finding[] {
  if (!mayHoldGuards(text)) return [];
  try {
    const { ts, options, compilerOptions } = settingsFor(fileName);
    const target = ts.ScriptTarget.ESNext;
    const file = ts.createSourceFile(
      fileName,
      text,
      { languageVersion: target, setExternalModuleIndicator: markAsModule },
      true,
    );
    const output = { target, module: ts.ModuleKind.ESNext };
    return analyzeWith(options, enabled, (own) =>
      holdBack(
        file,
        configPathOf(compilerOptions),
        analyzeSyntax(ts, file, output, own, { offersIgnores: true }).findings,
      ),
    );
  } catch (error) {
    if (error instanceof UserError) return [setUpFault(fileName, error.message, "")];
    throw error;
  }
}

/** `enabled` holds the rules that ESLint runs on the file. */
export function findingsFor({ filename, sourceCode }: Rule.RuleContext, enabled: Set<string>): Finding[] {
  // The parser of a component or a document gives the compiler another text, with other positions.
  if (!/\.[cm]?[jt]sx?$/.test(filename)) return [];
  const typed = typedFileOf(sourceCode);
  const session = typed && sessionOf(typed);
  if (typed && session) return typedFindings(typed, session, enabled);
  const findings = syntaxFindings(filename, sourceCode.text, enabled);
  // Most projects lint some JavaScript, such as their configs, that no tsconfig has.
  if (!typed && /\.[cm]?jsx?$/.test(filename)) return findings;
  const remedy = typed
    ? "Have typescript-eslint run on TypeScript 5.9 or 6, or run `loose-ends check`."
    : "Use typescript-eslint's parser with `parserOptions: { projectService: true }`.";
  const message = "loose-ends has no type information for this file, so it checked only the syntax of guards.";
  return [setUpFault(filename, message, remedy), ...findings];
}
