import { resolve } from "node:path";
import { createProject } from "../../e2e/support/project";

export const INSTALLS = resolve(import.meta.dirname, "../installs");
export const tool = (path: string) => resolve(INSTALLS, "node_modules", path);

/** A project from which the pinned tools are found. */
export function createStack(files: Parameters<typeof createProject>[0]) {
  const project = createProject(files, ".");
  const launcher = `process.exit(require("child_process").spawnSync(process.argv[1], process.argv.slice(2), { stdio: "inherit" }).status ?? 1)`;
  return { ...project, bun: (...args: string[]) => project.node("-e", launcher, "--", tool(".bin/bun"), ...args) };
}

/** Valid as TypeScript and as JavaScript. It gives "body,exit" only when the guard is lowered. */
export const ORDER = `function order() {
  const seen = ["body"].slice(1);
  {
    /** @scopeExit */ { seen.push("exit"); }
    seen.push("body");
  }
  return seen.join();
}`;
