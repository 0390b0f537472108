import { existsSync, readFileSync } from "node:fs";
import Module from "node:module";
import type { MessagePort } from "node:worker_threads";
import { mayHoldGuards } from "../../syntax/tag-names";
import { compile, lowerJavaScript, readSource, sourceRequest, TYPESCRIPT_FILE } from "./compile";
import { formatOf, requiredFormatOf, type Format } from "./format";
import { importedModules } from "./in-thread-hooks";
import { refuseUnreachedGuards } from "./required-modules";
import { isLeftToNode } from "./strippable";

/** The CommonJS loader's hooks. They have no types, and on Node 20 there is no other way into `require`. */
interface Loader {
  _extensions: Record<string, (module: Loader["prototype"], fileName: string) => unknown>;
  _resolveFilename(request: string, parent: { filename?: string | null } | undefined, ...rest: unknown[]): string;
  prototype: { id: string; _compile(code: string, fileName: string, ...rest: unknown[]): unknown };
}

/** `hooksThread`, where the hooks for `import` have one, sends the name of each file that they load. */
export function hookRequire(hooksThread?: MessagePort): void {
  const loader = Module as unknown as Loader; // See `Loader`.
  const { _resolveFilename: resolveFilename } = loader;
  const { _compile: run } = loader.prototype;

  const namedInFull = new Set<string>();
  loader._resolveFilename = function (request, parent, ...rest) {
    const fileName = resolveFilename.call(this, sourceRequest(request, parent?.filename ?? ""), parent, ...rest);
    if (TYPESCRIPT_FILE.test(request)) namedInFull.add(fileName);
    return fileName;
  };

  function formatFor({ id }: Loader["prototype"], fileName: string, text: string): Format {
    // Under `--require` the entry comes this way, and Node imports it if it is told that it is an ES module.
    if (id === ".") return formatOf(fileName, text);
    // Hooks on another thread would not see the imports of an ES module.
    if (hooksThread) return "commonjs";
    return importedModules.has(fileName) ? "module" : requiredFormatOf(fileName, text, namedInFull.has(fileName));
  }

  function prepare(module: Loader["prototype"], fileName: string): [code: string, fileName: string, format: string] {
    const text = readSource(fileName);
    const format = formatFor(module, fileName, text);
    // A tool that wraps `_compile`, as one for coverage does, expects JavaScript and may drop the format.
    const isWrapped = Object.hasOwn(module, "_compile");
    return !hooksThread && !isWrapped && isLeftToNode(fileName, text, format)
      ? [text, fileName, `${format}-typescript`]
      : [compile(fileName, text, format), fileName, format];
  }

  const preparedHere = new Set<string>();
  for (const extension of [".ts", ".tsx", ".cts", ".mts"])
    loader._extensions[extension] = (module, fileName) => {
      const prepared = prepare(module, fileName);
      preparedHere.add(fileName);
      return module._compile(...prepared);
    };
  loader.prototype._compile = function (code, fileName, ...rest) {
    if (!TYPESCRIPT_FILE.test(fileName)) {
      if (hooksThread && rest[0] !== "commonjs") refuseUnreachedGuards(fileName, code, hooksThread);
      return run.call(this, lowerJavaScript(fileName, code), fileName, ...rest);
    }
    // A loader that is registered later, as tsx may be, takes the extensions over and knows nothing of guards.
    const wasCompiledBlind =
      !preparedHere.delete(fileName) && existsSync(fileName) && mayHoldGuards(readFileSync(fileName, "utf8"));
    return wasCompiledBlind ? run.call(this, ...prepare(this, fileName)) : run.call(this, code, fileName, ...rest);
  };
}
