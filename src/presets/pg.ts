import type { ConsumeSpecifier } from "../options/specifier";
import { from, LISTENER_METHODS, resources, type Preset } from "./preset";

const CLIENT: ConsumeSpecifier = {
  ...from("pg"),
  by: ["release"],
  // A client that listens is meant to stay checked out, and one that is ended leaves the pool.
  handsOn: ["on:notification", "end"],
  afterwards: LISTENER_METHODS,
  reason: "a client that is not released is lost to the pool",
};

export const pg: Preset = {
  packages: ["pg"],
  certain: {
    mustConsume: resources({ ...CLIENT, name: "Pool.connect", parameter: 1, byParameter: 2, byParent: ["end"] }),
  },
  whenNamed: { mustConsume: resources({ ...CLIENT, name: "PoolClient" }) },
  likely: {
    mustConsume: resources({
      ...from("pg"),
      name: "new Client",
      by: ["end"],
      handsOn: ["on:notification"],
      afterwards: LISTENER_METHODS,
      owed: "unless-shared",
      reason: "an open client holds a connection, and keeps the process alive",
    }),
  },
};
