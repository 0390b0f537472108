import { symlinkSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { COUNT, createProject, PLUGIN, tsconfig } from "./support/project";

const DROPS = `export {};\n"".trim();\n`;
const placesIn = (stdout: string) =>
  JSON.parse(stdout).map(
    ({ file, line, rule, severity }: Record<string, string>) => `${file}:${line} ${severity} ${rule}`,
  );
const withEntry = (options: object) => tsconfig({ plugins: [{ ...PLUGIN, ...options }] });

test.each([
  ["a missing entry of files", { "tsconfig.json": tsconfig({}, { files: ["src/gone.ts"] }) }, /src\/gone\.ts/],
  ["an empty lib", { "tsconfig.json": tsconfig({ lib: [] }) }, /"lib"/],
  [
    "a lib that only a later compiler knows",
    { "tsconfig.json": tsconfig({ lib: ["es2099"] }), "node_modules/typescript/package.json": { version: "7.0.0" } },
    /es2099/,
  ],
  [
    "a package that the options name",
    {
      "tsconfig.json": withEntry({ mustUse: [{ from: "package", package: "@a/money" }] }),
      "src/b.ts": `import { add } from "@a/money/sum"; add();`,
    },
    /"@a\/money".*not installed/,
  ],
])("check does not pass with %s", async (_, files, message) => {
  const project = createProject({ "src/main.ts": "export {};", ...files });
  expect(await project.cli("check")).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test("a path to nothing is a warning, and unresolved imports are named beside the findings", async () => {
  const { stdout, stderr } = await createProject({
    "tsconfig.json": withEntry({ mustUse: [{ from: "file", path: "src/taxes.ts" }] }),
    "src/main.ts": `import { a } from "./gone.js"; import b from "./b.css"; import "effects"; export * from "absent";\n"".trim();`,
  }).cli("check", "--format", "json");
  expect(placesIn(stdout)).toEqual([
    expect.stringMatching(/^tsconfig.json:\d\d warning bad-option/),
    "src/main.ts:2 error discarded-result",
  ]);
  expect(stderr).toMatch(/2 imports.*: \.\/gone\.js, absent\.\n/);
});

test("takes the files of a pre-commit hook, each in its own project", async () => {
  const project = createProject({
    ...{ "src/a.ts": DROPS, "src/b.ts": DROPS, "README.md": "", "tool.config.js": "" },
    ...{ "packages/x/tsconfig.json": tsconfig(), "packages/x/src/c.ts": DROPS },
  });
  const { stdout, stderr } = await project.cli(
    "check",
    "--format",
    "json",
    "src/b.ts",
    "README.md",
    "tool.config.js",
    project.path("packages/x/src/c.ts"),
  );
  expect(placesIn(stdout)).toEqual([
    "src/b.ts:2 error discarded-result",
    "packages/x/src/c.ts:2 error discarded-result",
  ]);
  expect(stderr).toBe("tool.config.js is in no project, so it was not checked.\n");
  expect((await project.cli("check", "README.md")).status).toBe(0);
  expect((await project.cli("check", "src/typo.ts")).status).toBe(2);
});

test("checks a file that is named through another link than its project", async () => {
  const project = createProject({ "src/a.ts": `"".trim();` });
  symlinkSync(project.path("src"), project.path("linked"), "junction");
  for (const path of ["linked/a.ts", "linked"])
    expect(await project.cli("check", path)).toMatchObject({ status: 1, stderr: "" });
});

test("checks and mends the script blocks of components", async () => {
  const svelte = (line: string) => `<script module lang="ts">const seen = [];</script>
<!-- <script>"".trim()</script> -->
<script lang="ts">
  let name = " a ";
  const store = count(); import { count } from "./count.js";
  ${line}
  seen.push(1);
</script>
<p>{$store} {name} {seen}</p>`;
  const project = createProject({
    "src/count.ts": COUNT,
    "src/Cart.vue": `<template><total-line /></template>\n<script setup>\nimport { count } from "./count.js"\nconst TotalLine = count()\nconst lost = count()\n</script>`,
    "src/Name.svelte": svelte("name.trim();"),
  });
  expect(placesIn((await project.cli("check", "--format", "json")).stdout)).toEqual([
    "src/Cart.vue:5 error unread-result",
    "src/Name.svelte:6 error discarded-result",
  ]);
  await project.cli("check", "--fix");
  expect(project.read("src/Name.svelte")).toBe(svelte("name = name.trim();"));
});

test("SARIF paths lead from the repository's root, and rules carry their help", async () => {
  const project = createProject({
    ".git": "gitdir: elsewhere",
    "app/tsconfig.json": tsconfig(),
    "app/src/a b.ts": DROPS,
  });
  const script = `process.chdir("app"); process.argv.splice(1, 0, "cli"); require(${JSON.stringify(project.installed("loose-ends/dist/cli.js"))});`;
  const [run] = JSON.parse(
    (await project.node("--input-type=commonjs", "-e", script, "check", "--format", "sarif")).stdout,
  ).runs;
  expect(run.results[0].locations[0].physicalLocation.artifactLocation.uri).toBe("app/src/a%20b.ts");
  expect(run.tool.driver.rules[0].help.markdown).toMatch(/^## discarded-result[^]*```ts/);
});

test("--watch checks again after an edit, a new folder and a broken tsconfig", async () => {
  const project = createProject({ "src/a.ts": DROPS });
  const child = project.start([project.installed(".bin/loose-ends"), "check", "--watch"]);
  onTestFinished(() => void child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  const steps = [
    [{}, "1 error"],
    [{ "src/new/b.ts": DROPS }, "2 errors"],
    [{ "tsconfig.json": "{ nope" }, "Cannot read"],
    [{ "tsconfig.json": tsconfig(), "src/new/b.ts": "" }, "1 error"],
  ] as const;
  for (const [files, expected] of steps) {
    output = "";
    project.write(files);
    await vi.waitFor(
      () => expect(output).toMatch(new RegExp(`${expected}[^]*Watching|Watching[^]*${expected}`)),
      60_000,
    );
  }
});

test("a package that the tsconfig above it leaves out is checked too", async () => {
  const project = createProject({ "src/a.ts": "export {};", "tool/package.json": {}, "tool/run.js": DROPS });
  const script = `process.chdir("tool"); process.argv.splice(1, 0, "cli"); require(${JSON.stringify(project.installed("loose-ends/dist/cli.js"))});`;
  const { stdout } = await project.node("--input-type=commonjs", "-e", script, "check", "--format", "json");
  expect(placesIn(stdout)).toEqual(["run.js:2 error discarded-result"]);
});

test("--fix-suggestions mends two skipped clean-ups in one function, and --fix neither", async () => {
  const source = `declare function openFile(): { read(): Promise<void>; close(): void };
export async function copy() {
  const from = openFile();
  const to = openFile();
  await from.read();
  to.close();
  from.close();
}
`;
  const project = createProject({ "tsconfig.json": tsconfig({ plugins: [] }), "src/main.ts": source });
  await project.cli("check", "--fix");
  expect(project.read("src/main.ts")).toBe(source);
  expect(placesIn((await project.cli("check", "--fix-suggestions", "--format", "json")).stdout)).toEqual([]);
  expect(project.read("src/main.ts").replace(/\s+/g, " ")).toContain(
    "try { await from.read(); } finally { to.close(); } } finally { from.close(); }",
  );
});
