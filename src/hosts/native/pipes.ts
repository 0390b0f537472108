// Messages to and from a process, each after a `Content-Length` header. Every call blocks.
import { spawn, type ChildProcess } from "node:child_process";
import { readSync, writeSync } from "node:fs";
import type { Readable, Writable } from "node:stream";

export interface Pipes {
  write(message: string): void;
  /** The next message, whose bytes the next call overwrites. */
  read(): Buffer;
  close(): void;
}

const HEADER_END = "\r\n\r\n";

/** Node has no public way to block on a pipe. The compiler's own client takes this one, which Windows lacks. */
function blockingDescriptorOf(pipe: Readable | Writable): number | undefined {
  const { _handle: handle } = pipe as { _handle?: { fd?: number; setBlocking?(blocks: boolean): number } };
  return handle?.fd !== undefined && handle.fd >= 0 && handle.setBlocking?.(true) === 0 ? handle.fd : undefined;
}

function createReader(descriptor: number): Pipes["read"] {
  let buffer = Buffer.allocUnsafe(1 << 16);
  let [start, end] = [0, 0];
  function readMore(room: number): void {
    const kept = buffer.subarray(start, end);
    if (room > buffer.length) buffer = Buffer.allocUnsafe(2 * room);
    if (start > 0 || kept.buffer !== buffer.buffer) [start, end] = [0, kept.copy(buffer)];
    const count = readSync(descriptor, buffer, end, buffer.length - end, null);
    if (count === 0) throw new Error("its process has ended");
    end += count;
  }
  return () => {
    let headerSize: number;
    while ((headerSize = buffer.subarray(start, end).indexOf(HEADER_END)) < 0) readMore(end - start + 1);
    const length = /^Content-Length: (\d+)/im.exec(buffer.toString("latin1", start, start + headerSize))?.[1];
    if (length === undefined) throw new Error("its process wrote a message with no length");
    const size = Number(length);
    start += headerSize + HEADER_END.length;
    while (end - start < size) readMore(size);
    return buffer.subarray(start, (start += size));
  };
}

function stop(child: ChildProcess): void {
  child.stdin?.destroy();
  child.stdout?.destroy();
  child.kill();
}

/** Nothing where pipes cannot block. */
export function openPipes(command: string, args: string[], env: NodeJS.ProcessEnv): Pipes | undefined {
  if (process.platform === "win32") return undefined;
  // A process that cannot start has pipes that end at once, which tells the caller.
  const child = spawn(command, args, { stdio: ["pipe", "pipe", "inherit"], env }).on("error", () => undefined);
  const [input, output] = [blockingDescriptorOf(child.stdin), blockingDescriptorOf(child.stdout)];
  if (input === undefined || output === undefined) {
    stop(child);
    return undefined;
  }
  return {
    write(message) {
      const bytes = Buffer.from(`Content-Length: ${Buffer.byteLength(message)}${HEADER_END}${message}`);
      for (let written = 0; written < bytes.length;) written += writeSync(input, bytes, written);
    },
    read: createReader(output),
    close: () => stop(child),
  };
}
