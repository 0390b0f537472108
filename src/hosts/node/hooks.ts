// The hooks for `import`. They run on a thread of their own.
import { existsSync, readFileSync } from "node:fs";
import type { LoadHook, ResolveHook } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { readJson } from "../project";
import { settingsFor } from "../transpile/settings";
import { compile, lowerJavaScript, sourceNamesFor, TYPESCRIPT_FILE } from "./compile";

let entryUrl: string | undefined;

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

/** As Node decides it: by the extension, then the nearest `package.json`, then the syntax. */
function formatOf(fileName: string, text: string): "module" | "commonjs" {
  if (/\.[cm]ts$/.test(fileName)) return fileName.endsWith(".mts") ? "module" : "commonjs";
  const { ts } = settingsFor(fileName);
  let folder = dirname(fileName);
  while (!existsSync(join(folder, "package.json")) && folder !== dirname(folder)) folder = dirname(folder);
  const type = readJson(ts, join(folder, "package.json"))?.type;
  if (type === "module" || type === "commonjs") return type;
  const file = ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest);
  const isCommonJsSyntax = file.statements.some(
    (it) =>
      (ts.isExportAssignment(it) && it.isExportEquals) ??
      (ts.isImportEqualsDeclaration(it) && ts.isExternalModuleReference(it.moduleReference)),
  );
  return ts.isExternalModule(file) &&
    !isCommonJsSyntax &&
    !/\b(?:require\s*[(.]|__dirname|__filename|module\.exports)/.test(text)
    ? "module"
    : "commonjs";
}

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
  if (!url.startsWith("file:")) return next(url, context);
  const fileName = fileURLToPath(url);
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
