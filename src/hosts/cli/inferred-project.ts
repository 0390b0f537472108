import { existsSync } from "node:fs";
import { join } from "node:path";
import type ts from "typescript";
import type { TypeScript } from "../../syntax/typescript";
import { installedVersion } from "../compiler";
import { readTsconfig } from "../tsconfig";

const BUILT = ["node_modules", "dist", "build", "out", "coverage", "vendor"].map((name) => `**/${name}`);

/** A project for a folder with no tsconfig: its JavaScript and TypeScript, less what is built or bundled. */
function inferProject(ts: TypeScript, folder: string): ts.ParsedCommandLine {
  const compilerOptions = {
    ...{ target: "esnext", module: "preserve", jsx: "preserve", allowJs: true, checkJs: true },
    ...{ strictNullChecks: true, skipLibCheck: true, noEmit: true },
    types: installedVersion(folder, "@types/node") === undefined ? [] : ["node"],
  };
  const config = { compilerOptions, exclude: [...BUILT, "**/*.min.js", "**/*.bundle.js"] };
  return ts.parseJsonConfigFileContent(config, ts.sys, folder);
}

/** A jsconfig is there for an editor, and seldom asks for a type check. Without types, nothing could be found. */
export function readProject(ts: TypeScript, path: string): ts.ParsedCommandLine {
  if (!existsSync(path)) return inferProject(ts, join(path, ".."));
  const config = readTsconfig(ts, path, true);
  if (path.endsWith("jsconfig.json")) config.options.checkJs = true;
  return config;
}
