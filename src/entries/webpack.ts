import { createWebpackPlugin } from "../hosts/bundlers/webpack";
import type { ToolOptions } from "../hosts/transpile/tool-options";
import { validated } from "../hosts/transpile/transform";

/** Compiles scope guards in webpack. */
function looseEnds(options?: ToolOptions): { apply(compiler: unknown): void } {
  return createWebpackPlugin(validated(options));
}

export = looseEnds;
