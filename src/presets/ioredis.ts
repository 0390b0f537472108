import { from, listeningTo, resources, words, type Preset } from "./preset";

export const BATCH = { lazy: true, inPlace: true, reason: "its commands are not sent until `exec` is called" };

export const ioredis: Preset = {
  packages: ["ioredis"],
  marksOnly: "classes",
  likely: {
    mustUse: [{ ...from("ioredis"), name: "ChainableCommander", ...BATCH }],
    mustConsume: resources({
      ...from("ioredis"),
      name: ["new Redis", "new Cluster", "*.duplicate"],
      by: words("quit disconnect end"),
      handsOn: [
        ...words("subscribe psubscribe ssubscribe monitor shutdown stream.unref"),
        ...listeningTo("message pmessage smessage messageBuffer pmessageBuffer smessageBuffer"),
      ],
      afterwards: ["*"],
      waits: ["quit"],
      owed: "unless-shared",
      reason: "an open client holds a connection, and keeps the process alive",
    }),
  },
};
