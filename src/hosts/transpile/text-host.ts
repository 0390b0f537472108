import type { Warn } from "./checked";
import type { Language } from "./lower-text";

/** What a tool that hands us text can do for us. */
export interface TextHost {
  warn?: Warn;
  /** Is told each file that the output depends on, beside the source. */
  watch?: (path: string) => void;
  /** Is told each file that would change the output if it were created. */
  watchMissing?: (path: string) => void;
  /** What the tool reads the text as, where the file's name does not say. */
  language?: Language;
}
