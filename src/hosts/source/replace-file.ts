// Gives a user's file new content, and keeps all else about it.
import {
  closeSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  writeSync,
  type Stats,
} from "node:fs";
import { messageOf, UserError } from "../failures/user-error";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** What a system says when a user may write to a file, but not make its like or put that in its place. */
const REFUSALS = ["EACCES", "EPERM", "EINVAL", "EBUSY", "EROFS", "ENAMETOOLONG"];

/** A signal that has no listener ends the process where it stands. One that comes during `work` is passed over. */
function uninterrupted(work: () => void): void {
  const passOver = (): void => undefined;
  for (const signal of STOP_SIGNALS) process.on(signal, passOver);
  try {
    work();
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, passOver);
  }
}

function withOpen<Result>(path: string, flags: string, work: (descriptor: number) => Result): Result {
  const descriptor = openSync(path, flags, 0o600);
  try {
    return work(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function writeRange(descriptor: number, bytes: Buffer, start: number, end: number): void {
  for (let done = start; done < end;) done += writeSync(descriptor, bytes, done, end - done, done);
}

/** Writes the new file beside the old, and lets it take its place in one step. False if the system refuses that. */
function swap(path: string, { uid, gid, mode }: Stats, bytes: Buffer): boolean {
  const pending = `${path}.${process.pid}.tmp`;
  let isLeft = false as boolean; // The callback sets it.
  try {
    withOpen(pending, "wx", (descriptor) => {
      isLeft = true;
      writeRange(descriptor, bytes, 0, bytes.length);
      fchownSync(descriptor, uid, gid);
      fchmodSync(descriptor, mode);
      fsyncSync(descriptor);
    });
    renameSync(pending, path);
    return true;
  } catch (error) {
    if (isLeft) rmSync(pending, { force: true });
    if (error instanceof Error && "code" in error && REFUSALS.includes(String(error.code))) return false;
    throw error;
  }
}

/** What the file grows by is written first, so that a full disk shows before any old byte is gone. */
function overwrite(descriptor: number, old: Buffer, bytes: Buffer): void {
  try {
    writeRange(descriptor, bytes, old.length, bytes.length);
    writeRange(descriptor, bytes, 0, Math.min(old.length, bytes.length));
    ftruncateSync(descriptor, bytes.length);
    fsyncSync(descriptor);
  } catch (error) {
    ftruncateSync(descriptor, old.length);
    writeRange(descriptor, old, 0, old.length);
    throw error;
  }
}

/** `old` is what the file holds. One that has a second name, or whose owner a new file cannot be given, is written in place. */
export function replaceFile(path: string, old: Buffer, bytes: Buffer): void {
  try {
    const target = realpathSync(path);
    const stats = withOpen(target, "r+", (descriptor) => fstatSync(descriptor));
    uninterrupted(() => {
      if (stats.nlink > 1 || !swap(target, stats, bytes))
        withOpen(target, "r+", (descriptor) => overwrite(descriptor, old, bytes));
    });
  } catch (error) {
    throw new UserError(`Cannot write ${path}: ${messageOf(error)}`);
  }
}
