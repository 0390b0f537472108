// TypeScript 7 no longer infers much of what CommonJS declares, such as a constructor function or a value named as a type.
import { dirname } from "node:path";
import { UserError } from "../failures/user-error";
import { readText } from "../source/files";
import type { Backend } from "./backend";

const COMMON_JS = /^\s*(?:module\.exports\b|exports\.[\w$]+\s*=)|^[^*/\n]*(?<![.\w$])require\(\s*["']/m;

function isCommonJs(fileName: string): boolean {
  try {
    return /\.(?:c?js|jsx)$/.test(fileName) && COMMON_JS.test(readText(fileName));
  } catch {
    // The check names a file that it cannot read.
    return false;
  }
}

/** Leaves a project that has CommonJS JavaScript to the classic backend, if that can read its tsconfig. */
export function withClassicForCommonJs(native: Backend, classicIn: (folder: string) => Backend): Backend {
  return {
    ...native,
    readConfig(path, ...rest) {
      const config = native.readConfig(path, ...rest);
      try {
        return config.fileNames.some(isCommonJs) ? classicIn(dirname(path)).readConfig(path, ...rest) : config;
      } catch (error) {
        if (error instanceof UserError) return config;
        throw error;
      }
    },
  };
}
