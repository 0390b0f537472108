// V8 compiling TypeScript is much of a short check, and most of what a bundler pays for its first guard. So its work is kept.
import { isAscii } from "node:buffer";
import { createHash } from "node:crypto";
import {
  closeSync,
  constants,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import Module, { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";
import { threadId } from "node:worker_threads";

const DIGEST_LENGTH = 20;

/** V8 checks only the length of the source, and trusts the data. This covers both. */
function digestOf(source: Buffer, data: Buffer): Buffer {
  return createHash("sha1").update(source).update(data).digest();
}

const WRITABLE_BY_OTHERS = constants.S_IWGRP | constants.S_IWOTH;

/** What is in the cache gets run, and anyone can make a digest. The file is judged once it is open, so that it cannot be swapped. */
function readOwnFile(path: string): Buffer | undefined {
  const file = openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(file);
    const isOwn = stats.isFile() && stats.uid === process.geteuid?.() && !(stats.mode & WRITABLE_BY_OTHERS);
    return isOwn ? readFileSync(file) : undefined;
  } finally {
    closeSync(file);
  }
}

function readCache(path: string, source: Buffer): Buffer | undefined {
  try {
    const stored = readOwnFile(path);
    if (!stored) return undefined;
    const data = stored.subarray(DIGEST_LENGTH);
    return digestOf(source, data).equals(stored.subarray(0, DIGEST_LENGTH)) ? data : undefined;
  } catch {
    // Without it, the compiler only loads more slowly.
    return undefined;
  }
}

function writeCache(path: string, source: Buffer, script: Script): void {
  const draft = `${path}.${process.pid}.${threadId}`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    // Before the costly part, to find out whether the folder can be written.
    const file = openSync(draft, "wx", 0o600);
    try {
      const data = script.createCachedData();
      writeFileSync(file, Buffer.concat([digestOf(source, data), data]));
      renameSync(draft, path);
    } finally {
      closeSync(file);
      rmSync(draft, { force: true });
    }
  } catch {
    // A read-only install goes without.
  }
}

function readAsFunction(path: string): Buffer {
  const opening = "(function (exports, require, module, __filename, __dirname) {";
  const closing = "\n})";
  const file = openSync(path, "r");
  try {
    // Straight into its place: a copy of nine megabytes takes as long as the read.
    const source = Buffer.allocUnsafe(opening.length + fstatSync(file).size + closing.length);
    let end = source.write(opening);
    for (let count; (count = readSync(file, source, end, source.length - closing.length - end, null));) end += count;
    return source.subarray(0, end + source.write(closing, end));
  } finally {
    closeSync(file);
  }
}

/** Loads a CommonJS file of a package as `require` would, and shares it with `require`. */
export function requireWithCodeCache(path: string): unknown {
  const load = createRequire(path);
  const packages = /^.*?[\\/]node_modules(?=[\\/])/.exec(path)?.[0];
  const { bun, deno, pnp, node } = process.versions;
  // Windows does not tell us who owns a file.
  const user = process.geteuid?.();
  if (
    !packages ||
    user === undefined ||
    load.cache[path] ||
    (bun ?? deno ?? pnp) ||
    process.env.NODE_DISABLE_COMPILE_CACHE
  )
    return load(path);

  // The tag covers V8's flags, under which `check` and a bundler differ.
  const name = createHash("sha1")
    .update(`${path} ${user} ${node} ${process.arch} ${cachedDataVersionTag()}`)
    .digest("hex")
    .slice(0, 16);
  const cachePath = join(packages, ".cache", "loose-ends", name);
  const source = readAsFunction(path);
  const cachedData = readCache(cachePath, source);
  // Node keeps a long Latin-1 string outside the heap, and need not decode it.
  const script = new Script(source.toString(isAscii(source) ? "latin1" : "utf8"), { filename: path, cachedData });
  const module = Object.assign(new Module(path), { filename: path, loaded: true });
  // `readAsFunction` made a function of the file.
  const run = script.runInThisContext() as (...given: unknown[]) => void;
  run.call(module.exports, module.exports, load, module, path, dirname(path));
  load.cache[path] = module;
  // After the first file, so that the functions that it needed are in the cache too.
  if (!cachedData || script.cachedDataRejected) setImmediate(writeCache, cachePath, source, script);
  return module.exports;
}
