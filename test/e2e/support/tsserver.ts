import { createInterface } from "node:readline";
import { onTestFinished } from "vitest";
import type { createProject } from "./project";

interface Position {
  line: number;
  offset: number;
}
export interface Change {
  start: Position;
  end: Position;
  newText: string;
}

/** A real tsserver process, spoken to as an editor does. */
export function startServer(project: ReturnType<typeof createProject>, ...flags: string[]) {
  const child = project.start([
    project.installed("typescript/lib/tsserver.js"),
    "--disableAutomaticTypingAcquisition",
    ...flags,
  ]);
  onTestFinished(() => void child.kill());
  const waiting = new Map<number, (response: never) => void>();
  createInterface({ input: child.stdout }).on("line", (line) => {
    const message = line.startsWith("{") ? JSON.parse(line) : {};
    waiting.get(message.request_seq)?.(message as never);
  });
  let seq = 0;

  async function request(command: string, args: object | null) {
    // eslint-disable-next-line @typescript-eslint/no-explicit-any -- each command has a body of its own
    const response = await new Promise<{ success: boolean; message: string; body: any }>((resolve) => {
      waiting.set(++seq, resolve);
      child.stdin.write(`${JSON.stringify({ seq, type: "request", command, arguments: args })}\n`);
    });
    if (!response.success) throw new Error(response.message);
    return response.body;
  }

  async function open(name: string) {
    const file = project.path(name);
    await request("updateOpen", { openFiles: [{ file, fileContent: project.read(name) }] });
    const ask = (command: string, args: object = {}) => request(command, { file, ...args });
    const diagnostics = () => ask("semanticDiagnosticsSync");
    return {
      file,
      ask,
      diagnostics,
      reports: async () =>
        (await diagnostics()).map(
          ({ start, text, code, category }) =>
            `${name}(${start.line},${start.offset}) ${category === "warning" ? "warning " : ""}${/\[([a-z-]+)\]$/.exec(text)?.[1] ?? `TS${code}`}`,
        ),
      edit: (...textChanges: Change[]) => request("updateOpen", { changedFiles: [{ fileName: file, textChanges }] }),
    };
  }
  return { request, open, nextSeq: () => seq + 1 };
}
