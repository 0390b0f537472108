// The hooks for `import`. They run on a thread of their own.
import { existsSync, readFileSync } from "node:fs";
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { fileURLToPath } from "node:url";
import type { MessagePort } from "node:worker_threads";
import { settingsFor } from "../transpile/settings";
import { compile, lowerJavaScript, sourceNamesFor, TYPESCRIPT_FILE } from "./compile";
import { formatOf } from "./format";
import { PROBE_URL } from "./required-modules";

let entryUrl: string | undefined;
/** Is told each file that comes through here. */
let mainThread: MessagePort | undefined;

export const initialize: InitializeHook<MessagePort | undefined> = (port) => {
  mainThread = port;
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const { parentURL = "" } = context;
  const isFromTypeScript = parentURL.startsWith("file:") && TYPESCRIPT_FILE.test(new URL(parentURL).pathname);
  const source = isFromTypeScript
    ? sourceNamesFor(specifier).find((name) => existsSync(new URL(name, parentURL)))
    : undefined;
  const resolved = await next(source ?? specifier, context);
  if (!parentURL) entryUrl = resolved.url;
  return resolved;
};

/**
 * An ES module that requires a CommonJS one and exports its names. Node would look for the names in the
 * uncompiled text, and a file that is handed to it compiled gets a `require` with no cache.
 */
function facadeFor(fileName: string, text: string): string {
  const exported = compile(fileName, text, "commonjs").matchAll(
    /\bexports\.([\p{ID_Continue}$]+) =|defineProperty\(exports, "([\p{ID_Continue}$]+)"/gu,
  );
  const names = [...new Set([...exported].map(([, assigned, defined]) => assigned ?? defined))].filter(
    (name) => name !== "default",
  );
  return [
    'import { createRequire } from "node:module";',
    `const all = createRequire(import.meta.url)(${JSON.stringify(fileName)});`,
    "export default all;",
    ...names.map((name = "", index) => `const value${index} = all.${name}; export { value${index} as ${name} };`),
  ].join("\n");
}

export const load: LoadHook = async (url, context, next) => {
  if (url === PROBE_URL) return { format: "module", source: "export default true;", shortCircuit: true };
  if (!url.startsWith("file:")) return next(url, context);
  const fileName = fileURLToPath(url);
  mainThread?.postMessage(fileName);
  if (!TYPESCRIPT_FILE.test(fileName)) {
    const loaded = await next(url, context);
    if (loaded.format !== "module" || !loaded.source) return loaded;
    return {
      ...loaded,
      source: lowerJavaScript(
        fileName,
        typeof loaded.source === "string" ? loaded.source : new TextDecoder().decode(loaded.source),
      ),
    };
  }
  const text = settingsFor(fileName).ts.sys.readFile(fileName) ?? readFileSync(fileName, "utf8");
  if (formatOf(fileName, text) === "module")
    return { format: "module", source: compile(fileName, text, "module"), shortCircuit: true };
  // With no source, Node hands the file to `require`, which makes it the main module.
  return url === entryUrl
    ? { format: "commonjs", shortCircuit: true }
    : { format: "module", source: facadeFor(fileName, text), shortCircuit: true };
};
