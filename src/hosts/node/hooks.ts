// The hooks for `import` on a Node with no sound `registerHooks`. They run on a thread of their own.
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { fileURLToPath } from "node:url";
import type { MessagePort } from "node:worker_threads";
import { compile, readSource, TYPESCRIPT_FILE } from "./compile";
import { facadeFor } from "./facade";
import { formatOf } from "./format";
import { asModule, sourceSpecifier, withGuardsLowered } from "./imports";
import { PROBE_URL } from "./required-modules";

let entryUrl: string | undefined;
/** Is told each file that comes through here. */
let mainThread: MessagePort | undefined;

export const initialize: InitializeHook<MessagePort | undefined> = (port) => {
  mainThread = port;
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const resolved = await next(sourceSpecifier(specifier, context.parentURL), context);
  if (!context.parentURL) entryUrl = resolved.url;
  return resolved;
};

export const load: LoadHook = async (url, context, next) => {
  if (url === PROBE_URL) return asModule("export default true;");
  if (!url.startsWith("file:")) return next(url, context);
  const fileName = fileURLToPath(url);
  mainThread?.postMessage(fileName);
  if (!TYPESCRIPT_FILE.test(fileName)) return withGuardsLowered(fileName, await next(url, context));
  const text = readSource(fileName);
  if (formatOf(fileName, text) === "module") return asModule(compile(fileName, text, "module"));
  // With no source, Node hands the file to `require`, which makes it the main module.
  return url === entryUrl ? { format: "commonjs", shortCircuit: true } : asModule(facadeFor(fileName));
};
