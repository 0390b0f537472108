import { existsSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { createCheckedTransformer } from "../transpile/checked";
import { inlined } from "../transpile/maps";
import { settingsFor } from "../transpile/settings";
import { transformText } from "../transpile/transform";
import { formatDiagnostics } from "../config/tsconfig";
import { UserError } from "../failures/user-error";
import type { Format } from "./format";

export const TYPESCRIPT_FILE = /\.(?:[cm]?ts|tsx)$/;

/** The names that `./a.js` may have in the source, in the order in which the compiler tries them. */
export function sourceNamesFor(specifier: string): string[] {
  if (!/^(?:\.{1,2}(?:\/|$)|\/|file:)/.test(specifier)) return [];
  if (/\.[cm]js$/.test(specifier)) return [specifier.replace(/js$/, "ts")];
  return /\.jsx?$/.test(specifier)
    ? [".ts", ".tsx"].map((it) => specifier.replace(/\.jsx?$/, it))
    : [".ts", ".tsx", "/index.ts"].map((it) => specifier + it);
}

/** What `require(request)` means in the file `from`. */
export function sourceRequest(request: string, from: string): string {
  const names = TYPESCRIPT_FILE.test(from) ? sourceNamesFor(request) : [];
  return names.find((name) => existsSync(resolve(dirname(from), name))) ?? request;
}

/** Reads as the compiler does, which knows UTF-16. Node words the error for a file that cannot be read. */
export function readSource(fileName: string): string {
  return settingsFor(fileName).ts.sys.readFile(fileName) ?? readFileSync(fileName, "utf8");
}

/** Compiles a TypeScript file, guards and all, to JavaScript that this Node runs. */
export function compile(fileName: string, text: string, format: Format): string {
  const { ts, options, compilerOptions } = settingsFor(fileName);
  const {
    experimentalDecorators,
    emitDecoratorMetadata,
    useDefineForClassFields,
    verbatimModuleSyntax,
    esModuleInterop,
  } = compilerOptions;
  const { jsx, jsxFactory, jsxFragmentFactory, jsxImportSource, target = ts.ScriptTarget.ES2022 } = compilerOptions;
  const { outputText, diagnostics = [] } = ts.transpileModule(text, {
    fileName,
    reportDiagnostics: true,
    transformers: { before: [createCheckedTransformer(ts, () => options)] },
    compilerOptions: {
      ...{
        experimentalDecorators,
        emitDecoratorMetadata,
        verbatimModuleSyntax,
        esModuleInterop,
        jsxFactory,
        jsxFragmentFactory,
        jsxImportSource,
      },
      useDefineForClassFields: useDefineForClassFields ?? target >= ts.ScriptTarget.ES2022,
      jsx:
        jsx === undefined || jsx === ts.JsxEmit.Preserve || jsx === ts.JsxEmit.ReactNative ? ts.JsxEmit.ReactJSX : jsx,
      // Every supported Node runs ES2022, and not all run `using` or decorators.
      target: ts.ScriptTarget.ES2022,
      // For a lone file, Node16 gives CommonJS in which `import()` stays as it is.
      module: format === "module" ? ts.ModuleKind.ESNext : ts.ModuleKind.Node16,
      moduleDetection: ts.ModuleDetectionKind.Force,
      inlineSourceMap: true,
      // A patched compiler would look for a tsconfig and run its plugins.
      plugins: [],
    },
  });
  const errors = diagnostics.filter(({ file }) => file);
  if (errors.length > 0) throw new UserError(formatDiagnostics(ts, errors));
  return outputText;
}

/** The project's JavaScript may have guards too. */
export function lowerJavaScript(fileName: string, text: string): string {
  const lowered = /[\\/]node_modules[\\/]/.test(fileName) ? undefined : transformText(text, fileName, undefined);
  return lowered ? inlined(lowered, text) : text;
}
