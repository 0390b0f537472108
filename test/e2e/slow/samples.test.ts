import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { createProject, ROOT } from "../support/project";

const project = createProject({}).link("@types/node", "@electric-sql/pglite", "vitest", "@types/pg");

beforeAll(async () => {
  cpSync(join(ROOT, "samples"), project.folder, {
    recursive: true,
    filter: (path) => !/samples.(node_modules|out)$/.test(path),
  });
  expect(await project.tspc()).toMatchObject({ status: 0, output: "" });
});

test.each([
  ["transaction", ["transfer of 30 committed; balances 70 and 30", "transfer of 500 rolled back; balances 70 and 30"]],
  ["pending-file", ["closed: true", "closed: true", "the source went away", "bad.txt.pending good.txt"]],
  [
    "pool",
    [
      "released connection 1",
      "ran select 1",
      "destroyed connection 1",
      "Error: cannot run nonsense",
      "released connection 2",
      "ran select 2",
    ],
  ],
  ["request-log", ["GET /home 200", "GET /missing 404", "GET /% 500", "the handler threw"]],
  ["returned-error", ["ordered", "out of stock", "not enough credit", "3 left"]],
  [
    "domain-error",
    [
      "port 8080",
      "cannot load settings.json, because of a RangeError",
      "cannot load settings.json, because of a SyntaxError",
    ],
  ],
])("%s", async (name, lines) => {
  expect((await project.node(`out/${name}.js`)).output.trimEnd().split("\n")).toEqual(lines);
});

test("the build that must fail", async () => {
  expect(await project.tspc("-p", "must-fail")).toMatchObject({
    fails: true,
    reports: [
      "must-fail/mistakes.ts(13,3) discarded-result",
      "must-fail/mistakes.ts(25,3) discarded-result",
      "must-fail/mistakes.ts(36,3) discarded-result",
      "must-fail/mistakes.ts(48,20) unconsumed",
    ],
  });
});

test("a leak is found with no configuration", async () => {
  const alone = createProject({}).link("@types/pg");
  rmSync(alone.path("tsconfig.json"));
  cpSync(join(ROOT, "samples/no-setup"), alone.folder, { recursive: true });
  expect(await alone.cli("check")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /^orders\.js:6:24: warning: 'client' is left open.*return undefined;.*'client' is still open here/s,
    ),
  });
});

test("a React leak is found with no configuration, and no types", async () => {
  const alone = createProject({});
  rmSync(alone.path("tsconfig.json"));
  cpSync(join(ROOT, "samples/react"), alone.folder, { recursive: true });
  expect(await alone.cli("check")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /^use-online\.js:8:5: warning: This 'offline' listener.*It is started here.*This tear-down forgets it.*\+ .*removeEventListener\("offline", update\).*1 warning/s,
    ),
  });
});

test("the Vitest project", async () => {
  expect(await project.node(project.installed("vitest/vitest.mjs"), "run", "--root", "vitest")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("2 passed"),
  });
});
