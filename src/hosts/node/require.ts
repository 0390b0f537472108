import { existsSync, readFileSync } from "node:fs";
import Module from "node:module";
import { dirname, resolve } from "node:path";
import type { MessagePort } from "node:worker_threads";
import { mayHoldGuards } from "../../syntax/tag-names";
import { settingsFor } from "../transpile/settings";
import { compile, lowerJavaScript, sourceNamesFor, TYPESCRIPT_FILE } from "./compile";
import { refuseUnreachedGuards } from "./required-modules";

/** The CommonJS loader's hooks. They have no types, and on Node 20 there is no other way into `require`. */
interface Loader {
  _extensions: Record<string, (module: Loader["prototype"], fileName: string) => unknown>;
  _resolveFilename(request: string, parent: { filename?: string | null } | undefined, ...rest: unknown[]): string;
  prototype: { _compile(code: string, fileName: string, ...rest: unknown[]): unknown };
}

function compileFile(fileName: string): string {
  return compile(
    fileName,
    settingsFor(fileName).ts.sys.readFile(fileName) ?? readFileSync(fileName, "utf8"),
    "commonjs",
  );
}

/** `hooksThread` sends the name of each file that the hooks for `import` load. */
export function hookRequire(hooksThread: MessagePort): void {
  const loader = Module as unknown as Loader; // See `Loader`.
  const { _resolveFilename: resolveFilename } = loader;
  const { _compile: run } = loader.prototype;

  loader._resolveFilename = function (request, parent, ...rest) {
    const from = parent?.filename;
    const source =
      from && TYPESCRIPT_FILE.test(from)
        ? sourceNamesFor(request).find((name) => existsSync(resolve(dirname(from), name)))
        : undefined;
    return resolveFilename.call(this, source ?? request, parent, ...rest);
  };
  const compiledHere = new Set<string>();
  for (const extension of [".ts", ".tsx", ".cts", ".mts"])
    loader._extensions[extension] = (module, fileName) => {
      const code = compileFile(fileName);
      compiledHere.add(fileName);
      return module._compile(code, fileName);
    };
  loader.prototype._compile = function (code, fileName, ...rest) {
    if (!TYPESCRIPT_FILE.test(fileName)) {
      if (rest[0] !== "commonjs") refuseUnreachedGuards(fileName, code, hooksThread);
      return run.call(this, lowerJavaScript(fileName, code), fileName, ...rest);
    }
    // A loader that is registered later, as tsx may be, takes the extensions over and knows nothing of guards.
    const wasCompiledBlind =
      !compiledHere.delete(fileName) && existsSync(fileName) && mayHoldGuards(readFileSync(fileName, "utf8"));
    return wasCompiledBlind ? run.call(this, compileFile(fileName), fileName) : run.call(this, code, fileName, ...rest);
  };
}
