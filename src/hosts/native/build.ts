// `loose-ends build` on TypeScript 7.
import { spawnSync } from "node:child_process";
import { dirname, relative } from "node:path";
import type * as Sync from "typescript-7/sync";
import { PLUGIN_NAME } from "../../options/options";
import { printable } from "../../reports/finding";
import { messageOf } from "../failures/user-error";
import { watchAndRun } from "../watch/watch";
import { compileProject, isError } from "./compile";
import { isPassedOn, parseFlags, refuseUnsupported, type Flags } from "./flags";
import { isTested, startNative, withNative, type Native } from "./load";
import { isPretty, printDiagnostics, printStatus, printSummary } from "./printing";
import { CompilerRefusal, planBuild, type Planned } from "./solution";

/** The exit statuses of `tsc`. */
const [SUCCESS, OUTPUTS_SKIPPED, OUTPUTS_WRITTEN] = [0, 1, 2];

/** The errors that quote a module or a package of types that is missing. */
const NOT_FOUND = [2307, 2688, 2882, 7016];

interface Built {
  status: number;
  errors: Sync.Diagnostic[];
  roots: string[];
  inputs: string[];
  outputs: string[];
}

function buildOne(native: Native, flags: Flags, { config, entryConfig }: Planned, built: Built): boolean {
  const { options, fileNames, errors: configErrors } = config.parsed;
  refuseUnsupported((name) => Object.entries(options).some(([key, value]) => key === name && value));
  // A solution's root may only list its references.
  if (flags.isSolution && fileNames.length + configErrors.length === 0) return true;
  const isIncremental = flags.isSolution || !!options.incremental || !!options.composite;
  const reuses = (isIncremental || !!flags.parsed.options.watch) && !flags.force;
  const { diagnostics, isSkipped, inputs, programFiles, outputs, isUpToDate } = compileProject({
    native,
    config,
    entryConfig,
    isIncremental,
    reuses,
  });
  const pretty = isPretty(options);
  if (flags.verbose)
    printStatus(
      isUpToDate
        ? `Project '${relative(".", config.path)}' is up to date`
        : `Building project '${relative(".", config.path)}'...`,
      pretty,
    );
  printDiagnostics(native, diagnostics, pretty);
  if (options.listEmittedFiles && !isUpToDate) for (const name of outputs) process.stdout.write(`TSFILE: ${name}\n`);
  if (options.listFiles) for (const name of programFiles) process.stdout.write(`${name}\n`);
  const errors = diagnostics.filter((it) => isError(native, it));
  if (errors.length > 0) built.status = Math.max(built.status, isSkipped ? OUTPUTS_SKIPPED : OUTPUTS_WRITTEN);
  Object.assign(built, {
    errors: [...built.errors, ...errors],
    inputs: [...built.inputs, ...inputs],
    outputs: [...built.outputs, ...outputs],
  });
  return errors.length === 0;
}

function buildAll(native: Native, flags: Flags): Built {
  const built: Built = { status: SUCCESS, errors: [], roots: [], inputs: [], outputs: [] };
  try {
    const plan = planBuild(native, flags);
    const failed = new Set<string>();
    built.roots = plan.map(({ config }) => dirname(config.path));
    for (const planned of plan) {
      const { path, references } = planned.config;
      const isStopped = flags.stopBuildOnErrors && references.some((it) => failed.has(it));
      if (isStopped || !buildOne(native, flags, planned, built)) failed.add(path);
    }
    const options = plan.at(-1)?.config.parsed.options ?? {};
    if (isPretty(options) && !flags.parsed.options.watch) printSummary(built.errors);
    return built;
  } catch (error) {
    if (!(error instanceof CompilerRefusal)) throw error;
    const refusal = {
      pos: 0,
      end: 0,
      code: error.code,
      category: native.sync.DiagnosticCategory.Error,
      text: printable(error.message),
    };
    printDiagnostics(native, [refusal], isPretty(flags.parsed.options));
    return { ...built, status: error.status, errors: [refusal] };
  }
}

/** Each build has a process of its own, so that nothing is stale and none is left while we wait. */
function watchBuild(folder: string, flags: Flags): void {
  const { options } = flags.parsed;
  const pretty = isPretty(options);
  watchAndRun((isFirst) => {
    if (!options.preserveWatchOutput && process.stdout.isTTY) process.stdout.write("\u001b[2J\u001b[3J\u001b[H");
    printStatus(
      isFirst ? "Starting compilation in watch mode..." : "File change detected. Starting incremental compilation...",
      pretty,
    );
    let built: Built | undefined;
    let failure: string | undefined;
    try {
      const native = startNative(folder, { overlaps: true });
      built = withNative(native, () => buildAll(native, flags));
    } catch (error) {
      failure = messageOf(error);
      process.stderr.write(`${PLUGIN_NAME}: ${printable(failure)}\n`);
    }
    const { errors = [], roots = [], inputs = [], outputs = [] } = built ?? {};
    const count = built ? errors.length : 1;
    process.stdout.write("\n");
    printStatus(`Found ${count} error${count === 1 ? "" : "s"}. Watching for file changes.`, pretty);
    const unresolved = errors.flatMap(
      ({ code, text }) => (NOT_FOUND.includes(code) && /'(.+?)'/.exec(text)?.[1]) || [],
    );
    return { roots: [folder, ...roots], read: inputs, written: outputs, unresolved, failure };
  });
}

/** The compiler does not notice when its output is lost, so that goes through us, unless to a terminal. */
function passOn({ command }: Native, args: string[]): number {
  const { status, output } = spawnSync(process.execPath, [command, ...args], {
    stdio: ["inherit", process.stdout.isTTY ? "inherit" : "pipe", "inherit"],
    maxBuffer: Infinity,
  });
  if (output[1]?.length) process.stdout.write(output[1]);
  return status ?? OUTPUTS_SKIPPED;
}

/** `folder` is where the project's TypeScript is found from. */
export function buildNatively(folder: string, args: string[]): number {
  const native = startNative(folder, { overlaps: true });
  if (!isTested(native.version))
    process.stderr.write(
      `${PLUGIN_NAME}: TypeScript ${native.version} has not been tested with this version, and its API may have changed.\n`,
    );
  const outcome = withNative(native, (): number | Flags => {
    if (isPassedOn(args)) return passOn(native, args);
    const flags = parseFlags(native, args);
    const { errors, options } = flags.parsed;
    printDiagnostics(native, errors, isPretty(options));
    return errors.length > 0 ? OUTPUTS_SKIPPED : options.watch ? flags : buildAll(native, flags).status;
  });
  if (typeof outcome === "number") return outcome;
  watchBuild(folder, outcome);
  return SUCCESS;
}
