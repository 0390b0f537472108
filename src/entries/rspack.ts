import { bundlers } from "../hosts/tools/bundlers";
import type { ToolOptions } from "../hosts/tools/tool-options";

/** Compiles scope guards in Rspack. */
function looseEnds(options?: ToolOptions): { apply(compiler: unknown): void } {
  return bundlers.rspack(options);
}

export = looseEnds;
