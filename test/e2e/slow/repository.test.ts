import { execFileSync } from "node:child_process";
import { rmSync, symlinkSync } from "node:fs";
import { describe, expect, inject, onTestFinished, test } from "vitest";
import { createProject, PLUGIN, tsconfig } from "../support/project";

const DROPS = `export let name = " a ";\nname.trim();\n`;
const config = (entry = {}, rest = {}) => tsconfig({ plugins: [{ ...PLUGIN, ...entry }] }, rest);
const member = (folder: string, entry = {}) => ({
  [`${folder}/package.json`]: {},
  [`${folder}/tsconfig.json`]: config(entry),
  [`${folder}/src/main.ts`]: DROPS,
});
const QUIET = { rules: { "discarded-result": "off" } };

function withoutTsconfig(files: Parameters<typeof createProject>[0], install?: string) {
  const project = createProject(files, install);
  rmSync(project.path("tsconfig.json"));
  return project;
}

async function check(project: ReturnType<typeof createProject>, ...args: string[]) {
  const { status, stdout, stderr } = await project.cli("check", "--format", "json", ...args);
  const found = JSON.parse(stdout || "[]").map(({ file, rule }: Record<string, string>) =>
    rule === "discarded-result" ? file : `${file} ${rule}`,
  );
  return { status, stderr, found: found.sort() };
}

describe.each(["ts6", "ts7"])("on %s", (install) => {
  test("a root with no tsconfig has each project checked with its own options, and the rest with the defaults", async () => {
    const project = withoutTsconfig(
      {
        "pnpm-workspace.yaml": "packages:\n  - packages/*\n",
        ...{ ...member("packages/a"), ...member("packages/quiet", QUIET), ...member("packages/build") },
        ...{ ...member("packages/a/dist"), ...member("node_modules/x"), ...member("ignored") },
        "packages/a/src/uses.ts": `export * from "../../quiet/src/main.js";`,
        ...{ ".gitignore": "ignored\n", "scripts/release.ts": DROPS },
      },
      install,
    );
    execFileSync("git", ["init", "-q"], { cwd: project.folder });
    const { found, stderr } = await check(project);
    expect(found).toEqual(["packages/a/src/main.ts", "packages/build/src/main.ts", "scripts/release.ts"]);
    expect(stderr).toMatch(/default options.*scripts\/release\.ts[^]*Passed over.*packages\/a\/dist/);
  });

  test("a broken project stops no other, and fails --all", async () => {
    const project = withoutTsconfig({ ...member("a"), ...member("b"), "a/tsconfig.json": "{ nope" }, install);
    const found = ["a/tsconfig.json unseen-code", "b/src/main.ts"];
    expect(await check(project)).toMatchObject({ status: 1, found });
    expect(await check(project, "--all")).toMatchObject({ status: 2, found });
    expect(await check(project, "-p", "a", "-p", "b")).toMatchObject({ status: 2, found });
  });
});

test("names the projects that it left out, which --all checks", async () => {
  const project = createProject({ "src/view.ts": "export {};", ...member("server") });
  expect(await check(project)).toEqual({ status: 0, found: [], stderr: expect.stringMatching(/server.*--all/) });
  expect(await check(project, "--all")).toEqual({ status: 1, found: ["server/src/main.ts"], stderr: "" });
});

test("a file that two projects hold is reported once, by the nearer", async () => {
  const project = createProject({ "tsconfig.json": config(QUIET, { include: ["."] }), ...member("a"), ...member("b") });
  expect((await check(project, "-p", ".", "-p", "a", "-p", "a/tsconfig.json")).found).toEqual(["a/src/main.ts"]);
});

test("a folder in no project is checked when it is named, or with the flag that the message gives", async () => {
  const project = createProject({ "tsconfig.json": { files: [] }, "server/label.ts": DROPS, "other/a.ts": DROPS });
  expect(await check(project)).toMatchObject({ status: 2, stderr: expect.stringContaining("check --all") });
  expect((await check(project, "server")).found).toEqual(["server/label.ts"]);
  expect((await check(project, "--all")).found).toEqual(["other/a.ts", "server/label.ts"]);
});

test("a named folder keeps to what its project excludes, and says so", async () => {
  const project = createProject({
    "tsconfig.json": config({}, { exclude: ["src/b.ts"] }),
    "src/a.ts": DROPS,
    "src/b.ts": DROPS,
  });
  expect(await check(project, "src")).toMatchObject({
    found: ["src/a.ts"],
    stderr: expect.stringMatching(/src\/b\.ts.*--all/),
  });
});

test("never climbs out of the git repository", async () => {
  const project = createProject({ "src/outside.ts": DROPS, ...member("repo/a") });
  execFileSync("git", ["init", "-q"], { cwd: project.path("repo") });
  project.write({ "enter.cjs": `process.chdir("repo");` });
  const { stdout } = await project.node(
    "-r",
    "./enter.cjs",
    project.installed(".bin/loose-ends"),
    "check",
    "--format",
    "json",
  );
  expect(JSON.parse(stdout)).toMatchObject([{ file: "a/src/main.ts" }]);
});

test("--fix mends each project, on its own compiler", async () => {
  const source = (line: string) => `export function tidy(name: string) {\n  ${line}\n  return name;\n}\n`;
  const names = ["a/src/main.ts", "b/src/main.ts", "loose.ts"];
  const project = withoutTsconfig({
    ...{ ...member("a"), ...member("b") },
    ...Object.fromEntries(names.map((name) => [name, source("name.trim();")])),
  });
  symlinkSync(`${inject("scratch")}/ts7/node_modules`, project.path("b/node_modules"), "junction");
  expect(await check(project, "--fix")).toMatchObject({ status: 0, found: [] });
  for (const name of names) expect(project.read(name)).toBe(source("name = name.trim();"));
});

test("--watch takes up a new project", async () => {
  const project = withoutTsconfig(member("a"));
  const child = project.start([project.installed(".bin/loose-ends"), "check", "--watch"]);
  onTestFinished(() => void child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  await expect.poll(() => output, { timeout: 60_000 }).toContain("Watching for changes.");
  project.write(member("b"));
  await expect.poll(() => output, { timeout: 60_000 }).toContain("b/src/main.ts:2");
});

test("the exclude option also holds for files in no project", async () => {
  const project = createProject({
    "tsconfig.json": config({ exclude: ["old/**"] }),
    "old/a.ts": DROPS,
    "new/a.ts": DROPS,
  });
  expect((await check(project, "--all")).found).toEqual(["new/a.ts"]);
});
