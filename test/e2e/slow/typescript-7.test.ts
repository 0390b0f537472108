import { expect, inject, test } from "vitest";
import { fixtureFiles, LINE, TRACE } from "../support/fixture";
import { npm } from "../support/install";
import { createProject } from "../support/project";

test("in a TypeScript 7 project, tsc stays 7 and the hosts use the package's own compiler", async () => {
  const project = createProject({ ...fixtureFiles(), "src/drops.ts": `"".trim();` }, "ts7");
  expect((await project.node(project.installed(".bin/tsc"), "--version")).stdout).toMatch(/^Version 7\./);
  expect(await project.cli("check")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/drops\.ts:1:1: .*\[discarded-result\][^]*1 error/),
  });
  expect((await project.node("--import", "loose-ends/register", "src/main.ts")).output).toBe(`${TRACE} ${LINE}\n`);

  const script = `require("esbuild").build({ entryPoints: ["src/main.ts"], bundle: true, outfile: "out/main.cjs", plugins: [require("loose-ends/esbuild")()] });`;
  await project.link("esbuild").node("--input-type=commonjs", "-e", script);
  expect((await project.node("out/main.cjs")).output).toContain(TRACE);
});

test("side by side, tspc emits and 7 is at hand", async () => {
  const project = createProject(fixtureFiles(), "side-by-side");
  npm(
    project.folder,
    "install",
    "-D",
    inject("tarball"),
    "typescript@6",
    "ts-patch@4.0.1",
    "@typescript/native@npm:typescript@7",
  );
  expect(await project.tspc()).toMatchObject({ status: 0, output: "" });
  expect((await project.node("--enable-source-maps", "out/main.js")).output).toBe(`${TRACE} ${LINE}\n`);
  // 7 types a tagged block where it stands.
  expect((await project.node(project.installed("@typescript/native/bin/tsc"), "--noEmit")).stdout).toMatch(
    /fixture\.ts\(8,.*TS2339/,
  );
});
