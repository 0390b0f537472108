import { readFileSync } from "node:fs";
import { join } from "node:path";

export const PACKAGE_ROOT = join(__dirname, "..");

export function packageVersion(): string {
  // Our own manifest always has a version.
  return (JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")) as { version: string }).version;
}
