import { bundlers } from "../hosts/tools/bundlers";
import type { ToolOptions } from "../hosts/tools/tool-options";

/** Compiles scope guards in Rollup. */
function looseEnds(options?: ToolOptions): { name: string } {
  return bundlers.rollup(options);
}

export = looseEnds;
