import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import type TS from "typescript";
import { expect } from "vitest";
import { createAnalyzer } from "../../src/analyze";
import type { Finding } from "../../src/reports/finding";
import { withoutFalseErrors } from "../../src/hosts/program/diagnostics";
import { mergeFixes } from "../../src/hosts/source/edits";
import { createProject, retypeProgram } from "../../src/hosts/program/project";
import { joinProgram } from "../../src/hosts/tspc/program";
import type { Project } from "../../src/context";
import { readSettings } from "../../src/hosts/config/read-settings";
import type { TextEdit } from "../../src/syntax/typescript";
import { compileNatively } from "./native";

export const ROOT = resolve(import.meta.dirname, "../..");
/** On 7 the rules run on the native checker. What is emitted or printed in a test still comes from 6. */
export const IS_NATIVE = process.env.TEST_COMPILER === "typescript-7";
export const ts: typeof TS = createRequire(import.meta.url)((!IS_NATIVE && process.env.TEST_COMPILER) || "typescript");

/** Not on disk, but inside the checkout, so that imports find the real packages. */
const FOLDER = join(ROOT, process.env.TEST_PACKAGES ?? "test", "virtual");
const parsed = new Map<string, TS.SourceFile | undefined>();

export type Sources = string | Record<string, string>;
export interface Setup {
  options?: object;
  compilerOptions?: Record<string, unknown>;
}

const filesOf = (sources: Sources) => (typeof sources === "string" ? { "main.ts": sources } : sources);

function textsOf(sources: Sources) {
  const given = { "log.d.ts": "declare function log(...values: unknown[]): void;", ...filesOf(sources) };
  return new Map(Object.entries(given).map(([name, text]) => [join(FOLDER, name), text]));
}

const compilerOptionsOf = ({ compilerOptions }: Setup) => ({
  ...{ target: "es2022", module: "esnext", moduleResolution: "bundler", moduleDetection: "force", jsx: "preserve" },
  ...{ lib: ["esnext"], types: [], strict: true, skipLibCheck: true, newLine: "lf" },
  ...{ allowUnreachableCode: false, allowUnusedLabels: false },
  paths: { "loose-ends/markers": [join(ROOT, "dist/markers.d.ts")] },
  ...compilerOptions,
});

export function createProgram(sources: Sources, setup: Setup = {}) {
  const files = textsOf(sources);
  const { options, errors } = ts.convertCompilerOptionsFromJson(compilerOptionsOf(setup), FOLDER);
  expect(errors).toEqual([]);
  const disk = ts.createCompilerHost(options);
  const host: TS.CompilerHost = {
    ...disk,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    getCurrentDirectory: () => FOLDER,
    fileExists: (name) => files.has(name) || disk.fileExists(name),
    directoryExists: (name) => name.startsWith(FOLDER) || ts.sys.directoryExists(name),
    readFile: (name) => files.get(name) ?? disk.readFile(name),
    getSourceFile(name, version) {
      const text = files.get(name);
      if (text !== undefined) return ts.createSourceFile(name, text, version);
      if (!parsed.has(name)) parsed.set(name, disk.getSourceFile(name, version));
      return parsed.get(name);
    },
  };
  const roots = [...files.keys()].filter((name) => !name.includes("node_modules") && !name.endsWith(".json"));
  return ts.createProgram(roots, options, host);
}

export function emitOf(program: TS.Program) {
  const outputs: Record<string, string> = {};
  const { diagnostics } = program.emit(undefined, (name, text) => (outputs[name.slice(FOLDER.length + 1)] = text));
  expect(diagnostics.map(({ messageText }) => messageText)).toEqual([]);
  return outputs;
}

export function build(sources: Sources, setup: Setup = {}) {
  return emitOf(joinProgram(ts, createProgram(sources, setup), setup.options));
}

const textOf = ({ messageText }: TS.Diagnostic) => ts.flattenDiagnosticMessageText(messageText, " ");

function compileInProcess(sources: Sources, setup: Setup) {
  const program = createProgram(sources, setup);
  const own = program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(FOLDER));
  return {
    failures: retypeProgram(ts, program),
    project: createProject(ts, program, readSettings(setup.options).options),
    setUpErrors: [...program.getOptionsDiagnostics(), ...own.flatMap((file) => program.getSyntacticDiagnostics(file))],
    typeErrorsIn: (file: TS.SourceFile) => program.getSemanticDiagnostics(file),
  };
}

/** A program whose guards are typed where they run, and the compiler's own errors in it. */
export function compile(sources: Sources, setup: Setup = {}) {
  const { project, failures, setUpErrors, typeErrorsIn } = (
    IS_NATIVE
      ? compileNatively(FOLDER, textsOf(sources), compilerOptionsOf(setup), setup.options)
      : compileInProcess(sources, setup)
  ) as ReturnType<typeof compileInProcess>;
  expect([...failures.values()]).toEqual([]);
  const { program } = project;
  const analyze = createAnalyzer(project);
  const errorsIn = (file: TS.SourceFile) => {
    const errors = typeErrorsIn(file);
    return errors.length > 0 ? withoutFalseErrors(project.ts, program, errors, analyze(file)) : [];
  };
  const own = program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(FOLDER));
  return { project, program, setUpErrors, errorsIn, own };
}

/** The findings, which must be the same with each kind of shortcut and with none. */
function findingsIn(project: Project): Finding[] {
  const [plain, ...quick] = (["none", "types", "names"] as const).map((shortcuts) => {
    const analyze = createAnalyzer(
      { ...project, shortcuts },
      shortcuts === "names" ? project.program.getSourceFiles() : [],
    );
    return project.program.getSourceFiles().flatMap((file) => analyze(file, { offersIgnores: true }).findings);
  });
  for (const findings of quick) expect(findings, "a shortcut changed the findings").toEqual(plain);
  return plain;
}

export function findingsOf(sources: Sources, setup: Setup = {}): Finding[] {
  return findingsIn(compile(sources, setup).project);
}

/**
 * Checks that the diagnostics are exactly those marked `// ! rule-name` or `// ! TS2322` at a line's end, with
 * `rule-name?` for an inferred one. Each fix that is offered must leave code that compiles.
 */
export function check(sources: Sources, setup: Setup = {}) {
  const { project, program, own, setUpErrors, errorsIn } = compile(sources, setup);
  expect(readSettings(setup.options).problems).toEqual([]);
  expect(setUpErrors.map(textOf)).toEqual([]);
  const errors = own.flatMap(errorsIn);
  const findings = findingsIn(project);
  const placeOf = (name: string, lines: string[], line: number) =>
    `${name}:${line + 1} ${lines[line].split("// !")[0].trim()}`;
  const at = (file: TS.SourceFile, start: number) =>
    placeOf(
      file.fileName.slice(FOLDER.length + 1),
      file.text.split("\n"),
      file.getLineAndCharacterOfPosition(start).line,
    );
  const found = [
    ...errors.map(({ file, start, code }) => `${at(file!, start!)} -> TS${code}`),
    ...findings.map(
      ({ fileName, start, rule, inferredFrom }) =>
        `${at(program.getSourceFile(fileName)!, start)} -> ${rule}${inferredFrom ? "?" : ""}`,
    ),
  ];
  const expected = Object.entries(filesOf(sources)).flatMap(([name, text]) =>
    text
      .split("\n")
      .flatMap((line, index, lines) =>
        (/\/\/ ! ([\w ?-]+)$/.exec(line.trimEnd())?.[1].split(" ") ?? []).map(
          (id) => `${placeOf(name, lines, index)} -> ${id}`,
        ),
      ),
  );
  const failures = findings.filter(({ rule }) => rule === "internal-error").map(({ message }) => message);
  expect(found.sort(), [...errors.map(textOf), ...failures].join("\n")).toEqual(expected.sort());
  if (errors.length === 0) expectFixesToCompile(sources, findings, setup);
  return findings;
}

export function applyEdits(source: string, edits: TextEdit[]) {
  return edits
    .toReversed()
    .reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), source);
}

/** The fixes of one kind are tried together, because making a checker is the slow part. */
function expectFixesToCompile(sources: Sources, findings: Finding[], setup: Setup) {
  const ids = new Set(findings.flatMap(({ fixes }) => fixes.map(({ id }) => id)));
  for (const id of ids) {
    const files = Object.entries(filesOf(sources)).map(([name, text]) => {
      const fixes = findings.filter(({ fileName }) => fileName === join(FOLDER, name)).flatMap((it) => it.fixes);
      return [name, applyEdits(text, mergeFixes(fixes.filter((fix) => fix.id === id)))];
    });
    const { setUpErrors, own, errorsIn } = compile(Object.fromEntries(files), setup);
    const errors = [...setUpErrors, ...own.flatMap(errorsIn)];
    const lineAt = ({ file, start }: TS.Diagnostic) =>
      file!.text.split("\n")[file!.getLineAndCharacterOfPosition(start!).line];
    expect(
      errors.map((error) => `${textOf(error)} ${lineAt(error)}`),
      `after the ${id} fixes`,
    ).toEqual([]);
  }
}

/** `source` after the fix with this id of its first finding. */
export function fixed(source: string, id: string, setup: Setup = {}) {
  const options = { ...(id === "guard" && { transform: "loose-ends" }), ...setup.options };
  const fix = findingsOf(source, { ...setup, options })[0].fixes.find((it) => it.id === id);
  return fix && applyEdits(source, mergeFixes([fix]));
}
