import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** By name, because the bundled entry and the other files lie at different depths. */
export const PACKAGE_ROOT = dirname(createRequire(__filename).resolve("loose-ends/package.json"));

export function packageVersion(): string {
  // Our own manifest always has a version.
  return (JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")) as { version: string }).version;
}
