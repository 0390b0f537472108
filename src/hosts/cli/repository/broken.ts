import { existsSync } from "node:fs";
import { dirname } from "node:path";
import type { Finding } from "../../../reports/finding";
import { toFinding } from "../../../rules/rule";
import { unseenCode } from "../../../rules/unseen-code";
import { messageOf } from "../../failures/user-error";
import { readText } from "../../source/files";
import { shortPath } from "../locate";

function textOrNothing(path: string): string {
  try {
    return readText(path);
  } catch {
    // That may be the very fault that is reported.
    return "";
  }
}

/** The warning for a project that could not be checked. Its own options may be what is broken, so they have no say. */
export function brokenProject(path: string, error: unknown, texts: Map<string, string>): Finding {
  texts.set(path, textOrNothing(path));
  const cause = messageOf(error)
    .replace(`Cannot read ${path}:\n`, "")
    .replace(/\s*\n\s*/g, " ");
  const what = existsSync(path) ? "This project" : `The source in ${shortPath(dirname(path)) || "."}`;
  return toFinding(unseenCode, "warning", path, {
    start: 0,
    end: 0,
    message: `${what} could not be checked: ${cause.replace(/\.?$/, ".")}`,
    remedy: "Until that is mended, its files get no findings.",
    framing: { headline: `${what} could not be checked.` },
  });
}
