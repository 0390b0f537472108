// TypeScript 7 as a backend.
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { findEntry } from "../../options/options";
import { lazy } from "../../syntax/memo";
import type { Backend, Config, Opened, Opening } from "../backend/backend";
import { componentsOf, createClassicBackend } from "../backend/classic";
import { installedVersion, loadCompiler } from "../installed/compiler";
import { readText } from "../source/files";
import { isJsconfig } from "../config/inferred-project";
import { coverageOf } from "../failures/unreadable";
import { UserError } from "../failures/user-error";
import { readNativeConfig, referencedBy, type NativeConfig } from "./config";
import { inSource } from "./diagnostics";
import { leftOutOf } from "./left-out";
import type { Native } from "./load";
import { openWritten, type Programs } from "./programs";
import { createNativeProject } from "./project";
import { waysToBases } from "../config/missing-base";
import { withClassicForCommonJs } from "../backend/common-js";
import { withPaths } from "../config/added-paths";

const NO_INPUTS = [18002, 18003];

export function openNative(native: Native, config: NativeConfig, opening: Opening): Opened & { programs: Programs } {
  const { fileNames, options, projectReferences } = config.parsed;
  const added = [...opening.texts.keys()].filter((name) => !existsSync(name) && !/\/node_modules\/|\.json$/.test(name));
  const fromSource = { ...withPaths(options, opening.paths), disableSourceOfProjectReferenceRedirect: false };
  const programs = openWritten(
    native,
    { fileNames: [...fileNames, ...added], options: fromSource, projectReferences },
    opening.texts,
  ).load();
  return {
    programs,
    project: createNativeProject(programs, referencedBy(native, config), opening),
    failures: programs.failures,
    errorCodesIn: ({ fileName }) =>
      [
        ...programs.syntaxErrors.filter((it) => it.fileName === fileName),
        ...inSource(programs, programs.typed.getSemanticDiagnostics(fileName)),
      ].map(({ code }) => code),
    leftOut: (unresolved) => leftOutOf(programs, unresolved),
    close: programs.close,
  };
}

/** Only TypeScript 6 can list the components that a tsconfig covers, so it is loaded only where there may be some. */
function mayHaveComponents({ path, files }: NativeConfig): boolean {
  const isUsed = (name: string): boolean => installedVersion(dirname(path), name) !== undefined;
  return isUsed("vue") || isUsed("svelte") || files.some((name) => /\.(?:vue|svelte)\b/.test(readText(name)));
}

function readConfig(native: Native, path: string, infers: boolean, files?: string[]): Config {
  if (!infers && !existsSync(path)) throw new UserError(`Cannot read ${path}: there is no such file.`);
  const config = readNativeConfig(native, path, files);
  const { parsed } = config;
  const errors = parsed.errors.filter(({ code }) => !NO_INPUTS.includes(code));
  if (errors.length > 0)
    throw new UserError(
      `Cannot read ${path}:\n${native.sync.formatDiagnostics(errors, native.api).trimEnd()}${waysToBases(path, errors)}`,
    );
  if (infers && isJsconfig(path)) Object.assign(parsed.options, { checkJs: true });
  return {
    path,
    configFiles: config.files,
    fileNames: [...parsed.fileNames],
    coverage: coverageOf(parsed.raw, parsed.options),
    references: config.references,
    entry: findEntry(config.plugins),
    checksJs: !!parsed.options.checkJs,
    hasNoLib: !!parsed.options.noLib,
    components: lazy(() => (mayHaveComponents(config) ? componentsOf(loadCompiler(dirname(path)), path) : [])),
    open: (opening) => openNative(native, config, opening),
  };
}

export function createNativeBackend(native: Native): Backend {
  return withClassicForCommonJs({ readConfig: (...given) => readConfig(native, ...given) }, (folder) =>
    createClassicBackend(loadCompiler(folder)),
  );
}
