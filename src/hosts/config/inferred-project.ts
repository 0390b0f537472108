import { installedVersion } from "../installed/compiler";

export const BUILT_FOLDERS = ["node_modules", "dist", "build", "out", "coverage", "vendor"];
const BUILT = BUILT_FOLDERS.map((name) => `**/${name}`);

/** The tsconfig for a folder that has none: `files`, or else its JavaScript and TypeScript, less what is built or bundled. */
export function inferConfig(folder: string, files?: string[]): object {
  const compilerOptions = {
    ...{ target: "esnext", module: "preserve", jsx: "preserve", allowJs: true, checkJs: true },
    ...{ strictNullChecks: true, skipLibCheck: true, noEmit: true },
    types: installedVersion(folder, "@types/node") === undefined ? [] : ["node"],
  };
  if (files) return { compilerOptions, files };
  return { compilerOptions, exclude: [...BUILT, "**/*.min.js", "**/*.bundle.js"] };
}

/** A jsconfig is there for an editor, and seldom asks for a type check. Without types, nothing could be found. */
export function isJsconfig(path: string): boolean {
  return path.endsWith("jsconfig.json");
}
