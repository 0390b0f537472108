import { spawnSync } from "node:child_process";
import { chmodSync, existsSync } from "node:fs";
import { describe, expect, inject, onTestFinished, test } from "vitest";
import { createProject, tsconfig } from "../support/project";

type Project = ReturnType<typeof createProject>;

/** Runs the command with no access to `closed`. Root reads anything, so it hands over to nobody. */
function runWithout(project: Project, closed: string[], ...args: string[]) {
  for (const folder of [inject("scratch"), project.folder]) chmodSync(folder, 0o755);
  for (const name of closed) chmodSync(project.path(name), 0);
  onTestFinished(() => closed.forEach((name) => chmodSync(project.path(name), 0o755)));
  project.write({ "nobody.cjs": "if (process.getuid() === 0) { process.setgid(65534); process.setuid(65534); }" });
  return project.node("-r", "./nobody.cjs", project.installed(".bin/loose-ends"), ...args);
}

describe.skipIf(process.platform === "win32").each(["ts5", "ts6", "ts7"])("on %s", (install) => {
  const files = {
    "tsconfig.json": { extends: "./configs/base.json" },
    "configs/base.json": tsconfig({ rootDir: "..", lib: ["es5"] }, { include: ["../src"], exclude: ["../src/data"] }),
    "src/main.ts": `/// <reference path="../lib/globals.ts" />\nimport { a } from "../lib/named.js";\nimport "../lib/effect.js";\nexport const b = a;`,
    "src/alone.ts": "export {};",
    "src/[id]/v1.2/page.ts": "export {};",
    "src/data/a.ts": "",
    "src/.hidden/a.ts": "",
    "other/a.ts": "",
    "lib/named.ts": "export const a = 1;",
    "lib/effect.ts": "export {};",
    "lib/globals.ts": "",
  };

  test.each([
    [["src/alone.ts"]],
    [["lib/named.ts", "lib/effect.ts", "lib/globals.ts"]],
    [["src/[id]/v1.2"]],
    [["tsconfig.json"]],
    [["configs/base.json"]],
  ])("check fails if it cannot read %s", async (closed) => {
    const { status, stderr } = await runWithout(createProject(files, install), closed, "check");
    expect(status).toBe(2);
    for (const name of closed) expect(stderr).toContain(name);
  });

  test("check passes over closed folders that the project does not cover", async () => {
    const closed = ["src/data", "src/.hidden", "other"];
    expect(await runWithout(createProject(files, install), closed, "check")).toMatchObject({ status: 0, stderr: "" });
  });

  test("build fails if it cannot read a source file", async () => {
    const { status, output } = await runWithout(createProject(files, install), ["src/alone.ts"], "build", "--noEmit");
    expect([status, output]).toEqual([2, expect.stringContaining("alone.ts")]);
  });
});

describe.skipIf(!existsSync("/dev/full"))("output that is lost", () => {
  function inShell(script: string, install?: string) {
    const project = createProject({ "src/a.ts": `export {};\n${"// a line\n".repeat(20_000)}` }, install);
    const env = { ...process.env, CLI: project.installed(".bin/loose-ends") };
    return spawnSync("bash", ["-o", "pipefail", "-c", script], { cwd: project.folder, env, encoding: "utf8" });
  }

  test.each([
    [`"$CLI" --help > /dev/full`, "ts6"],
    [`"$CLI" build --version > /dev/full`, "ts6"],
    [`"$CLI" build --showConfig > /dev/full`, "ts7"],
    [`ulimit -f 1; "$CLI" expand src/a.ts > part.txt`, "ts7"],
  ])("fails %s on %s", (script, install) => {
    expect(inShell(script, install)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("Cannot write the output"),
    });
  });

  test("is no failure when the reader has had enough", () => {
    expect(inShell(`"$CLI" expand src/a.ts | head -1`)).toMatchObject({
      status: 0,
      stdout: "export {};\n",
      stderr: "",
    });
  });
});

describe("a stack overflow names the file", () => {
  const inParser = `// @scopeExit\nexport const a = ${"(".repeat(9000)}1${")".repeat(9000)};`;
  const inBinder = `declare const a: any;\nexport const b = a${".b()".repeat(9000)};`;
  const inChecker = Array.from({ length: 5000 }, (_, at) => `export function f${at}() { return f${at + 1}(); }`).join(
    "\n",
  );
  test.each([
    ["check", "parser", inParser],
    ["check", "binder", inBinder],
    ["build", "parser", inParser],
    ["build", "binder", inBinder],
    ["build --incremental", "binder", inBinder],
    ["build", "checker", inChecker],
    ["build --incremental", "checker", inChecker],
    ["expand src/deep.ts", "parser", inParser],
  ])("for %s, in the %s", async (command, _, text) => {
    const project = createProject({ "src/a.ts": "export {};", "src/deep.ts": text, "src/z.ts": "export {};" });
    const { status, stderr } = await project.cli(...command.split(" "));
    expect(stderr).toMatch(/ran out of stack on .*src\/deep\.ts/);
    expect(status).not.toBe(0);
  });
});
