import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { createAnalyzer, isUsersFile } from "../../analyze";
import { createProgramContext, type Project } from "../../context";
import type { Finding } from "../../reports/finding";
import { failureIn } from "../../rules/internal-error";
import { activePresetsIn } from "../../specs/entries";
import { syntaxErrorsOf } from "../../syntax/internals";
import type { Location } from "../../syntax/typescript";
import type { Config, Opened } from "../backend/backend";
import { findingsInConfig } from "../config/config-findings";
import type { ProgramSettings } from "../config/program-settings";
import { readSettings } from "../config/read-settings";
import { withShippedMarks } from "../config/shipped-marks";
import { requireListable, requireReadable } from "../failures/unreadable";
import { NativeFailure } from "../native/load";
import { COMPONENT } from "../source/components";
import { readText } from "../source/files";
import { requireFiles, requireLib, requireNamedPackage, unresolvedIn } from "./blind-spots";
import { moduleOfComponent } from "./component-texts";
import { shortPath } from "./locate";
import type { Progress } from "./progress";
import { siblingsOf, siblingSourcesFor } from "./siblings";
import { unseenImports } from "./unseen-imports";
import type { BackendOf } from "./repository/backends";
import { brokenProject } from "./repository/broken";
import {
  createIsExcluded,
  entrySourcesOf,
  filesOf,
  inferProject,
  looseFilesIn,
  ownersOf,
} from "./repository/ownership";
import { isAmong, realPathOf } from "./repository/paths";
import type { Targets } from "./repository/targets";
import { isGenerated } from "../../syntax/generated";

/** A tsconfig, with the options that apply to it. */
export interface Checked {
  config: Config;
  /** Opens it with other text for some of its files. `realNameOf` gives the component that a file of the program stands for. */
  open(
    edited: ReadonlyMap<string, string>,
  ): Opened & { settings: ProgramSettings; realNameOf(fileName: string): string };
}

/** What one run over some projects and their references found. */
export interface Survey {
  findings: Finding[];
  /** The text of each file that a finding points into. Trees are not kept, so that only one project is in memory at a time. */
  texts: Map<string, string>;
  /** Each file that was checked, and the project that it was checked in. */
  checked: Map<string, Checked>;
  withSyntaxErrors: Set<string>;
  /** The files that a tool wrote, in which only guards are checked. */
  generated: Set<string>;
  /** The presets that were on in any project. */
  presets: Set<string>;
  /** The modules that were imported, but whose types were not found. */
  unresolved: Set<string>;
  /** Every file that was read: tsconfigs, sources and the declarations of libraries. */
  inputs: Set<string>;
  /** The folder of each project. */
  projectFolders: Set<string>;
  /** The tsconfigs of the projects that could not be checked. */
  broken: Set<string>;
  /** The files that are in no project, and were checked with the defaults. */
  loose: Set<string>;
}

export interface Surveying {
  backendOf: BackendOf;
  progress: Progress;
  /** The files and folders to report on; all of them if this is left out. */
  only?: string[] | undefined;
  /** Whether each finding gets the fix that writes an ignore comment. */
  offersIgnores?: boolean | undefined;
}

function asChecked(config: Config, source: Config, { progress }: Surveying): Checked {
  return {
    config,
    open(edited) {
      const texts = new Map([...edited].filter(([name]) => !COMPONENT.test(name)));
      const realNames = new Map<string, string>();
      requireReadable(config.components());
      for (const name of config.components()) {
        const module = moduleOfComponent(name, edited.get(name) ?? readText(name), config.checksJs);
        // Svelte's own `counter.svelte.ts` may stand beside `counter.svelte`.
        const moduleName = module && (existsSync(module[0]) ? module[0].replace(/\.\w+$/, ".component$&") : module[0]);
        if (module && moduleName) texts.set(moduleName, module[1]);
        if (moduleName) realNames.set(moduleName, name);
      }
      const onRead = (name: string): void => progress.show(`Reading ${name.slice(name.lastIndexOf("/") + 1)}`);
      const folder = dirname(config.path);
      const { paths, markAsLibraries } = siblingSourcesFor(folder, siblingsOf(folder, progress));
      const own = readSettings(source.entry, source.path);
      const opened = config.open({
        paths,
        options: own.options,
        optionsPath: source.path,
        texts,
        onRead,
      });
      markAsLibraries(opened.project.program);
      const fileNames = opened.project.program.getSourceFiles().map(({ fileName }) => fileName);
      const settings = withShippedMarks(own, fileNames);
      return {
        ...opened,
        project: { ...opened.project, options: settings.options },
        settings,
        realNameOf: (name) => realNames.get(name) ?? name,
      };
    },
  };
}

function checkFiles(
  survey: Survey,
  checked: Checked,
  { progress, only, offersIgnores }: Surveying,
  isOwn: (fileName: string) => boolean,
): void {
  const opened = checked.open(new Map());
  const { failures, realNameOf } = opened;
  const project: Project = { ...opened.project, shortcuts: "names" };
  const { program } = project;
  const all = program.getSourceFiles().filter((file) => isUsersFile(program, file));
  for (const { fileName } of program.getSourceFiles()) survey.inputs.add(realNameOf(fileName));
  for (const name of opened.settings.files) survey.inputs.add(name);
  for (const warning of opened.settings.warnings.filter(({ fileName }) => !survey.texts.has(fileName))) {
    survey.texts.set(warning.fileName, readText(warning.fileName));
    survey.findings.push(warning);
  }
  if (all.length > 0) requireLib(checked.config, project);
  const marks = createProgramContext(project);
  for (const name of activePresetsIn(marks)) survey.presets.add(name);
  const files = all.filter(({ fileName }) => isOwn(realNameOf(fileName)) && isAmong(only, realNameOf(fileName)));
  const placed = <Placed extends Location>(place: Placed): Placed => {
    const fileName = realNameOf(place.fileName);
    if (!survey.texts.has(fileName))
      survey.texts.set(
        fileName,
        fileName === place.fileName ? (program.getSourceFile(fileName)?.text ?? "") : readText(fileName),
      );
    return { ...place, fileName };
  };
  const unresolved = unresolvedIn(marks, files);
  requireReadable(opened.leftOut(unresolved));
  for (const specifier of unresolved) {
    requireNamedPackage(project, specifier.text, realNameOf(specifier.getSourceFile().fileName));
    survey.unresolved.add(specifier.text);
  }
  const siblings = siblingsOf(dirname(checked.config.path), progress);
  survey.findings.push(...unseenImports(project, unresolved, siblings).map(placed));
  const analyze = createAnalyzer({ ...project, markIndex: marks.markIndex }, files);
  for (const [index, file] of files.entries()) {
    const fileName = realNameOf(file.fileName);
    progress.show(`Checking ${index + 1} of ${files.length}: ${shortPath(fileName)}`);
    survey.checked.set(fileName, checked);
    if (syntaxErrorsOf(file).length > 0) survey.withSyntaxErrors.add(fileName);
    if (isGenerated(file) && !file.isDeclarationFile) survey.generated.add(fileName);
    for (const finding of failures.has(file)
      ? [failureIn(file, failures.get(file))]
      : analyze(file, { offersIgnores }).findings)
      survey.findings.push({ ...placed(finding), related: finding.related.map(placed) });
  }
  opened.close();
}

export function surveyProjects({ roots, trees, outlastsRoots }: Targets, surveying: Surveying): Survey {
  const survey: Survey = {
    findings: [],
    texts: new Map(),
    checked: new Map(),
    withSyntaxErrors: new Set(),
    generated: new Set(),
    presets: new Set(),
    unresolved: new Set(),
    inputs: new Set(),
    projectFolders: new Set(),
    broken: new Set(),
    loose: new Set(),
  };
  const { backendOf, only, progress } = surveying;
  const starts = new Set([...roots, ...trees.flatMap(({ configs }) => configs)]);
  const configs = new Map<string, Config | undefined>();
  /** Each project after those that it references. */
  const ordered: Config[] = [];
  const required = new Set<string>();

  /** A project that was asked for stops the run when it is broken. One that was come upon is reported. */
  function attempt(path: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (required.has(path) || error instanceof NativeFailure) throw error;
      survey.broken.add(path);
      survey.findings.push(brokenProject(path, error, survey.texts));
    }
  }

  function read(path: string, isRequired: boolean): void {
    if (configs.has(path)) return;
    configs.set(path, undefined);
    if (isRequired) required.add(path);
    survey.projectFolders.add(dirname(path));
    survey.inputs.add(path);
    progress.show(`Reading ${shortPath(path)}`);
    attempt(path, () => {
      requireReadable([path]);
      const config = backendOf(dirname(path)).readConfig(path, starts.has(path));
      for (const name of config.configFiles) survey.inputs.add(name);
      requireListable(path, config.coverage);
      requireFiles(config);
      if (config.entry) {
        survey.texts.set(path, readText(path));
        survey.findings.push(...findingsInConfig(config, readText(path)));
      }
      for (const reference of config.references) read(resolve(reference), isRequired);
      configs.set(path, config);
      ordered.push(config);
    });
  }

  for (const path of starts) read(path, !outlastsRoots && roots.includes(path));
  const sources = entrySourcesOf(configs);
  const owners = ownersOf(ordered);
  const seen = new Set<string>();

  function checkProject(config: Config, label: string): void {
    const isOwn = (name: string): boolean =>
      !seen.has(realPathOf(name)) && (owners.get(realPathOf(name)) ?? config) === config;
    const labelled = { ...surveying, progress: { ...progress, show: (text: string) => progress.show(label + text) } };
    const before = survey.checked.size;
    attempt(config.path, () =>
      checkFiles(survey, asChecked(config, sources.get(config) ?? config, labelled), labelled, isOwn),
    );
    for (const name of [...survey.checked.keys()].slice(before)) seen.add(realPathOf(name));
  }

  // A file that is named may be one that the nearest project only imports.
  const wanted = ordered.filter((config) =>
    filesOf(config).some((name) =>
      roots.includes(config.path) && only ? true : isAmong(only, name) && owners.get(realPathOf(name)) === config,
    ),
  );
  for (const [index, config] of wanted.entries())
    checkProject(config, wanted.length > 1 ? `Project ${index + 1} of ${wanted.length}. ` : "");
  const isExcluded = createIsExcluded(ordered);
  const isTaken = (path: string): boolean =>
    seen.has(realPathOf(path)) || owners.has(realPathOf(path)) || isExcluded(path);
  for (const tree of trees)
    for (const [folder, files] of looseFilesIn(tree, ordered, survey.broken, isTaken)) {
      // Declarations alone hold nothing that runs.
      if (files.every((name) => /\.d\.[cm]?ts$/.test(name))) continue;
      checkProject(inferProject(backendOf, folder, files), "In no project. ");
      for (const name of files) if (seen.has(realPathOf(name))) survey.loose.add(name);
    }
  return survey;
}
