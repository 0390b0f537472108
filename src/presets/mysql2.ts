import {
  DISPOSE,
  endingInSql,
  from,
  LISTENER_METHODS,
  members,
  POOL,
  resources,
  transactionInSql,
  words,
  type Preset,
} from "./preset";

export const mysql2: Preset = {
  packages: ["mysql2"],
  certain: {
    mustConsume: resources({
      ...from("mysql2"),
      name: members("Pool PoolCluster PoolNamespace", "getConnection"),
      by: words("release destroy end"),
      byFunction: ["releaseConnection"],
      byParent: ["end"],
      parameter: 1,
      opens: ["beginTransaction"],
      afterwards: [...LISTENER_METHODS, ...words("release releaseConnection destroy escape escapeId format")],
      events: [{ calls: ["promise"], effect: "carries" }],
      reason: "a connection that is not released is lost to the pool",
    }),
  },
  likely: {
    mustConsume: resources(
      {
        ...from("mysql2"),
        name: "createConnection",
        by: words("end destroy close"),
        handsOn: ["promise"],
        opens: ["beginTransaction"],
        afterwards: ["*"],
        waits: ["end"],
        owed: "unless-shared",
        reason: "an open connection keeps the process alive",
      },
      {
        ...from("mysql2"),
        name: "*.beginTransaction",
        by: words("commit rollback"),
        events: [...endingInSql("query execute"), { calls: DISPOSE, effect: "releases-on-failure" }],
        handsOn: words("end destroy close reset changeUser"),
        unlessArgument: 0,
        reason: "a pooled connection goes back with its transaction still open",
      },
      { ...from("mysql2"), ...transactionInSql("*", "query execute") },
      {
        ...POOL,
        ...from("mysql2"),
        name: words("createPool createPoolCluster"),
        by: ["end"],
        handsOn: ["promise"],
        onlyAfter: words("query execute getConnection of"),
        waits: ["end"],
      },
    ),
  },
};
