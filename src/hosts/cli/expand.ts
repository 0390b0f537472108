import { resolve } from "node:path";
import { warnOnStderr } from "../transpile/checked";
import { lowerText } from "../transpile/lower-text";
import { createSettingsReader } from "../transpile/settings";
import { UserError } from "../user-error";

export function expand(path: string): number {
  const settings = createSettingsReader()(resolve(path));
  const text = settings.ts.sys.readFile(path);
  if (text === undefined) throw new UserError(`Cannot read the file ${path}.`);
  try {
    process.stdout.write(lowerText(settings, path, text, warnOnStderr)?.code ?? text);
    return 0;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    warnOnStderr(error.message);
    return 1;
  }
}
