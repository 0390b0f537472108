// Builds dist/ from nothing, so that a removed source file leaves no output behind.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

rmSync("dist", { recursive: true, force: true });
// By path, because the older compiler that the tests use also has a `tsc` command.
const { status } = spawnSync(process.execPath, [require.resolve("typescript/lib/tsc.js"), "-p", "."], {
  stdio: "inherit",
});
if (status !== 0) process.exit(status ?? 1);
