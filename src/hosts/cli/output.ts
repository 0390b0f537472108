// A command whose output was lost has failed, whatever it found.
import { fstatSync, writeFileSync } from "node:fs";
import { PLUGIN_NAME } from "../../options/options";
import { messageOf } from "../failures/user-error";

const FAILED = 2;

type Stream = typeof process.stdout | typeof process.stderr;

/** A reader such as `head` may close the pipe early. */
const isClosedPipe = (error: Error): boolean => "code" in error && error.code === "EPIPE";

/** Node writes to a file once, and does not notice when only a part fitted. */
function writeWhole(stream: Stream): void {
  stream._write = (chunk: Buffer, _, done) => {
    try {
      writeFileSync(stream.fd, chunk);
    } catch (error) {
      done(error instanceof Error ? error : new Error(messageOf(error)));
      return;
    }
    done();
  };
}

export function failOnLostOutput(): void {
  const streams = [process.stdout, process.stderr];
  const errors: Error[] = [];
  for (const stream of streams) {
    if (fstatSync(stream.fd).isFile()) writeWhole(stream);
    stream.on("error", (error: Error) => {
      errors.push(error);
      // Nobody would read what a watch goes on to print.
      if (stream === process.stdout) process.exit();
    });
  }
  process.on("exit", () => {
    // The compiler's command ends the process before a stream can emit its error.
    const lost = [...errors, ...streams.flatMap(({ errored }) => errored ?? [])].find((it) => !isClosedPipe(it));
    if (!lost) return;
    process.exitCode = FAILED;
    process.stderr.write(`${PLUGIN_NAME}: Cannot write the output: ${lost.message}\n`);
  });
}
