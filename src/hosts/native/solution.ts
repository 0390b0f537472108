// Which projects a command line builds, and in what order.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { findEntry } from "../../options/options";
import { UserError } from "../failures/user-error";
import type { Compiling } from "./compile";
import { configPathOf, readNativeConfig, type NativeConfig } from "./config";
import { misfitOfSolution, type Flags } from "./flags";
import type { Native } from "./load";

/** A fault that `tsc` has a code for, and that stops it before it builds anything. */
export class CompilerRefusal extends UserError {
  constructor(
    readonly code: number,
    message: string,
    readonly status = 1,
  ) {
    super(message);
  }
}

export type Planned = Pick<Compiling, "config" | "entryConfig">;

function nearestConfig(folder = process.cwd()): string | undefined {
  if (existsSync(join(folder, "tsconfig.json"))) return join(folder, "tsconfig.json");
  return folder === dirname(folder) ? undefined : nearestConfig(dirname(folder));
}

function readWithFlags(native: Native, path: string, { parsed: { options }, given }: Flags): NativeConfig {
  const config = readNativeConfig(native, path);
  const kept = Object.fromEntries(Object.entries(config.parsed.options).filter(([name]) => given[name] !== null));
  return {
    ...config,
    parsed: {
      ...config.parsed,
      options: { ...kept, ...options, project: undefined, watch: undefined },
    },
  };
}

function planProject(native: Native, flags: Flags): NativeConfig {
  const { parsed } = flags;
  const { project, ignoreConfig } = parsed.options;
  if (parsed.fileNames.length > 0) {
    if (project)
      throw new CompilerRefusal(5042, "Option 'project' cannot be mixed with source files on a command line.");
    if (!ignoreConfig && nearestConfig())
      throw new CompilerRefusal(
        5112,
        "Files are named, so tsconfig.json would not be read. Give --ignoreConfig if that is meant.",
      );
    return { path: resolve("tsconfig.json"), parsed, files: [], plugins: [], references: [] };
  }
  const path = project ? configPathOf(project) : nearestConfig();
  if (path === undefined)
    throw new CompilerRefusal(5081, `There is no tsconfig.json in ${process.cwd()} or a folder above.`);
  if (!existsSync(path)) throw new CompilerRefusal(5058, `There is no tsconfig at ${path}.`);
  return readWithFlags(native, path, flags);
}

const [ERROR_STATUS, CYCLE_STATUS] = [2, 4];

/** A referenced project comes before those that need it. One with no plugin entry takes its referrer's. */
export function planBuild(native: Native, flags: Flags): Planned[] {
  if (!flags.isSolution) return [planProject(native, flags)].map((config) => ({ config, entryConfig: config }));
  const misfit = misfitOfSolution(flags);
  if (misfit) throw new CompilerRefusal(5094, `Compiler option '--${misfit}' may not be used with '--build'.`);
  const planned = new Map<string, Planned>();
  function visit(path: string, chain: string[], inherited: NativeConfig | undefined): void {
    if (planned.has(path)) return;
    if (chain.includes(path))
      throw new CompilerRefusal(6202, `Project references form a cycle: ${[...chain, path].join(", ")}.`, CYCLE_STATUS);
    if (!existsSync(path)) throw new CompilerRefusal(6053, `File '${path}' not found.`);
    const config = readWithFlags(native, path, flags);
    const entryConfig = findEntry(config.plugins) ? config : (inherited ?? config);
    for (const reference of config.references) visit(reference, [...chain, path], entryConfig);
    // The compiler reads a reference's tsconfig without our flags, and would check against declarations that are stale.
    const [needed] = config.parsed.fileNames.length > 0 ? config.references : [];
    if (needed !== undefined && flags.parsed.options.noEmit)
      throw new CompilerRefusal(6310, `Referenced project '${needed}' may not disable emit.`, ERROR_STATUS);
    planned.set(path, { config, entryConfig });
  }
  const { fileNames } = flags.parsed;
  for (const name of fileNames.length > 0 ? fileNames : [process.cwd()]) visit(configPathOf(name), [], undefined);
  return [...planned.values()];
}
