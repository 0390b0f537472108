import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";

declare module "vitest" {
  interface ProvidedContext {
    scratch: string;
    tarball: string;
  }
}

export function npm(cwd: string, ...args: string[]) {
  return execFileSync("npm", [...args, "--no-audit", "--no-fund", "--prefer-offline"], {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
  });
}

/** Packs the package and installs it outside the checkout, once beside each supported compiler. */
export default function setup(project: TestProject) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "loose-ends-")));
  npm(project.config.root, "pack", "--ignore-scripts", "--pack-destination", scratch);
  const tarball = join(scratch, readdirSync(scratch)[0]);
  const installs = {
    ts6: ["typescript@6.0.3", "ts-patch@4.0.1"],
    ts5: ["typescript@5.9.3", "ts-patch@3.3.0"],
    ts7: ["typescript@7.1.2"],
  };
  for (const [name, packages] of Object.entries(installs)) {
    mkdirSync(join(scratch, name));
    writeFileSync(join(scratch, name, "package.json"), "{}");
    npm(join(scratch, name), "install", tarball, ...packages);
  }
  project.provide("scratch", scratch);
  project.provide("tarball", tarball);
  return () => rmSync(scratch, { recursive: true, force: true });
}
