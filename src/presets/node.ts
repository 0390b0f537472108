import type { Marking } from "../options/specifier";
import { from, words } from "./members";

const SHORT_READ = "a read may fill only a part of the buffer";

export const node: Marking = {
  mustUse: [
    {
      ...from("node"),
      name: words("readSync readvSync FileReadResult.bytesRead ReadVResult.bytesRead"),
      reason: SHORT_READ,
    },
  ],
  mustConsume: [
    {
      ...from("node"),
      name: "FileHandle",
      // The streams close the handle when they end.
      by: words("close createReadStream createWriteStream readLines readableWebStream"),
      reason: "an open handle holds a file descriptor",
    },
    {
      ...from("node"),
      name: "Dir",
      by: words("close closeSync Symbol.asyncIterator"),
      reason: "an open directory holds a file descriptor",
    },
  ],
};
