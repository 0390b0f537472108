// Vite builds workers, pre-bundles packages and runs Vitest's projects without the plugins of the main config.
import type { ToolOptions } from "../transpile/tool-options";
import { cacheKeyOf } from "../transpile/transform";
import { isOurs } from "./modules";
import { createRollupPlugin } from "./rollup";
import { reachProjects, type TestConfig } from "./vitest";

/** Vite gives `config` a context from version 7 on. */
type Context = { meta?: { rolldownVersion?: string } } | undefined;

interface VitestContext {
  experimental_defineCacheKeyGenerator?: (keyOf: (module: { id: string; sourceCode: string }) => string) => void;
}

function prebundling(context: Context, given: ToolOptions): object {
  if (context?.meta?.rolldownVersion) return { rolldownOptions: { plugins: [createRollupPlugin(given)] } };
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only Vite 7 and earlier need it
  const { createEsbuildPlugin } = require("./esbuild") as typeof import("./esbuild");
  return { esbuildOptions: { plugins: [createEsbuildPlugin(given)] } };
}

export function createVitePlugin(given: ToolOptions): { name: string } {
  const base = createRollupPlugin(given);
  const again = (): { name: string } => createVitePlugin(given);
  const hooks = {
    enforce: "pre",
    api: { again },
    config(this: Context, config: { test?: TestConfig }) {
      if (config.test) reachProjects(config.test, again);
      return { worker: { plugins: () => [again()] }, optimizeDeps: prebundling(this, given) };
    },
    // The top-level `optimizeDeps` is the client's alone.
    configEnvironment(this: Context, name: string) {
      return name === "client" ? undefined : { optimizeDeps: prebundling(this, given) };
    },
    // The dev server does not show `options` its plugins.
    configResolved: base.options,
    configureVitest({ experimental_defineCacheKeyGenerator: addToKey }: VitestContext) {
      addToKey?.(({ id, sourceCode }) => (isOurs(id) ? cacheKeyOf(sourceCode, id.replace(/\?.*/, ""), given) : ""));
    },
  };
  return { ...base, ...hooks };
}
