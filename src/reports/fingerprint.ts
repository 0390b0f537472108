import { createHash } from "node:crypto";
import type { Span } from "../syntax/typescript";

/** Enough to tell calls apart, and to leave out most of a long callback, which changes for other reasons. */
const MAX_CODE = 120;

/**
 * Names the code of a finding, wherever it stands and however a formatter lays it out.
 * Users store it, so a change here needs a new version of the baseline and of the key in SARIF.
 */
export function fingerprintOf(text: string, { start, end }: Span): string {
  const code = text
    .slice(start, end)
    .replace(/[\s,;()]+/g, "")
    .replaceAll("'", '"');
  return createHash("sha256").update(code.slice(0, MAX_CODE)).digest("hex").slice(0, 16);
}
