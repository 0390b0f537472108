// TypeScript 5.9 and 6, the compilers written in JavaScript, as a backend.
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import type ts from "typescript";
import { findEntry } from "../../options/options";
import { lazy } from "../../syntax/memo";
import type { TypeScript } from "../../syntax/typescript";
import { inferConfig, isJsconfig } from "../config/inferred-project";
import { filesBehind, readTsconfig, referencesOf } from "../config/tsconfig";
import { namingOverflow } from "../failures/overflow";
import { coverageOf } from "../failures/unreadable";
import { UserError } from "../failures/user-error";
import { installedVersion } from "../installed/compiler";
import { withPaths } from "../config/added-paths";
import { createProject, retypeProgram } from "../program/project";
import { createSourceProgram } from "../program/references";
import { COMPONENT } from "../source/components";
import type { Backend, Config, Opened, Opening } from "./backend";

/** The files that a config covers, components among them. The compiler lists only the kinds that it is told of. */
export function componentsOf(ts: TypeScript, path: string): string[] {
  const kinds = [".vue", ".svelte"].map((extension) => ({
    extension,
    isMixedContent: true,
    scriptKind: ts.ScriptKind.Deferred,
  }));
  const json: unknown = existsSync(path) ? ts.readConfigFile(path, ts.sys.readFile).config : inferConfig(dirname(path));
  const { fileNames } = ts.parseJsonConfigFileContent(json, ts.sys, dirname(path), undefined, path, undefined, kinds);
  return fileNames.filter((name) => COMPONENT.test(name));
}

/** The files that no trial changes are parsed once. Those of one project are kept, so that memory does not add up. */
let lastTried: { config: ts.ParsedCommandLine; unchanged: Map<string, ts.SourceFile | undefined> } | undefined;

function readConfig(ts: TypeScript, path: string, infers: boolean, files?: string[]): Config {
  const isInferred = infers && !existsSync(path);
  const parsed = isInferred
    ? ts.parseJsonConfigFileContent(inferConfig(dirname(path), files), ts.sys, dirname(path))
    : readTsconfig(ts, path, true);
  const unknownLib = parsed.errors.find(
    ({ messageText }) => typeof messageText === "string" && messageText.includes("'--lib'"),
  );
  if (unknownLib) {
    const written = unknownLib.file?.text.slice(unknownLib.start).slice(0, unknownLib.length) ?? "";
    throw new UserError(
      `TypeScript ${ts.version} does the checking here, and cannot read the "lib" ${written} of ${path}. Without it, built-in results would go unchecked.`,
    );
  }
  if (infers && isJsconfig(path)) parsed.options.checkJs = true;
  // Before 6, a tsconfig with no "types" meant every installed @types package.
  const ownVersion = installedVersion(dirname(path), "typescript") ?? ts.version;
  if (Number.parseInt(ownVersion) < 6 && Number.parseInt(ts.version) >= 6) parsed.options.types ??= ["*"];

  function open({ options, optionsPath, texts, paths, onRead }: Opening): Opened {
    const added = [...texts.keys()].filter((name) => !existsSync(name));
    const isTrial = added.length < texts.size;
    if (lastTried?.config !== parsed) lastTried = { config: parsed, unchanged: new Map() };
    const { unchanged } = lastTried;
    const read: NonNullable<Parameters<typeof createSourceProgram>[2]> = (name, parse) => {
      onRead?.(name);
      if (texts.has(name) || !isTrial) return parse(texts.get(name));
      if (!unchanged.has(name)) unchanged.set(name, parse());
      return unchanged.get(name);
    };
    const leftOut: string[] = [];
    const program = createSourceProgram(
      ts,
      { ...parsed, options: withPaths(parsed.options, paths), fileNames: [...parsed.fileNames, ...added] },
      (name, parse) => {
        const file = read(name, parse);
        if (!file) leftOut.push(name);
        return file;
      },
    );
    return {
      failures: retypeProgram(ts, program),
      project: createProject(ts, program, options, optionsPath),
      errorCodesIn: (file) =>
        namingOverflow(
          () => file.fileName,
          () => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)],
        ).map(({ code }) => code),
      leftOut: () => leftOut,
      close: () => undefined,
    };
  }

  return {
    path,
    configFiles: filesBehind(parsed),
    fileNames: parsed.fileNames,
    coverage: coverageOf(parsed.raw, parsed.options),
    references: referencesOf(ts, parsed),
    entry: findEntry(parsed.options.plugins),
    checksJs: !!parsed.options.checkJs,
    hasNoLib: !!parsed.options.noLib,
    components: lazy(() => componentsOf(ts, path)),
    open,
  };
}

export function createClassicBackend(ts: TypeScript): Backend {
  return { readConfig: (...given) => readConfig(ts, ...given) };
}
