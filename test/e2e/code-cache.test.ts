import { execFileSync } from "node:child_process";
import { chmodSync, chownSync, readdirSync, renameSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createFolder } from "../support/folder";
import { ROOT } from "./support/project";

/** A cache that is not taken is written anew, which gives it another inode. */
function isTakenAfter(change: (cache: string) => void): boolean {
  const folder = createFolder({ "node_modules/big/index.js": "exports.answer = 42;" });
  const script = `console.log(require(process.argv[1]).requireWithCodeCache(process.argv[2]).answer)`;
  const args = [
    "-e",
    script,
    join(ROOT, "dist/hosts/installed/code-cache.js"),
    join(folder, "node_modules/big/index.js"),
  ];
  const load = () => expect(execFileSync(process.execPath, args, { encoding: "utf8", env: {} })).toBe("42\n");
  load();
  const caches = join(folder, "node_modules/.cache/loose-ends");
  const cache = join(caches, readdirSync(caches).join());
  change(cache);
  const { ino } = statSync(cache);
  load();
  expect(statSync(cache).mode & 0o777).toBe(0o600);
  return statSync(cache).ino === ino;
}

test.skipIf(process.platform === "win32")("the code cache is taken only if nobody else can have written it", () => {
  expect(isTakenAfter(() => undefined)).toBe(true);
  for (const mode of [0o620, 0o602]) expect(isTakenAfter((cache) => chmodSync(cache, mode))).toBe(false);
  const link = (cache: string) => {
    renameSync(cache, `${cache}.moved`);
    symlinkSync(`${cache}.moved`, cache);
  };
  expect(isTakenAfter(link)).toBe(false);
});

test.runIf(process.getuid?.() === 0)("the code cache is not taken from another owner", () => {
  expect(isTakenAfter((cache) => chownSync(cache, 65534, 65534))).toBe(false);
});
