import { bundlers } from "../hosts/bundlers/plugin";
import type { ToolOptions } from "../hosts/transpile/tool-options";

/** Compiles scope guards in Rolldown. */
function looseEnds(options?: ToolOptions): { name: string } {
  return bundlers.rolldown(options);
}

export = looseEnds;
