import type { ConsumeKeys, StopSpecifier } from "../options/specifier";
import { from, LISTENER_METHODS, members, resources, words, type Preset } from "./preset";
import { INTERVAL, READER, WRITER } from "./web";

const AUTO_CLOSE = { argument: 0, property: "autoClose" };
/** A stream closes its handle when it ends, unless it is told not to. A web stream does only if it is told to. */
const HANDLE: ConsumeKeys & { reason: string } = {
  by: ["close"],
  handsOn: words("createReadStream createWriteStream readLines readableWebStream"),
  events: [
    {
      calls: words("createReadStream createWriteStream readLines"),
      when: { ...AUTO_CLOSE, equals: false },
      effect: "borrows",
      likely: true,
    },
    { calls: ["readableWebStream"], unless: { ...AUTO_CLOSE, equals: true }, effect: "borrows", likely: true },
  ],
  afterwards: [...LISTENER_METHODS, "close"],
  waits: ["close"],
  reason: "an open handle holds a file descriptor",
};
const DIRECTORY = {
  by: words("close closeSync Symbol.asyncIterator"),
  waits: ["close"],
  reason: "an open directory holds a file descriptor",
};

const EMITTER: StopSpecifier = {
  from: "any",
  removedBy: words("off removeListener"),
  clearedBy: words("removeAllListeners offAny"),
  handler: 1,
};

export const node: Preset = {
  packages: ["node"],
  certain: {
    mustConsume: resources(
      { ...HANDLE, ...from("fs/promises"), name: "open" },
      { ...DIRECTORY, ...from("node"), name: words("opendir opendirSync"), parameter: 1 },
    ),
  },
  whenNamed: {
    mustUse: [
      {
        ...from("node"),
        name: words("readSync readvSync FileReadResult.bytesRead ReadVResult.bytesRead"),
        reason: "a read may fill only a part of the buffer",
      },
    ],
    mustConsume: resources(
      { ...HANDLE, ...from("node"), name: "FileHandle" },
      { ...DIRECTORY, ...from("node"), name: "Dir" },
    ),
  },
  likely: {
    // This one gives an iterator, which a loop or a signal ends.
    mayDiscard: [{ ...from("timers/promises"), name: "setInterval" }],
    mustConsume: resources(
      {
        ...from("fs"),
        name: words("open openSync"),
        byFunction: words("closeSync close"),
        parameter: 1,
        reason: "a process has only so many file descriptors",
      },
      {
        ...from("node"),
        name: words("mkdtemp mkdtempSync"),
        byFunction: words("rm rmSync rmdir rmdirSync remove removeSync rimraf rimrafSync"),
        events: [{ calls: words("rename renameSync move moveSync"), on: "argument", effect: "lets-out" }],
        afterwards: ["*"],
        owed: "if-finished",
        reason: "a temporary folder stays on the disk",
      },
      { ...INTERVAL, ...from("node"), handsOn: ["unref", "close"] },
      { ...READER, ...from("node") },
      { ...WRITER, ...from("node") },
      {
        ...from("fs"),
        name: "createWriteStream",
        unless: { argument: 1, property: "fd" },
        by: words("end close destroy destroySoon"),
        // Whatever is given the stream may end it, as `pipe` does.
        events: [{ calls: ["*"], on: "argument", effect: "lets-out" }],
        afterwards: ["*"],
        waits: words("end close destroySoon"),
        owed: "unless-shared",
        reason: "a stream that is not ended holds a file descriptor",
      },
    ),
  },
  // Many emitters are written like Node's, so these hold for whatever has both methods.
  mustStop: [
    { ...EMITTER, name: members("*", "on addListener prependListener") },
    { ...EMITTER, name: members("*", "once prependOnceListener"), once: true },
  ],
};
