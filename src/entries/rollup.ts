import { createRollupPlugin } from "../hosts/bundlers/rollup";
import type { ToolOptions } from "../hosts/transpile/tool-options";
import { validated } from "../hosts/transpile/transform";

/** Compiles scope guards in Rollup. */
function looseEnds(options?: ToolOptions): { name: string } {
  return createRollupPlugin(validated(options));
}

export = looseEnds;
