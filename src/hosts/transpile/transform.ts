// The door for every text host. It stays light: a build with no guard loads neither the rules nor the compiler.
import { join, sep } from "node:path";
import { mayHoldGuards } from "../../syntax/tag-names";
import type * as Engine from "./engine";
import type { Language } from "./lower-text";
import type { Lowered } from "./lowered";
import type { TextHost } from "./text-host";
import type { ToolOptions } from "./tool-options";

const OWN_FILES = join(__dirname, "..", "..") + sep;

/** Where this package is linked, a runtime's hook is also handed the engine while that loads. */
function needsEngine(text: string, fileName: string): boolean {
  return !fileName.startsWith(OWN_FILES) && mayHoldGuards(text);
}

function engine(): typeof Engine {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- on demand, and some hosts cannot wait for `import()`
  return require("./engine") as typeof Engine;
}

/** Lowers a source file, or the script blocks of a Vue or Svelte component. Nothing if it has no guard. */
export function transformText(
  text: string,
  fileName: string,
  given: ToolOptions | undefined,
  host: TextHost = {},
): Lowered | undefined {
  return needsEngine(text, fileName) ? engine().lower(text, fileName, given, host) : undefined;
}

export function countGuards(text: string, fileName: string, given: ToolOptions, language?: Language): number {
  return needsEngine(text, fileName) ? engine().count(text, fileName, given, language) : 0;
}

/** All that `transformText` depends on beside the text and its name, for the key of a tool's cache. */
export function cacheKeyOf(text: string, fileName: string, given: ToolOptions): string {
  return needsEngine(text, fileName) ? engine().describeSettings(fileName, given) : "";
}

/** So that a wrong option fails at once, and not at the first file with a guard. */
export function validated(given: ToolOptions = {}): ToolOptions {
  if (Object.keys(given).length > 0) engine().optionsFrom(undefined, given);
  return given;
}
