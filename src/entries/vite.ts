import { createVitePlugin } from "../hosts/bundlers/vite";
import type { ToolOptions } from "../hosts/transpile/tool-options";
import { validated } from "../hosts/transpile/transform";

/** Compiles scope guards in Vite and Vitest. */
function looseEnds(options?: ToolOptions): { name: string } {
  return createVitePlugin(validated(options));
}

export = looseEnds;
