// A stream that nobody else reads need not be unlocked, so only a function that does so on some path is held to it.
import type { StopSpecifier } from "../options/specifier";
import { members, resources, words, type Preset } from "./preset";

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

const CLEARED = { byFunction: words("clearInterval clearTimeout"), handsOn: words("unref close") };

const TIMERS: Omit<StopSpecifier, "from">[] = [
  { ...CLEARED, name: ["setInterval", "*.setInterval"], kind: "interval" },
  {
    ...CLEARED,
    name: ["setTimeout", "*.setTimeout"],
    kind: "timeout",
    delay: 1,
    byFunction: CLEARED.byFunction.toReversed(),
  },
];

export const web: Preset = {
  packages: ["lib.dom", "lib.webworker"],
  likely: {
    mustConsume: resources({ ...READER, from: "lib" }, { ...INTERVAL, from: "lib" }, { ...WRITER, from: "lib" }),
  },
  lifetimes: [{ from: "any", name: words("HTMLElement LitElement"), tearDownMethods: ["disconnectedCallback"] }],
  mustStop: [
    ...TIMERS.map((timer): StopSpecifier => ({ ...timer, from: "lib" })),
    { from: "any", name: ["addEventListener", "*.addEventListener"], removedBy: ["removeEventListener"], handler: 1 },
    {
      from: "lib",
      name: words("Mutation Resize Intersection Performance").map((it) => `new ${it}Observer`),
      kind: "observer",
      by: words("disconnect unobserve"),
      onlyAfter: ["observe"],
    },
    {
      from: "lib",
      name: ["new WebSocket", "new EventSource", "new BroadcastChannel"],
      kind: "connection",
      by: ["close"],
    },
    {
      from: "lib",
      name: "requestAnimationFrame",
      kind: "animation loop",
      byFunction: ["cancelAnimationFrame"],
      once: true,
    },
    { from: "lib", name: "new Worker", kind: "worker", by: ["terminate"] },
    {
      from: "lib",
      name: members("MediaDevices", "getUserMedia getDisplayMedia"),
      kind: "media stream",
      handsOn: words("getTracks getVideoTracks getAudioTracks"),
    },
    { from: "lib", name: "Geolocation.watchPosition", kind: "watch", byFunction: ["clearWatch"] },
  ],
};
