import { DISPOSE, endingInSql, from, members, POOL, resources, words, type Preset } from "./preset";

export const typeorm: Preset = {
  packages: ["typeorm"],
  marksOnly: "classes",
  certain: {
    mustConsume: resources({
      ...from("typeorm"),
      name: members("DataSource Connection", "createQueryRunner"),
      by: ["release"],
      byParent: words("destroy close"),
      // TypeORM's own manual starts the transaction before the `try`.
      opens: ["startTransaction"],
      lentAs: ["queryRunner"],
      events: [
        { calls: ["manager.release"], effect: "releases" },
        { calls: ["createEntityManager"], on: "argument", effect: "carries" },
      ],
      afterwards: words("release getMemorySql clearSqlMemory enableSqlMemory disableSqlMemory getReplicationMode"),
      reason: "a query runner that is not released keeps its connection",
    }),
  },
  likely: {
    mustUse: [
      {
        ...from("typeorm"),
        name: "QueryBuilder",
        lazy: true,
        inPlace: true,
        reason: "a builder does nothing until it is executed, and awaiting it does not do that",
      },
    ],
    mustConsume: resources(
      {
        ...from("typeorm"),
        name: "QueryRunner.startTransaction",
        by: words("commitTransaction rollbackTransaction"),
        // From version 1, disposing of a runner commits.
        events: [...endingInSql("query manager.query"), { calls: DISPOSE, effect: "releases" }],
        reason: "releasing a query runner does not end its transaction",
      },
      {
        ...POOL,
        ...from("typeorm"),
        name: "new DataSource",
        by: words("destroy close"),
        onlyAfter: words("initialize connect"),
      },
    ),
  },
};
