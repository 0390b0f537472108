import { bundlers } from "../hosts/tools/bundlers";
import type { ToolOptions } from "../hosts/tools/tool-options";

/** Compiles scope guards in esbuild. */
function looseEnds(options?: ToolOptions): { name: string; setup(build: unknown): void | Promise<void> } {
  return bundlers.esbuild(options);
}

export = looseEnds;
