import { resolve } from "node:path";
import type ts from "typescript";
import { createAnalyzer, isUsersFile } from "../../analyze";
import { activePresetsIn } from "../../marks/entries";
import { createMarks, type Project } from "../../marks/marks";
import { findEntry } from "../../options/options";
import type { Problem } from "../../options/shape";
import { parseOptions } from "../../plugin-entry";
import type { Finding } from "../../reports/finding";
import { badOption } from "../../rules/bad-option";
import { failureIn } from "../../rules/internal-error";
import { toFinding } from "../../rules/rule";
import { configFileOf, syntaxErrorsOf } from "../../syntax/internals";
import type { TypeScript } from "../../syntax/typescript";
import { findInConfig } from "../diagnostics";
import { createProject, retypeProgram } from "../project";
import { createSourceProgram } from "../references";
import { readTsconfig, referencesOf } from "../tsconfig";
import { readProject } from "./inferred-project";
import { shortPath } from "./locate";
import type { Progress } from "./progress";

/** What one run over a project and its references found. */
export interface Survey {
  findings: Finding[];
  /** The text of each file that a finding points into. Trees are not kept, so that only one project is in memory at a time. */
  texts: Map<string, string>;
  /** Each file that was checked, and the project that it was checked in. */
  checked: Map<string, ts.ParsedCommandLine>;
  withSyntaxErrors: Set<string>;
  /** The presets that were on in any project. */
  presets: Set<string>;
}

function optionFinding(ts: TypeScript, config: ts.TsConfigSourceFile, problem: Problem): Finding {
  const node = findInConfig(ts, config, problem.path);
  const span = node ? { start: node.getStart(config), end: node.end } : { start: 0, end: 0 };
  return toFinding(badOption, "error", config.fileName, { ...span, ...problem });
}

export function surveyProjects(ts: TypeScript, rootPath: string, progress: Progress): Survey {
  const survey: Survey = {
    findings: [],
    texts: new Map(),
    checked: new Map(),
    withSyntaxErrors: new Set(),
    presets: new Set(),
  };
  const visited = new Set<string>();

  function checkFiles(config: ts.ParsedCommandLine, entry: unknown, entryPath: string): void {
    const program = createSourceProgram(ts, config, (name, parse) => {
      progress.show(`Reading ${name.slice(name.lastIndexOf("/") + 1)}`);
      return parse();
    });
    const failures = retypeProgram(ts, program);
    const project: Project = {
      ...createProject(ts, program, parseOptions(entry).options, entryPath),
      shortcuts: "names",
    };
    const analyze = createAnalyzer(project);
    for (const name of activePresetsIn(createMarks(project))) survey.presets.add(name);
    const files = program
      .getSourceFiles()
      .filter((file) => isUsersFile(program, file) && !survey.checked.has(file.fileName));
    for (const [index, file] of files.entries()) {
      progress.show(`Checking ${index + 1} of ${files.length}: ${shortPath(file.fileName)}`);
      survey.checked.set(file.fileName, config);
      if (syntaxErrorsOf(file).length > 0) survey.withSyntaxErrors.add(file.fileName);
      for (const finding of failures.has(file) ? [failureIn(file, failures.get(file))] : analyze(file).findings) {
        survey.findings.push(finding);
        for (const { fileName } of [finding, ...finding.related])
          survey.texts.set(fileName, program.getSourceFile(fileName)?.text ?? "");
      }
    }
  }

  /** References come first, so that each file is checked in its own project. One with no entry takes its referrer's. */
  function visit(path: string, inherited: { entry: unknown; path: string } | undefined): void {
    if (visited.has(resolve(path))) return;
    visited.add(resolve(path));
    const config = path === rootPath ? readProject(ts, path) : readTsconfig(ts, path, true);
    const entry = findEntry(config.options.plugins);
    const source = entry ? { entry, path } : inherited;
    const configFile = configFileOf(config.options);
    if (configFile) {
      survey.findings.push(...parseOptions(entry).problems.map((problem) => optionFinding(ts, configFile, problem)));
      survey.texts.set(configFile.fileName, configFile.text);
    }
    for (const reference of referencesOf(ts, config)) visit(reference, source);
    if (config.fileNames.length > 0) checkFiles(config, source?.entry, source?.path ?? path);
  }

  visit(rootPath, undefined);
  return survey;
}
