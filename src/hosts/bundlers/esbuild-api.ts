// What we use of esbuild's plugin API, so that the package needs none of its types.
import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import type { Language } from "../transpile/lower-text";

export interface LoadArgs {
  path: string;
  namespace: string;
  suffix: string;
  with?: Record<string, string>;
}

export interface Loaded {
  contents?: string | Uint8Array;
  loader?: string;
  resolveDir?: string;
  errors?: { text: string }[];
  warnings?: { text: string }[];
  watchFiles?: string[];
}

export interface LoadFilter {
  filter: RegExp;
  namespace?: string;
}

export type OnLoad = (args: LoadArgs) => Loaded | null | undefined | Promise<Loaded | null | undefined>;

export interface Plugin {
  name: string;
  setup(build: Build): void | Promise<void>;
}

export interface Build {
  initialOptions: {
    absWorkingDir?: string;
    loader?: Record<string, string>;
    metafile?: boolean;
    plugins?: Plugin[];
    stdin?: { contents: string | Uint8Array; loader?: string; resolveDir?: string; sourcefile?: string };
  };
  /** Where another tool with this API differs from esbuild. */
  defaultLoaders?: Record<string, string>;
  onLoad(filter: LoadFilter, callback: OnLoad): void;
  onStart(callback: () => Loaded): void;
  onEnd(callback: (result: { metafile?: { inputs: object } }) => Loaded): void;
}

export function textOf(contents: string | Uint8Array): string {
  return typeof contents === "string" ? contents : new TextDecoder().decode(contents);
}

/** Nothing for a loader that does not read code, such as `text`. */
export function languageOf(loader: string | undefined): Language | undefined {
  return (["js", "jsx", "ts", "tsx"] as const).find((it) => it === loader);
}

/** As esbuild chooses it: by the longest extension in the build's map, and then by its own. */
export function loaderFor({ initialOptions, defaultLoaders }: Build, path: string): string | undefined {
  const loader = { ...defaultLoaders, ...initialOptions.loader };
  const [mapped] = Object.keys(loader)
    .filter((extension) => extension !== "" && path.endsWith(extension))
    .sort((one, other) => other.length - one.length);
  const chosen = mapped === undefined ? "default" : loader[mapped];
  return chosen === "default" ? /\.[cm]?([jt]sx?)$/.exec(path)?.[1] : chosen;
}

/** Matches source files, and those that end in one of `extensions`. */
export function filterFor(extensions: string[]): RegExp {
  const endings = extensions.filter((it) => it !== "").map((it) => it.replace(/[^\w-]/g, "\\$&"));
  return new RegExp(`(?:${[String.raw`\.[cm]?[jt]sx?`, ...endings].join("|")})$`);
}

/** esbuild follows links in it. */
export function workingDirOf({ initialOptions }: Build): string {
  return realpathSync(initialOptions.absWorkingDir ?? ".");
}

export function stdinPathOf(build: Build): string {
  const { resolveDir = ".", sourcefile = "<stdin>" } = build.initialOptions.stdin ?? {};
  return resolve(workingDirOf(build), resolveDir, sourcefile);
}
