// A file is written under a pending name. It is renamed on success, kept on failure, and always closed first.
import { mkdtemp, open, readdir, rename, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

async function writeReport(path: string, lines: Iterable<string>): Promise<void> {
  const pending = `${path}.pending`;
  /** @scopeSuccess */ await rename(pending, path);
  const file = await open(pending, "w");
  /** @scopeExit */ {
    await file.close();
    console.log(`closed: ${file.fd === -1}`);
  }
  for (const line of lines) await file.write(`${line}\n`);
}

function* brokenSource(): Generator<string> {
  yield "first line";
  throw new Error("the source went away");
}

const folder = await mkdtemp(join(tmpdir(), "reports-"));
/** @scopeExit */ await rm(folder, { recursive: true });
await writeReport(join(folder, "good.txt"), ["first line", "second line"]);
await writeReport(join(folder, "bad.txt"), brokenSource()).catch((error: Error) => console.log(error.message));
console.log((await readdir(folder)).sort().join(" "));
