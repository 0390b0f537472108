// esbuild gives a file to the first plugin that loads it, and to no other. This is how we share files with the others.
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { COMPONENT } from "../source/components";
import type { ToolOptions } from "../transpile/tool-options";
import { countGuards } from "../transpile/transform";
import {
  languageOf,
  loaderFor,
  stdinPathOf,
  workingDirOf,
  type Build,
  type LoadFilter,
  type OnLoad,
  type Plugin,
} from "./esbuild-api";
import { BUILT_DEPENDENCY } from "./modules";

type Intercept = (name: string, filter: LoadFilter, callback: OnLoad) => OnLoad;

/** By the options of a build, as builds may share their plugins and run at the same time. */
const intercepts = new WeakMap<object, { plugins: Plugin[]; intercept: Intercept }>();
const wrapped = new WeakSet<Plugin>();

/** Passes each `onLoad` of `plugins`, which esbuild has yet to set up, through `intercept`. */
export function interceptLater(build: Build, plugins: Plugin[], intercept: Intercept): void {
  intercepts.set(build.initialOptions, { plugins, intercept });
  for (const plugin of plugins.filter((it) => !wrapped.has(it) && typeof it.setup === "function")) {
    const { name, setup } = plugin;
    wrapped.add(plugin);
    Reflect.set(plugin, "setup", (inner: Build & { config?: object }) => {
      // Bun has the options in `config`, and gives each plugin a copy as `initialOptions`.
      const current = intercepts.get(inner.config ?? inner.initialOptions);
      if (!current?.plugins.includes(plugin)) return setup(inner);
      return setup({
        ...inner,
        onLoad: (filter, callback) => inner.onLoad(filter, current.intercept(name, filter, callback)),
      });
    });
  }
}

/** Fails the build for each file with a guard that one of `earlier` loaded, which is one that is not among `seen`. */
export function refuseTakenEarlier(build: Build, earlier: Plugin[], seen: Set<string>, given: ToolOptions): void {
  const holdsGuards = (path: string): boolean => {
    const language = languageOf(loaderFor(build, path));
    const isSource = (!!language || COMPONENT.test(path)) && !BUILT_DEPENDENCY.test(path) && existsSync(path);
    return isSource && countGuards(readFileSync(path, "utf8"), path, given, language) > 0;
  };
  const remedy = earlier.some(({ name }) => name === "swc")
    ? "tsup puts its swc plugin first when the tsconfig has emitDecoratorMetadata; turn that off, or compile with tspc."
    : `Put looseEnds() before it; the plugins before it now are ${earlier.map(({ name }) => name).join(", ")}.`;
  // Nothing else lists the files of a build.
  build.initialOptions.metafile = true;
  build.onEnd((result) => {
    if (build.initialOptions.stdin) seen.add(stdinPathOf(build));
    const folder = workingDirOf(build);
    const inputs = Object.keys(result.metafile?.inputs ?? {}).map((name) => resolve(folder, name));
    const taken = inputs.filter((path) => !seen.has(path) && holdsGuards(path));
    seen.clear();
    return {
      errors: taken.map((path) => ({
        text: `${path}: another plugin loaded this file first, so its guards were not compiled. ${remedy} [guard-misplaced]`,
      })),
    };
  });
}
