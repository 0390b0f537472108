import type { Lowered } from "../hosts/transpile/lowered";
import type { ToolOptions } from "../hosts/transpile/tool-options";
import { transformText } from "../hosts/transpile/transform";

export type { Lowered } from "../hosts/transpile/lowered";

export interface TransformOptions extends ToolOptions {
  /** Gets each warning. Without it, they go to the standard error. */
  onWarning?: (message: string) => void;
}

/**
 * Lowers the guards of a file and leaves the rest as it was written, types and JSX too. Gives `undefined` for a file
 * with no guard, and throws where a guard is refused.
 */
export function transform(code: string, fileName: string, options: TransformOptions = {}): Lowered | undefined {
  if (typeof code !== "string" || typeof fileName !== "string")
    throw new TypeError("loose-ends: transform(code, fileName) takes the source text and the file's name, as strings.");
  const { onWarning, ...given } = options;
  const lowered = transformText(code, fileName, given, { warn: onWarning });
  return lowered && { code: lowered.code, map: lowered.map };
}
