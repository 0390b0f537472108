import { expect, test, vi } from "vitest";
import { withEntry } from "../support/drops";
import { createProject } from "../support/project";
import { startServer } from "../support/tsserver";

const DROP = 'export const text = "";\ntext.trim();\n';
const FILES = {
  "tsconfig.json": withEntry({ extends: "./team.json" }, { incremental: true }),
  "team.json": { exclude: ["src/main.ts"] },
  "src/main.ts": DROP,
};
const DROPPED = ["src/main.ts(2,1) discarded-result"];

test.each([
  ["ts6", []],
  ["ts6", ["--build"]],
  ["ts7", []],
])("an incremental build on %s %j sees a shared file change", async (install, flags) => {
  const project = createProject(FILES, install);
  expect(await project.build(...flags)).toMatchObject({ status: 0, reports: [] });
  project.write({ "team.json": {} });
  expect((await project.build(...flags)).reports).toEqual(DROPPED);
});

test("--watch sees each change of a shared file", async ({ onTestFinished }) => {
  const project = createProject(FILES);
  const child = project.start([project.installed("ts-patch/bin/tspc.js"), "--watch"]);
  onTestFinished(() => void child.kill());
  let output = "";
  child.stdout.on("data", (text) => (output += text));
  await vi.waitFor(() => expect(output).toContain("Found 0 errors"), 40_000);
  // The compiler starts to watch the files behind a tsconfig only after its first report.
  await vi.waitFor(
    () => {
      project.write({ "team.json": {} });
      expect(output).toContain("Found 1 error");
    },
    { timeout: 20_000, interval: 2000 },
  );
  project.write({ "team.json": { overrides: [{ files: ["src"], rules: { "discarded-result": "warning" } }] } });
  await vi.waitFor(() => expect(output).toContain("warning TS91001"), 20_000);
});

test("the editor sees a shared file change", async () => {
  const project = createProject(FILES);
  const main = await startServer(project).open("src/main.ts");
  expect(await main.reports()).toEqual([]);
  project.write({ "team.json": {} });
  expect(await main.reports()).toEqual(DROPPED);
});

test("an excluded file's guard is still refused", async () => {
  const source = `${DROP}export function run() {\n  /** @scopeExit */ { return; }\n  run();\n}\n`;
  const { reports } = await createProject({ ...FILES, "src/main.ts": source }).tspc();
  expect(reports).toEqual([expect.stringMatching(/guard-jump$/)]);
});

test.each(["ts6", "ts7"])("a package's marks speak of it alone, on %s", async (install) => {
  const project = createProject(
    {
      "tsconfig.json": withEntry({}, { incremental: true }),
      "node_modules/queue/package.json": { name: "queue", types: "index.d.ts", "loose-ends": "./marks.json" },
      "node_modules/queue/index.d.ts": "export declare function offer(): boolean;",
      "node_modules/queue/marks.json": { version: 2 },
      "src/main.ts": 'import * as queue from "queue";\nqueue.offer();\nconst offer = () => true;\noffer();\n',
    },
    install,
  );
  expect(await project.build()).toMatchObject({ status: 0, reports: [expect.stringMatching(/warning bad-option/)] });
  project.write({ "node_modules/queue/marks.json": { version: 1, mustUse: [{ name: "offer" }] } });
  expect((await project.build()).reports).toEqual(["src/main.ts(2,1) warning discarded-result"]);
  project.write({ "tsconfig.json": withEntry({ presets: ["queue"] }) });
  expect((await project.cli("check")).output).toMatch(/main\.ts:2:1: error/);
});
