import { warnOnStderr } from "../transpile/checked";
import { settingsFor } from "../transpile/settings";
import { transformText } from "../transpile/transform";
import { UserError } from "../failures/user-error";

export function expand(path: string): number {
  const text = settingsFor(path).ts.sys.readFile(path);
  if (text === undefined) throw new UserError(`Cannot read the file ${path}.`);
  try {
    process.stdout.write(transformText(text, path, undefined)?.code ?? text);
    return 0;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    warnOnStderr(error.message);
    return 1;
  }
}
