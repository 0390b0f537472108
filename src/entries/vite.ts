import { bundlers } from "../hosts/tools/bundlers";
import type { ToolOptions } from "../hosts/tools/tool-options";

/** Compiles scope guards in Vite and Vitest. */
function looseEnds(options?: ToolOptions): { name: string } {
  return bundlers.vite(options);
}

export = looseEnds;
