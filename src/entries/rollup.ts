import { bundlers } from "../hosts/bundlers/plugin";
import type { ToolOptions } from "../hosts/transpile/tool-options";

/** Compiles scope guards in Rollup. */
function looseEnds(options?: ToolOptions): { name: string } {
  return bundlers.rollup(options);
}

export = looseEnds;
