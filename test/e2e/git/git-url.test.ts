import { execFileSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { USES_MARKERS } from "../support/fixture";
import { npm } from "../support/install";
import { createProject, ROOT } from "../support/project";

test("installs from a git URL, and works in ES module and CommonJS projects", async () => {
  const repository = createProject({}, "git").path("repository");
  const git = (cwd: string, ...args: string[]) => execFileSync("git", args, { cwd, encoding: "utf8" });
  for (const name of git(ROOT, "ls-files", "-co", "--exclude-standard").trim().split("\n"))
    if (existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(repository, name));
  git(repository, "init", "-q");
  git(repository, "add", "-A");
  git(repository, "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "Copy");

  const project = createProject({ "src/module.mts": USES_MARKERS, "src/common.cts": USES_MARKERS }, "git");
  npm(project.folder, "install", `git+${pathToFileURL(repository).href}`, "ts-patch@4.0.1");
  expect(await project.tspc()).toMatchObject({ status: 0 });
  for (const name of ["module.mjs", "common.cjs"])
    expect((await project.node(`out/${name}`)).output).toBe("first\nsecond\n");
}, 400_000);
