// A stream that nobody else reads need not be unlocked, so only a function that does so on some path is held to it.
import { resources, words, type Preset } from "./preset";

export const READER = {
  name: "ReadableStream.getReader",
  by: ["releaseLock"],
  handsOn: ["cancel"],
  until: "done",
  afterwards: ["releaseLock"],
  owed: "if-finished",
  reason: "a stream stays locked to its reader",
} as const;
export const WRITER = {
  name: "WritableStream.getWriter",
  by: ["releaseLock"],
  handsOn: words("close abort"),
  afterwards: ["releaseLock"],
  waits: ["releaseLock"],
  owed: "if-finished",
  reason: "a stream stays locked to its writer",
} as const;
export const INTERVAL = {
  name: ["setInterval", "*.setInterval"],
  byFunction: words("clearInterval clearTimeout"),
  afterwards: ["*"],
  owed: "with-tear-down",
  reason: "it goes on running after its owner is gone",
} as const;

export const web: Preset = {
  packages: ["lib.dom", "lib.webworker"],
  likely: {
    mustConsume: resources({ ...READER, from: "lib" }, { ...INTERVAL, from: "lib" }, { ...WRITER, from: "lib" }),
  },
};
