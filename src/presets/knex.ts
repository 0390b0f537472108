import { from, LISTENER_METHODS, members, POOL, resources, words, type Preset } from "./preset";

const BUILDER = { lazy: true, inPlace: true, reason: "a builder does nothing until it is awaited" };

export const knex: Preset = {
  packages: ["knex"],
  certain: {
    mustConsume: resources({
      ...from("knex"),
      name: members("Knex Transaction", "transaction"),
      by: words("commit rollback"),
      byParent: ["destroy"],
      afterwards: [...LISTENER_METHODS, "isCompleted"],
      // `trx("users")` starts a query.
      events: [{ calls: ["()"], effect: "borrows" }],
      reason: "an open transaction holds its connection and its locks",
    }),
    mustUse: [
      {
        ...from("knex"),
        name: words("SchemaBuilder QueryBuilder"),
        ...BUILDER,
      },
    ],
    // These are declared to give builders, but they run at once.
    mayDiscard: [{ ...from("knex"), name: members("Transaction", "commit rollback query") }],
  },
  likely: {
    mustConsume: resources({
      ...POOL,
      ...from("knex"),
      name: "knex",
      by: ["destroy"],
      handsOn: ["client.destroy"],
      events: [{ calls: ["()"], effect: "borrows" }],
    }),
    mustUse: [{ ...from("knex"), name: words("Raw OnConflictQueryBuilder"), ...BUILDER }],
  },
};
