import { bundlers } from "../hosts/tools/bundlers";
import type { ToolOptions } from "../hosts/tools/tool-options";

/** Compiles scope guards in Rolldown. */
function looseEnds(options?: ToolOptions): { name: string } {
  return bundlers.rolldown(options);
}

export = looseEnds;
