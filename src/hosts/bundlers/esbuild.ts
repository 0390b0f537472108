import { readFileSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { mayHoldGuards } from "../../syntax/tag-names";
import { COMPONENT } from "../source/components";
import { inlined } from "../transpile/maps";
import type { ToolOptions } from "../transpile/tool-options";
import { countGuards, transformText } from "../transpile/transform";
import { UserError } from "../failures/user-error";
import {
  filterFor,
  languageOf,
  loaderFor,
  stdinPathOf,
  textOf,
  type Build,
  type LoadArgs,
  type Loaded,
  type LoadFilter,
  type OnLoad,
  type Plugin,
} from "./esbuild-api";
import { interceptLater, refuseTakenEarlier } from "./esbuild-neighbours";
import { BUILT_DEPENDENCY, NAME } from "./modules";

interface Loading {
  build: Build;
  given: ToolOptions;
  /** The `onLoad` callbacks of the plugins after ours. */
  later: (LoadFilter & { name: string; callback: OnLoad })[];
}

interface Adapter {
  /** What another plugin gave, as esbuild would mean it. */
  receive(loaded: Loaded, path: string): Loaded;
  deliver(loaded: Loaded): Loaded;
}

const AS_ESBUILD: Adapter = { receive: (loaded) => loaded, deliver: (loaded) => loaded };

/** `loaded` with its guards lowered, or with the reason why not. */
function lower({ build, given }: Loading, path: string, loaded: Loaded): Loaded {
  const language = languageOf(loaded.loader === "default" ? loaderFor(build, path) : (loaded.loader ?? "js"));
  if (!language || loaded.contents === undefined || BUILT_DEPENDENCY.test(path)) return loaded;
  const text = textOf(loaded.contents);
  const warnings = [...(loaded.warnings ?? [])];
  const watchFiles = [...(loaded.watchFiles ?? [])];
  try {
    const lowered = transformText(text, path, given, {
      language,
      warn: (message) => warnings.push({ text: message }),
      watch: (config) => watchFiles.push(config),
    });
    return { ...loaded, contents: lowered ? inlined(lowered, text) : loaded.contents, warnings, watchFiles };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { errors: [{ text: error.message }], watchFiles };
  }
}

async function loadByLater({ later }: Loading, args: LoadArgs): Promise<{ name: string; loaded: Loaded } | undefined> {
  for (const { name, filter, namespace, callback } of later) {
    const loaded =
      filter.test(args.path) && (!namespace || namespace === args.namespace) ? await callback(args) : undefined;
    if (loaded) return { name, loaded };
  }
  return undefined;
}

/** A file that may hold guards. What a later plugin makes of it is used if the guards are still in that. */
async function loadGuarded(loading: Loading, args: LoadArgs, source: string): Promise<Loaded | undefined> {
  const { build, given } = loading;
  const { path } = args;
  const loader = loaderFor(build, path);
  const own = (): Loaded => lower(loading, path, { contents: source, loader, resolveDir: dirname(path) });
  const other = await loadByLater(loading, args);
  if (other?.loaded.errors?.length) return other.loaded;
  if (other?.loaded.contents === undefined) return languageOf(loader) && own();

  const text = textOf(other.loaded.contents);
  const language = languageOf(other.loaded.loader === "default" ? loader : (other.loaded.loader ?? "js"));
  const isAsText = !language || text.includes(JSON.stringify(source));
  if (isAsText || countGuards(text, path, given, language) >= countGuards(source, path, given, languageOf(loader)))
    return lower(loading, path, other.loaded);
  const lost = `${path}: the plugin "${other.name}" drops a guard of this file`;
  const remedy = "Write the guard as a label or a call.";
  if (!languageOf(loader)) return { errors: [{ text: `${lost}. ${remedy} [guard-misplaced]` }] };
  const loaded = own();
  return {
    ...loaded,
    warnings: [...(loaded.warnings ?? []), { text: `${lost}, so it was built without that plugin. ${remedy}` }],
  };
}

function lowerStdin(loading: Loading): void {
  const { initialOptions } = loading.build;
  const { stdin } = initialOptions;
  if (!stdin) return;
  const path = stdinPathOf(loading.build);
  const { contents, errors, warnings } = lower(loading, path, { contents: stdin.contents, loader: stdin.loader });
  if (contents !== undefined) initialOptions.stdin = { ...stdin, contents };
  loading.build.onStart(() => ({ errors, warnings }));
}

/** `adapt` is for a tool whose `onLoad` is only nearly that of esbuild. */
export function setUp(build: Build, plugin: Plugin, given: ToolOptions, adapt = AS_ESBUILD): void {
  const { plugins = [], loader = {} } = build.initialOptions;
  const index = plugins.includes(plugin) ? plugins.indexOf(plugin) : plugins.findIndex(({ name }) => name === NAME);
  const earlier = plugins.slice(0, Math.max(0, index));
  // A second copy has nothing to do, and neither has one in Vite's search for imports, whose output never runs.
  if (earlier.some(({ name }) => name === NAME) || plugins.some(({ name }) => name === "vite:dep-scan")) return;

  const loading: Loading = { build, given, later: [] };
  const seen = new Set<string>();
  lowerStdin(loading);
  if (earlier.length > 0) refuseTakenEarlier(build, earlier, seen, given);
  interceptLater(build, index < 0 ? [] : plugins.slice(index + 1), (name, filter, theirs) => {
    const callback: OnLoad = async (args) => {
      const loaded = await theirs(args);
      return loaded && adapt.receive(loaded, args.path);
    };
    loading.later.push({ ...filter, name, callback });
    // For code that is in no file.
    return async (args) => {
      const loaded = await callback(args);
      return loaded && adapt.deliver(lower(loading, args.path, loaded));
    };
  });

  const mapped = Object.keys(loader).filter((extension) => languageOf(loader[extension]));
  build.onLoad({ filter: filterFor([".vue", ".svelte", ...mapped]) }, (args) => {
    const { path } = args;
    seen.add(path);
    const isCode = !!languageOf(loaderFor(build, path)) || COMPONENT.test(path);
    if (!isCode || args.with?.type || BUILT_DEPENDENCY.test(path)) return undefined;
    const source = statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, "utf8") : "";
    return mayHoldGuards(source) ? loadGuarded(loading, args, source).then((it) => it && adapt.deliver(it)) : undefined;
  });
}

export function createEsbuildPlugin(given: ToolOptions): Plugin {
  const plugin: Plugin = { name: NAME, setup: (build) => setUp(build, plugin, given) };
  return plugin;
}
