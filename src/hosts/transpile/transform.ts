import { mayHoldGuards } from "../../syntax/tag-names";
import { warnOnStderr, type Warn } from "./checked";
import { lowerText } from "./lower-text";
import type { Lowered } from "./lowered";
import { settingsFor } from "./settings";
import type { ToolOptions } from "./tool-options";

/** What a tool that hands us text can do for us. */
export interface TextHost {
  warn?: Warn;
  /** Is told each file that the output depends on, beside the source. */
  watch?: (path: string) => void;
}

/** What every text host calls. It loads the compiler only for a text that may hold a guard. */
export function transformText(
  text: string,
  fileName: string,
  given: ToolOptions | undefined,
  { warn = warnOnStderr, watch }: TextHost = {},
): Lowered | undefined {
  if (!mayHoldGuards(text)) return undefined;
  const settings = settingsFor(fileName, given);
  for (const path of settings.configFiles) watch?.(path);
  return lowerText(settings, fileName, text, warn);
}
