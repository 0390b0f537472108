// When `require` loads an ES module, Node may load that module's imports past every hook.
import { readFileSync } from "node:fs";
import Module, { createRequire } from "node:module";
import { join } from "node:path";
import { receiveMessageOnPort, type MessagePort } from "node:worker_threads";
import { lazy } from "../../syntax/memo";
import { countGuards } from "../transpile/transform";
import { UserError } from "../failures/user-error";

/** The hooks load this as `true`. */
export const PROBE_URL = "data:text/javascript,export default false;//loose-ends";

/** Comments and templates are matched only to pass over them, and strings to pass over what looks like those. */
const IMPORTS =
  /\b(?:import\s*|(?:import|export)\b(?:[\s\w$*,{}]|\/\/.*\n|\/\*[^]*?\*\/)*?\bfrom\s*)["']([^"'\n]+)["']|\/\/.*|\/\*[^]*?\*\/|`[^`]*`|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;
const DEPENDENCY = /[\\/]node_modules[\\/]/;

const hooksSeeImports = lazy(() => {
  // `_compile` has no types.
  const probe = new Module("probe") as Module & { _compile(code: string, name: string, format: string): void };
  probe._compile(`export { default } from "${PROBE_URL}";`, join(__dirname, "probe.mjs"), "module");
  return Reflect.get(Object(probe.exports), "default") === true;
});

/** The project's own files that `text` imports. */
function importsOf(fileName: string, text: string): string[] {
  return [...text.matchAll(IMPORTS)].flatMap(([, specifier]) => {
    try {
      const path = specifier === undefined ? "" : createRequire(fileName).resolve(specifier);
      return /\.(?:m?js|m?ts)$/.test(path) && !DEPENDENCY.test(path) ? [path] : [];
    } catch {
      // Node reports a missing file better than we can.
      return [];
    }
  });
}

/** A CommonJS file goes through `require`, whoever imports it. */
function isModule(fileName: string, text: string): boolean {
  return /\.m[jt]s$/.test(fileName) || /(?:^|[;}])\s*(?:export\b\s*[\w{*]|import\b\s*[\w{*"'])/m.test(text);
}

const loadedByHooks = new Set<unknown>();

/** Throws if `fileName`, which is being required, imports a module whose guards would run where they stand. */
export function refuseUnreachedGuards(fileName: string, code: string, hooksThread: MessagePort): void {
  if (DEPENDENCY.test(fileName) || !isModule(fileName, code)) return;
  for (let sent; (sent = receiveMessageOnPort(hooksThread));) loadedByHooks.add(sent.message);
  const reached = new Set(importsOf(fileName, code));
  for (const path of reached) {
    if (path === fileName || loadedByHooks.has(path) || require.cache[path]) continue;
    const text = readFileSync(path, "utf8");
    if (!isModule(path, text)) continue;
    if (countGuards(text, path, {}) > 0 && !hooksSeeImports())
      throw new UserError(
        `${path}: the guards of this file cannot be compiled, because this Node runs no hook for the imports of an ES module ` +
          `that is loaded with require(). Load ${fileName} with import instead. [guard-misplaced]`,
      );
    for (const next of importsOf(path, text)) reached.add(next);
  }
}
