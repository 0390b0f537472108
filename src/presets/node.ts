// The streams close the handle when they end.
import { from, resources, words, type Preset } from "./preset";
import { INTERVAL, READER } from "./web";

const HANDLE = {
  by: ["close"],
  handsOn: words("createReadStream createWriteStream readLines readableWebStream"),
  afterwards: ["close"],
  waits: ["close"],
  reason: "an open handle holds a file descriptor",
};
const DIRECTORY = {
  by: words("close closeSync Symbol.asyncIterator"),
  waits: ["close"],
  reason: "an open directory holds a file descriptor",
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
        afterwards: ["*"],
        owed: "if-finished",
        reason: "a temporary folder stays on the disk",
      },
      { ...INTERVAL, ...from("node"), by: ["close"], handsOn: ["unref"] },
      { ...READER, ...from("node") },
    ),
  },
};
