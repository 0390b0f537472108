// One plugin for Bun's runtime and its bundler.
import { existsSync, readFileSync } from "node:fs";
import { inlined } from "../transpile/maps";
import { transformText } from "../transpile/transform";
import { UserError } from "../failures/user-error";
import { setUp } from "./esbuild";
import { filterFor, languageOf, loaderFor, type Build, type LoadArgs, type Loaded } from "./esbuild-api";
import { BUILT_DEPENDENCY, NAME } from "./modules";

interface Builder extends Pick<Build, "onLoad"> {
  /** Only the bundler has one. */
  config?: Build["initialOptions"];
  onEnd(callback: (result: { metafile?: { inputs: object } }) => void): void;
}

/** Bun reads neither `errors` nor `warnings` from what a plugin gives. */
function deliver({ errors = [], warnings = [], ...loaded }: Loaded): Loaded {
  for (const { text } of warnings) process.stderr.write(`${text}\n`);
  if (errors.length > 0) throw new UserError(errors.map(({ text }) => text).join("\n"));
  return loaded;
}

function setUpBundler(builder: Builder, config: Build["initialOptions"]): void {
  const build: Build = {
    initialOptions: config,
    // Bun reads JSX in `.js` files too.
    defaultLoaders: { ".js": "jsx" },
    onLoad: (filter, callback) => builder.onLoad(filter, callback),
    onStart: (callback) => deliver(callback()),
    onEnd: (callback) => builder.onEnd((result) => void deliver(callback(result))),
  };
  setUp(
    build,
    bunPlugin,
    {},
    { deliver, receive: (loaded, path) => ({ ...loaded, loader: loaded.loader ?? loaderFor(build, path) }) },
  );
}

/** Without a promise, as `require` cannot wait for one. */
function loadToRun({ path }: LoadArgs): Loaded | undefined {
  const language = languageOf(/\.[cm]?([jt]sx?)$/.exec(path.replace(/\.js$/, ".jsx"))?.[1]);
  if (BUILT_DEPENDENCY.test(path) || !existsSync(path)) return undefined;
  const text = readFileSync(path, "utf8");
  const lowered = transformText(text, path, undefined, { language });
  return lowered && { contents: inlined(lowered, text), loader: language };
}

function setup(builder: Builder): void {
  if (builder.config) setUpBundler(builder, builder.config);
  else builder.onLoad({ filter: filterFor([]) }, loadToRun);
}

export const bunPlugin: { name: string; setup(builder: unknown): void } = { name: NAME, setup };

export function registerInBun(): void {
  // There is no `Bun` where Node loads this, as a tool that reads a build script may.
  (globalThis as { Bun?: { plugin(plugin: object): unknown } }).Bun?.plugin(bunPlugin);
}
