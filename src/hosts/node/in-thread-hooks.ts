// The hooks for `module.registerHooks`. They see every `import`, also those of a module that is required.
import Module, {
  type LoadFnOutput,
  type LoadHookContext,
  type ResolveFnOutput,
  type ResolveHookContext,
} from "node:module";
import { fileURLToPath } from "node:url";
import { compile, readSource, TYPESCRIPT_FILE } from "./compile";
import { facadeFor } from "./facade";
import { formatOf } from "./format";
import { asModule, sourceSpecifier, textOf, withGuardsLowered } from "./imports";
import { isLeftToNode } from "./strippable";

type Hook<Context, Output> = (
  name: string,
  context: Context,
  next: (name: string, context: Context) => Output,
) => Output;

interface InThreadHooks {
  resolve: Hook<ResolveHookContext, ResolveFnOutput>;
  load: Hook<LoadHookContext, LoadFnOutput>;
}

/** The TypeScript files that were imported as ES modules, of which `require` must make no second copy. */
export const importedModules = new Set<string>();
let entryUrl: string | undefined;

const isRequire = ({ conditions = [] }: { conditions?: Iterable<string> }): boolean =>
  [...conditions].includes("require");

/** Node looks for no names in a file whose extension has a hook, so it would miss those that JavaScript passes on. */
const exportsTypeScript = (loaded: LoadFnOutput): boolean =>
  loaded.format === "commonjs" && /(?:exports\s*=|\.\.\.)\s*require\(["'][^"']+\.c?ts["']\)/.test(textOf(loaded));

const HOOKS: InThreadHooks = {
  resolve(specifier, context, next) {
    if (isRequire(context)) return next(specifier, context);
    const resolved = next(sourceSpecifier(specifier, context.parentURL), context);
    if (!context.parentURL) entryUrl = resolved.url;
    return resolved;
  },

  load(url, context, next) {
    if (!url.startsWith("file:") || isRequire(context)) return next(url, context);
    const fileName = fileURLToPath(url);
    if (!TYPESCRIPT_FILE.test(fileName)) {
      const loaded = next(url, context);
      return url !== entryUrl && exportsTypeScript(loaded)
        ? asModule(facadeFor(fileName))
        : withGuardsLowered(fileName, loaded);
    }
    const text = readSource(fileName);
    if (formatOf(fileName, text) === "commonjs") {
      const asMain = `import Module from "node:module"; Module._load(${JSON.stringify(fileName)}, null, true);`;
      return asModule(url === entryUrl ? asMain : facadeFor(fileName));
    }
    importedModules.add(fileName);
    return isLeftToNode(fileName, text, "module")
      ? { format: "module-typescript", source: text, shortCircuit: true }
      : asModule(compile(fileName, text, "module"));
  },
};

/** Until these releases, a hook sent imported CommonJS past `require`, with its guards, and broke other tools' hooks. */
const FIRST_SOUND = ["22.22.3", "24.11.1", "25.1.0"];

export function hasSoundHooks(version: string): boolean {
  const rank = (it: string): number => it.split(".", 3).reduce((sum, part) => sum * 1000 + parseInt(part), 0);
  const first = FIRST_SOUND.find((it) => parseInt(it) >= parseInt(version));
  return first === undefined || rank(version) >= rank(first);
}

export function registerInThread(): void {
  // The types are those of Node 20, which has none.
  (Module as unknown as { registerHooks(hooks: InThreadHooks): void }).registerHooks(HOOKS);
}
