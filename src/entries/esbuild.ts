import { createEsbuildPlugin } from "../hosts/bundlers/esbuild";
import type { ToolOptions } from "../hosts/transpile/tool-options";
import { validated } from "../hosts/transpile/transform";

/** Compiles scope guards in esbuild. */
function looseEnds(options?: ToolOptions): { name: string; setup(build: unknown): void | Promise<void> } {
  return createEsbuildPlugin(validated(options));
}

export = looseEnds;
