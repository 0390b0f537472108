import type { ConsumeSpecifier, EventSpecifier } from "../options/specifier";
import { from, LISTENER_METHODS, listeningTo, POOL, resources, transactionInSql, words, type Preset } from "./preset";

const AFTERWARDS = [
  ...LISTENER_METHODS,
  ...words("escapeIdentifier escapeLiteral getTypeParser setTypeParser getTransactionStatus end"),
];
const LISTENS: EventSpecifier = { calls: ["query"], when: { argument: 0, startsWith: ["LISTEN"] }, effect: "lets-out" };

const CLIENT: ConsumeSpecifier = {
  ...from("pg"),
  by: ["release"],
  // A client that listens is meant to stay checked out, and one that is ended leaves the pool.
  handsOn: [...listeningTo("notification"), "end"],
  events: [LISTENS],
  afterwards: AFTERWARDS,
  reason: "a client that is not released is lost to the pool",
};

export const pg: Preset = {
  packages: ["pg"],
  certain: {
    mustConsume: resources({ ...CLIENT, name: "Pool.connect", parameter: 1, byParameter: 2, byParent: ["end"] }),
  },
  whenNamed: { mustConsume: resources({ ...CLIENT, name: "PoolClient" }) },
  likely: {
    mustConsume: resources(
      {
        ...from("pg"),
        name: "new Client",
        by: ["end"],
        handsOn: [...listeningTo("notification"), "unref"],
        events: [LISTENS],
        onlyAfter: ["connect"],
        afterwards: AFTERWARDS,
        owed: "unless-shared",
        reason: "an open client holds a connection, and keeps the process alive",
      },
      { ...from("pg"), ...transactionInSql("ClientBase Client", "query") },
      { ...POOL, ...from("pg"), name: "new Pool", by: ["end"], onlyAfter: words("query connect"), waits: ["end"] },
    ),
  },
};
