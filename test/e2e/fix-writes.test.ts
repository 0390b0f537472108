import { chmodSync, chownSync, linkSync, lstatSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { createProject } from "./support/project";

const BEFORE = "export function tidy(name: string) { name.trim(); return name; }\n";
const AFTER = BEFORE.replace("name.trim", "name = name.trim");

test("a fix keeps a file's owner, mode and links", async () => {
  const project = createProject({ "src/owned.ts": BEFORE, "src/hard.ts": BEFORE, "lib/target.ts": BEFORE });
  if (process.getuid?.() === 0) chownSync(project.path("src/owned.ts"), 1234, 5678);
  chmodSync(project.path("src/owned.ts"), 0o640);
  linkSync(project.path("src/hard.ts"), project.path("lib/twin.ts"));
  symlinkSync(project.path("lib/target.ts"), project.path("src/soft.ts"));
  const { uid, gid, mode } = statSync(project.path("src/owned.ts"));
  expect(await project.cli("check", "--fix")).toMatchObject({ status: 0 });
  for (const name of ["src/owned.ts", "lib/twin.ts", "lib/target.ts"]) expect(project.read(name)).toBe(AFTER);
  expect(statSync(project.path("src/owned.ts"))).toMatchObject({ uid, gid, mode });
  expect(lstatSync(project.path("src/soft.ts")).isSymbolicLink()).toBe(true);
});

const SIGNAL = `process.kill(process.pid, "SIGINT"); process.kill(process.pid, "SIGTERM");`;
const FAILURE = `throw new Error("no space left");`;

test.each([
  ["a signal", "new file", SIGNAL, 0, AFTER],
  ["a failure", "new file", FAILURE, 2, BEFORE],
  ["a failure", "linked file", FAILURE, 2, BEFORE],
])("%s while a %s is written leaves it whole, and nothing beside it", async (_, kind, event, status, expected) => {
  const project = createProject({
    "src/main.ts": BEFORE,
    "disk.cjs": `require("node:fs").fsyncSync = () => { ${event} };`,
  });
  if (kind === "linked file") linkSync(project.path("src/main.ts"), project.path("twin"));
  const result = await project.node("-r", "./disk.cjs", project.installed(".bin/loose-ends"), "check", "--fix");
  expect([result.status, project.read("src/main.ts")]).toEqual([status, expected]);
  expect(readdirSync(project.path("src"))).toEqual(["main.ts"]);
});
