// Which of a bundler's modules are ours to lower, and as what. An id is a path with an optional query.
import { COMPONENT, scriptBlocksOf } from "../source/components";
import type { Lowered } from "../transpile/lowered";
import type { TextHost } from "../transpile/text-host";
import type { ToolOptions } from "../transpile/tool-options";
import { transformText } from "../transpile/transform";

export const NAME = "loose-ends";
const SOURCE = /\.[cm]?[jt]sx?$/;
export const SOURCE_ID = /\.(?:[cm]?[jt]sx?|vue|svelte)(?:\?.*)?$/;
/** A dependency's JavaScript is built already, and its labels and comments are not ours to judge. */
export const BUILT_DEPENDENCY = /[\\/]node_modules[\\/].*\.[cm]?jsx?(?:\?.*)?$/;

export function isOurs(id: string): boolean {
  return SOURCE_ID.test(id) && !BUILT_DEPENDENCY.test(id);
}

function lowerComponentPart(
  text: string,
  path: string,
  query: string,
  given: ToolOptions,
  host: TextHost,
): Lowered | undefined {
  if (/[?&](?:raw|url)\b/.test(query)) return undefined;
  if (!/[?&]type=/.test(query)) return transformText(text, path, given, host);
  // A part is asked for after the whole, which gave the warnings. vue-loader cuts each from the whole text again.
  const quiet = { ...host, warn: () => undefined };
  if (scriptBlocksOf(text, path).length > 0) return transformText(text, path, given, quiet);
  if (!/[?&]type=script\b/.test(query)) return undefined;
  // Vite hands us the block alone. If it was cut from the lowered whole, it has no guard left.
  const language = (["tsx", "ts", "jsx"] as const).find((it) => new RegExp(`[?&]lang[.=]${it}\\b`).test(query)) ?? "js";
  return transformText(text, path, given, { ...quiet, language });
}

export function lowerModule(text: string, id: string, given: ToolOptions, host: TextHost): Lowered | undefined {
  if (!isOurs(id)) return undefined;
  const path = id.replace(/\?.*/, "");
  if (COMPONENT.test(path)) return lowerComponentPart(text, path, id.slice(path.length), given, host);
  // A script of another kind of file has its language in the query: `index.html?html-proxy&index=0.js`.
  return transformText(text, SOURCE.test(path) ? path : id, given, host);
}
