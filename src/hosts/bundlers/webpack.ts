// The plugin for webpack and Rspack, and the loader that it adds.
import { createHash } from "node:crypto";
import { join, sep } from "node:path";
import { joinMaps } from "../transpile/maps";
import type { ToolOptions } from "../transpile/tool-options";
import { validated } from "../transpile/transform";
import { UserError } from "../failures/user-error";
import { PACKAGE_ROOT, packageVersion } from "../installed/version";
import { BUILT_DEPENDENCY, lowerModule, NAME, SOURCE_ID } from "./modules";

/** What we use of a loader's context. */
export interface LoaderContext {
  rootContext?: string;
  resourcePath: string;
  resourceQuery?: string;
  getOptions(): ToolOptions;
  addDependency(path: string): void;
  addMissingDependency?: (path: string) => void;
  emitWarning(warning: Error): void;
  callback(error: null, content: string | Uint8Array, map?: object | string): void;
}

export function runLoader(context: LoaderContext, content: string | Uint8Array, map?: object | string): void {
  const { resourcePath, resourceQuery = "", rootContext = process.cwd() } = context;
  const isInProject = (path: string): boolean => path.startsWith(rootContext + sep);
  const configs: string[] = [];
  const text = typeof content === "string" ? content : new TextDecoder().decode(content);
  const lowered = lowerModule(text, resourcePath + resourceQuery, validated(context.getOptions()), {
    warn: (message) => context.emitWarning(new UserError(message)),
    watch: (path) => configs.push(path),
    watchMissing: (path) => {
      if (isInProject(path)) context.addMissingDependency?.(path);
    },
  });
  // Turbopack fails for a path outside its root, which is where a project with no tsconfig may find one.
  if (!process.env.TURBOPACK || configs.some(isInProject)) for (const path of configs) context.addDependency(path);
  if (lowered) context.callback(null, lowered.code, map ? joinMaps(lowered.map, map) : lowered.map);
  else context.callback(null, content, map);
}

export function createWebpackPlugin(given: ToolOptions): { apply(compiler: unknown): void } {
  // A cache on disk knows a loader's options only by this name.
  const ident = `${NAME}-${createHash("sha1")
    .update(packageVersion() + JSON.stringify(given))
    .digest("hex")}`;
  const use = [{ loader: join(PACKAGE_ROOT, "dist", "loader.js"), options: given, ident }];
  return {
    apply({ options }: { options: { module: { rules: unknown[] } } }) {
      options.module.rules.unshift({ enforce: "pre", test: SOURCE_ID, exclude: BUILT_DEPENDENCY, use });
    },
  };
}
