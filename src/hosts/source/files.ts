import { readFileSync } from "node:fs";
import { isRecord } from "../../options/shape";
import type { TextEdit } from "../../syntax/typescript";
import { replaceFile } from "./replace-file";
import { UserError } from "../failures/user-error";

interface Encoding {
  mark: number[];
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
}

const utf8 = { decode: (bytes: Buffer) => bytes.toString(), encode: (text: string) => Buffer.from(text) };
/** Those that the compiler reads, by their byte order marks. */
const ENCODINGS: Encoding[] = [
  { mark: [0xff, 0xfe], decode: (bytes) => bytes.toString("utf16le"), encode: (text) => Buffer.from(text, "utf16le") },
  {
    mark: [0xfe, 0xff],
    decode: (bytes) => Buffer.from(bytes).swap16().toString("utf16le"),
    encode: (text) => Buffer.from(text, "utf16le").swap16(),
  },
  { mark: [0xef, 0xbb, 0xbf], ...utf8 },
];

/** Maps positions in `text`, asked in order, to those in `bytes`. Text that was not valid UTF-8 does not encode back to its bytes, but its ASCII does. */
function offsetFinder(text: string, bytes: Buffer, encoding: Encoding): (position: number) => number {
  const runningTotal = (measure: (part: string) => number) => {
    let [done, total] = [0, 0];
    return (position: number): number => {
      total += measure(text.slice(done, position));
      done = position;
      return total;
    };
  };
  if (encoding.encode(text).equals(bytes)) return runningTotal((part) => encoding.encode(part).length);
  const asciiOffsets = [...bytes.keys()].filter((offset) => (bytes[offset] ?? 0) < 0x80);
  const countAscii = runningTotal((part) => part.replace(/\P{ASCII}/gu, "").length);
  return (position) => {
    const asciiBefore = countAscii(position);
    return text.charCodeAt(position) >= 0x80
      ? (asciiOffsets[asciiBefore - 1] ?? -1) + 1
      : (asciiOffsets[asciiBefore] ?? bytes.length);
  };
}

function encodingOf(whole: Buffer): Encoding {
  return ENCODINGS.find(({ mark }) => mark.every((byte, index) => whole[index] === byte)) ?? { mark: [], ...utf8 };
}

/** A file's text as the compiler reads it. */
export function readText(path: string): string {
  const whole = readFileSync(path);
  const encoding = encodingOf(whole);
  return encoding.decode(whole.subarray(encoding.mark.length));
}

/** Applies `edits`, which are in order and were made for `text`. Every other byte of the file stays as it is. */
export function editFile(path: string, text: string, edits: TextEdit[]): void {
  const whole = readFileSync(path);
  const encoding = encodingOf(whole);
  const bytes = whole.subarray(encoding.mark.length);
  if (encoding.decode(bytes) !== text)
    throw new UserError(`${path} changed while it was being checked, and was left as it is. Run the command again.`);
  const offsetOf = offsetFinder(text, bytes, encoding);
  const parts: Uint8Array[] = [Buffer.from(encoding.mark)];
  let done = 0;
  for (const edit of edits) {
    if (edit.text.includes("\ufffd"))
      throw new UserError(`${path} is not valid UTF-8, and a fix would garble it. Save it as UTF-8.`);
    parts.push(bytes.subarray(done, offsetOf(edit.start)), encoding.encode(edit.text));
    done = offsetOf(edit.end);
  }
  replaceFile(path, whole, Buffer.concat([...parts, bytes.subarray(done)]));
}

export function readJson(path: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(readText(path));
    return isRecord(value) ? value : undefined;
  } catch {
    // Callers only look for hints, and a missing or broken file holds none.
    return undefined;
  }
}
