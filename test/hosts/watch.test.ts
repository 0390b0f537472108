import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { watchAndRun, type Watched } from "../../src/hosts/watch/watch";
import { createFolder } from "../support/folder";

/** Longer than a watch waits for changes to settle. */
const QUIET_MS = 400;

function createDisk() {
  const folder = createFolder({
    ...Object.fromEntries(
      ["src/a.ts", "src/old.v1/b.ts", "src/data.json", "base.json", "report.json", ".generated/types.ts"]
        .concat("node_modules/read/index.d.ts", "node_modules/@scope/one/index.js", "node_modules/.cache/a.js")
        .map((name) => [`app/${name}`, ""]),
    ),
    "elsewhere/v1.2/c.ts": "",
    "workspace/package.json": {},
    "package.json": {},
  });
  const path = (name: string) => join(folder, "app", name);
  symlinkSync(path("../workspace"), path("node_modules/linked"), "junction");
  return {
    path,
    move: (from: string, to: string) => renameSync(path(from), path(to)),
    write(name: string) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), "changed");
    },
  };
}

type Disk = ReturnType<typeof createDisk>;

async function startWatch(during?: (disk: Disk, isFirst: boolean) => Partial<Watched> | void) {
  const disk = createDisk();
  await sleep(50);
  const run = vi.fn((isFirst: boolean) => ({
    roots: [disk.path(".")],
    read: ["src/a.ts", "src/data.json", ".generated/types.ts", "node_modules/read/index.d.ts"].map(disk.path),
    written: [disk.path("out/deep/a.js")],
    unresolved: ["linked/part", "./gone"],
    ...during?.(disk, isFirst),
  }));
  onTestFinished(watchAndRun(run));
  await sleep(QUIET_MS);
  return { disk, run };
}

test("a watch runs again after each change that may matter", async () => {
  const { disk, run } = await startWatch();
  const { write, move, path } = disk;
  const changes = [
    () => write("src/a.ts"),
    () => move("../elsewhere/v1.2", "src/v1.2"),
    () => write("src/v1.2/c.ts"),
    () => move("src/old.v1", "../elsewhere/old.v1"),
    () => write("src/data.json"),
    () => write(".generated/types.ts"),
    () => write("node_modules/new/index.d.ts"),
    () => write("node_modules/@scope/two/index.d.ts"),
    () => write("node_modules/read/index.d.ts"),
    () => write("../node_modules/hoisted/index.d.ts"),
    () => write("../workspace/dist/part.d.ts"),
    () => rmSync(path("src"), { recursive: true }),
    () => write("src/a.ts"),
  ];
  expect(run).toHaveBeenCalledOnce();
  for (const change of changes) {
    run.mockClear();
    change();
    await vi.waitFor(() => expect(run, String(change)).toHaveBeenCalled(), 10_000);
    await sleep(150);
  }
});

test("a watch does not run for its own output, a report or a cache", async () => {
  const { disk, run } = await startWatch(({ write }) => ["out/deep/a.js", "report.json"].forEach(write));
  ["report.json", "notes.txt", "log", ".git/a.js", "node_modules/.cache/a.js", "node_modules/.vite/a.js"].forEach(
    disk.write,
  );
  await sleep(QUIET_MS);
  expect(run).toHaveBeenCalledOnce();
});

test.each([
  ["an edit", ({ write }: Disk) => write("src/a.ts")],
  ["a move", ({ move }: Disk) => move("../elsewhere/v1.2", "src/v1.2")],
  ["a removal", ({ path }: Disk) => rmSync(path("src/a.ts"))],
])("%s during the first run is not lost", async (_, change) => {
  const { run } = await startWatch((disk, isFirst) => (isFirst ? change(disk) : undefined));
  await vi.waitFor(() => expect(run).toHaveBeenCalledTimes(2), 10_000);
});

test("a run that failed on a config waits for it to be mended", async () => {
  const { disk, run } = await startWatch(() => ({ read: [], failure: "base.json(1,1): error" }));
  expect(run).toHaveBeenCalledOnce();
  disk.write("base.json");
  await vi.waitFor(() => expect(run).toHaveBeenCalledTimes(2), 10_000);
});
