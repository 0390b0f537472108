import { bundlers } from "../hosts/bundlers/plugin";
import type { ToolOptions } from "../hosts/transpile/tool-options";

/** Compiles scope guards in esbuild. */
function looseEnds(options?: ToolOptions): { name: string; setup(build: unknown): void | Promise<void> } {
  return bundlers.esbuild(options);
}

export = looseEnds;
