import { describe, expect, test } from "vitest";
import { DROPPED, DROPS, GUARDED, UNMARKED, withEntry } from "../support/drops";
import { COUNT, createProject, tsconfig } from "../support/project";

describe.each(["ts6", "ts5"])("%s", (install) => {
  test("--incremental sees new tags and options, and repeats what it found", async () => {
    const options = { incremental: true, removeComments: true };
    const project = createProject({ ...DROPS, "src/count.ts": UNMARKED, "tsconfig.json": tsconfig(options) }, install);
    expect(await project.tspc()).toMatchObject({ fails: false, reports: [] });
    // An edit first, so that the builder compares declarations and not just versions.
    await project.write({ "src/count.ts": `${UNMARKED}\n` }).tspc();
    project.write({ "src/count.ts": COUNT });
    for (let run = 0; run < 2; run++) expect(await project.tspc()).toMatchObject({ fails: true, reports: DROPPED });
    project.write({ "tsconfig.json": withEntry({ rules: { "discarded-result": "warning" } }, options) });
    for (let run = 0; run < 2; run++)
      expect(await project.tspc()).toMatchObject({
        fails: false,
        reports: ["src/main.ts(2,3) warning discarded-result"],
      });
  });
});

test("--incremental emits again when guardErrors changes", async () => {
  const project = createProject({ "src/main.ts": GUARDED, "tsconfig.json": tsconfig({ incremental: true }) });
  await project.tspc();
  expect(project.read("out/main.js")).toContain("SuppressedError");
  await project.write({ "tsconfig.json": withEntry({ guardErrors: "replace" }, { incremental: true }) }).tspc();
  expect(project.read("out/main.js")).not.toContain("SuppressedError");
});

test("--build sees a tag that is added across a declaration file", async () => {
  const project = createProject({
    "lib/tsconfig.json": tsconfig({ composite: true, removeComments: true }),
    "lib/src/count.ts": UNMARKED,
    "tsconfig.json": tsconfig({ composite: true }, { references: [{ path: "lib" }] }),
    "src/main.ts": `import { count } from "../lib/src/count.js";\n  count();\n`,
  });
  expect(await project.tspc("--build")).toMatchObject({ fails: false, reports: [] });
  project.write({ "lib/src/count.ts": COUNT });
  for (let run = 0; run < 2; run++)
    expect(await project.tspc("--build")).toMatchObject({ fails: true, reports: DROPPED });
});
