import type { ConsumeSpecifier } from "../options/specifier";
import { BATCH } from "./ioredis";
import { from, listeningTo, resources, words, type Preset } from "./preset";

const CLIENT: Omit<ConsumeSpecifier, "from"> = {
  name: words(
    "createClient createClientPool createCluster createSentinel RedisClient.createPool RedisClient.duplicate RedisCluster.duplicate",
  ),
  by: words("close destroy quit disconnect QUIT end"),
  handsOn: [
    ...words("subscribe pSubscribe sSubscribe monitor SUBSCRIBE PSUBSCRIBE SSUBSCRIBE MONITOR unref"),
    ...listeningTo("message pmessage"),
  ],
  events: [{ calls: words("withTypeMapping withCommandOptions withAbortSignal"), effect: "carries" }],
  afterwards: ["*"],
  waits: words("close quit QUIT"),
  owed: "unless-shared",
  reason: "an open client holds a connection, and keeps the process alive",
};

export const redis: Preset = {
  packages: ["redis", "@redis/client"],
  marksOnly: "classes",
  likely: {
    mustUse: [
      {
        ...from("@redis/client"),
        name: words("RedisClientMultiCommand RedisClusterMultiCommand RedisSentinelMultiCommand"),
        ...BATCH,
      },
    ],
    mustConsume: resources(
      // Up to version 3, whose types these are, a client connects by itself.
      { ...CLIENT, ...from("@types/redis") },
      ...["redis", "@redis/client"].map((name) => ({ ...CLIENT, ...from(name), onlyAfter: ["connect"] })),
    ),
  },
};
