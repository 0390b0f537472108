import { bundlers } from "../hosts/bundlers/plugin";
import type { ToolOptions } from "../hosts/transpile/tool-options";

/** Compiles scope guards in Vite and Vitest. */
function looseEnds(options?: ToolOptions): { name: string } {
  return bundlers.vite(options);
}

export = looseEnds;
