// The compiler's synchronous client waits for each answer, so the type check and the rules would take turns. Its server for
// asynchronous clients works on many requests at once, and this transport gives the synchronous API that server.
import type { SyncTransport } from "typescript-7/sync/transport";
import type { Pipes } from "./pipes";

export interface Transport extends SyncTransport {
  /** Sends a request now. The same request, when it is made, gets the answer to this one. */
  sendAhead(method: string, payload: string): void;
}

/** The JSON of a result, or a failure. */
type Answer = Buffer | Error;

const NULL = Buffer.from("null");
const RESULT = /^\{"jsonrpc":"2\.0","id":(\d+),"result":/;

function answerIn(message: Buffer): [id: number, answer: Answer] {
  // The API parses a result itself, and some are megabytes long.
  const [opening, found] = RESULT.exec(message.toString("latin1", 0, 64)) ?? [];
  if (opening) return [Number(found), message.subarray(opening.length, message.lastIndexOf("}"))];
  // JSON-RPC fixes this shape.
  const { id, result, error } = JSON.parse(message.toString()) as { id?: number; result?: unknown; error?: Error };
  if (typeof id !== "number") throw new Error(error?.message ?? "its process wrote a message that is no answer");
  return [id, error ? new Error(error.message) : Buffer.from(JSON.stringify(result ?? null))];
}

/** A multiple of four, and short enough for a string that is collected young. */
const BASE64_AT_ONCE = 1 << 15;

/** Bytes come as `{"data":"<base64>"}`. */
function bytesIn(json: Buffer): Uint8Array {
  const end = json.lastIndexOf('"');
  const start = json.lastIndexOf('"', end - 1) + 1;
  const bytes = Buffer.allocUnsafeSlow(Math.max(0, Math.ceil((end - start) * 0.75)));
  let size = 0;
  for (let at = start; at < end; at += BASE64_AT_ONCE)
    size += bytes.write(json.toString("latin1", at, Math.min(end, at + BASE64_AT_ONCE)), size, "base64");
  return bytes.subarray(0, size);
}

export function createTransport(pipes: Pipes): Transport {
  const sentAhead = new Map<string, number>();
  const answers = new Map<number, Answer>();
  let lastId = 0;

  function send(method: string, payload = "null"): number {
    pipes.write(`{"jsonrpc":"2.0","id":${++lastId},"method":${JSON.stringify(method)},"params":${payload}}`);
    return lastId;
  }

  function answerTo(id: number): Answer {
    const early = answers.get(id);
    if (answers.delete(id) && early) return early;
    for (;;) {
      const [answered, answer] = answerIn(pipes.read());
      if (answered === id) return answer;
      answers.set(answered, answer instanceof Error ? answer : Buffer.from(answer));
    }
  }

  function request(method: string, payload: string): Buffer {
    const key = method + payload;
    const id = sentAhead.get(key) ?? send(method, payload);
    sentAhead.delete(key);
    const answer = answerTo(id);
    if (answer instanceof Error) throw answer;
    return answer.equals(NULL) ? Buffer.alloc(0) : answer;
  }

  return {
    requestSync: (method, payload) => request(method, payload).toString(),
    requestBinarySync: (method, payload) => bytesIn(request(method, Buffer.from(payload).toString())),
    close: pipes.close,
    sendAhead: (method, payload) => void sentAhead.set(method + payload, send(method, payload)),
    // Only the API's own timing reads these, and it is off.
    ...{ lastBytesSent: 0, lastBytesReceived: 0 },
  };
}
