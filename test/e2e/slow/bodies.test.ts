import { describe, expect, test, vi } from "vitest";
import { createProject, reportsIn, tsconfig } from "../support/project";
import { startServer } from "../support/tsserver";

// Only the body of `inner` ever changes, so no declaration does.
const CLIENT = `/** @mustConsume release */\nexport interface Client { ping(): void; release(): void }\nexport declare function checkOut(): Client;\n`;
const inner = (method: string) =>
  `import type { Client } from "./client.js";\nexport function inner(client: Client): void { client.${method}(); }\n`;
const library = (folder: string) => ({
  [`${folder}/client.ts`]: CLIENT,
  [`${folder}/inner.ts`]: inner("release"),
  [`${folder}/outer.ts`]: `import { checkOut, type Client } from "./client.js";\nimport { inner } from "./inner.js";
    export { checkOut }; export const outer = (client: Client): void => inner(client);
    const shared = checkOut(); export function current(): Client { return shared; }`,
});
const main = (folder: string) =>
  `import { checkOut, current, outer } from "${folder}/outer.js";\nouter(checkOut());\ncurrent();\n`;
const LEAK = ["src/main.ts(2,7) unconsumed"];
const EDITS = [
  ["ping", LEAK],
  ["release", []],
  ["ping", LEAK],
  ["release", []],
] as const;

const single = (options = {}) => ({ ...library("src"), "src/main.ts": main("."), "tsconfig.json": tsconfig(options) });
const REFERENCED = {
  ...library("lib/src"),
  "lib/tsconfig.json": tsconfig({ composite: true }),
  "src/main.ts": main("../lib/src"),
  "tsconfig.json": tsconfig({ composite: true }, { references: [{ path: "lib" }] }),
};

describe.each([
  ["--incremental", single({ incremental: true }), [], "src", "ts6"],
  ["--incremental on 5.9", single({ incremental: true }), [], "src", "ts5"],
  ["--build", REFERENCED, ["--build"], "lib/src", "ts6"],
])("%s", (_, files, flags, folder, install) => {
  test("gives the findings of a clean build after a helper's body changes", async () => {
    const project = createProject(files, install);
    expect((await project.tspc(...flags)).output).toBe("");
    for (const [method, reports] of EDITS) {
      project.write({ [`${folder}/inner.ts`]: inner(method) });
      expect(await project.tspc(...flags)).toMatchObject({ reports, fails: reports.length > 0 });
    }
    expect((await project.cli("check")).status).toBe(0);
  });
});

test.for([
  ["--watch", single(), [], "src"],
  ["--build --watch", REFERENCED, ["--build"], "lib/src"],
] as const)("so does %s", async ([, files, flags, folder], { onTestFinished }) => {
  const project = createProject(files);
  const child = project.start([project.installed("ts-patch/bin/tspc.js"), ...flags, "--watch"]);
  onTestFinished(() => void child.kill());
  let output = "";
  child.stdout.on("data", (text) => (output += text));
  await vi.waitFor(() => expect(output).toContain("Found 0 errors"), 60_000);
  for (const [method, reports] of EDITS) {
    output = "";
    project.write({ [`${folder}/inner.ts`]: inner(method) });
    // The compiler says that it is watching a moment before it is, and would miss an edit in between.
    const again = setInterval(() => output === "" && project.write({ [`${folder}/inner.ts`]: inner(method) }), 3000);
    await vi.waitFor(() => expect(output).toContain(`Found ${reports.length} error`), 30_000);
    clearInterval(again);
    expect(reportsIn(output)).toEqual(reports);
  }
});

test("so does the editor", async () => {
  const server = startServer(createProject(REFERENCED));
  const [caller, helper] = [await server.open("src/main.ts"), await server.open("lib/src/inner.ts")];
  expect(await caller.reports()).toEqual([]);
  await helper.edit({ start: { line: 2, offset: 54 }, end: { line: 2, offset: 61 }, newText: "ping" });
  expect(await caller.reports()).toEqual(LEAK);
});
