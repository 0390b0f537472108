import { cpSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import type { TestProject } from "vitest/node";

const ROOT = resolve(import.meta.dirname, "../../..");
const INSTALLS = resolve(import.meta.dirname, "../installs");

/** Copies the built package in beside the tools, with a folder for projects. Some tools follow no link out of their root. */
export default function setup(project: TestProject) {
  const [copy, scratch] = [join(INSTALLS, "node_modules/loose-ends"), join(INSTALLS, "out")];
  for (const folder of [copy, scratch]) rmSync(folder, { recursive: true, force: true });
  for (const name of ["package.json", "dist"]) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  for (const name of Object.keys(dependencies).filter((it) => it !== "typescript"))
    cpSync(join(ROOT, "node_modules", name), join(copy, "node_modules", name), { recursive: true });
  mkdirSync(scratch);
  project.provide("scratch", scratch);
  return () => rmSync(scratch, { recursive: true, force: true });
}
