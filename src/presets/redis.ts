import type { ConsumeSpecifier } from "../options/specifier";
import { from, resources, words, type Preset } from "./preset";
import { BATCH } from "./ioredis";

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
      ...["redis", "@redis/client"].map((name): ConsumeSpecifier => ({
        ...from(name),
        name: words("createClient createCluster RedisClient.duplicate"),
        by: words("close destroy quit disconnect QUIT end"),
        handsOn: words("subscribe pSubscribe sSubscribe monitor unref on:message"),
        afterwards: ["*"],
        waits: words("close quit QUIT"),
        owed: "unless-shared",
        reason: "an open client holds a connection, and keeps the process alive",
      })),
    ),
  },
};
