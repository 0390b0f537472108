// What the hooks for `import` do, on whichever thread they run.
import { existsSync } from "node:fs";
import type { LoadFnOutput } from "node:module";
import { lowerJavaScript, sourceNamesFor, TYPESCRIPT_FILE } from "./compile";

/** What `import specifier` means in the module at `parentURL`. */
export function sourceSpecifier(specifier: string, parentURL = ""): string {
  const isFromTypeScript = parentURL.startsWith("file:") && TYPESCRIPT_FILE.test(new URL(parentURL).pathname);
  const names = isFromTypeScript ? sourceNamesFor(specifier) : [];
  return names.find((name) => existsSync(new URL(name, parentURL))) ?? specifier;
}

export const asModule = (source: string): LoadFnOutput => ({ format: "module", source, shortCircuit: true });

export const textOf = ({ source }: LoadFnOutput): string =>
  typeof source === "string" ? source : new TextDecoder().decode(source ?? undefined);

/** CommonJS is lowered when `require` gets it. */
export function withGuardsLowered(fileName: string, loaded: LoadFnOutput): LoadFnOutput {
  if (loaded.format !== "module" || !loaded.source) return loaded;
  return { ...loaded, source: lowerJavaScript(fileName, textOf(loaded)) };
}
