import { bundlers } from "../hosts/tools/bundlers";
import type { ToolOptions } from "../hosts/tools/tool-options";

/** Compiles scope guards in webpack. */
function looseEnds(options?: ToolOptions): { apply(compiler: unknown): void } {
  return bundlers.webpack(options);
}

export = looseEnds;
