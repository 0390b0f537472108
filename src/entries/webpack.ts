import { bundlers } from "../hosts/bundlers/plugin";
import type { ToolOptions } from "../hosts/transpile/tool-options";

/** Compiles scope guards in webpack. */
function looseEnds(options?: ToolOptions): { apply(compiler: unknown): void } {
  return bundlers.webpack(options);
}

export = looseEnds;
