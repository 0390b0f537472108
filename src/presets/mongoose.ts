import { SESSION } from "./mongodb";
import { from, POOL, resources, words, type Preset } from "./preset";

export const mongoose: Preset = {
  packages: ["mongoose"],
  certain: {
    mustConsume: resources({ ...SESSION, ...from("mongoose"), name: ["startSession", "*.startSession"] }),
    // Up to version 6, a callback runs the query.
    mustUse: [
      {
        ...from("mongoose"),
        name: words("Query DocumentQuery Aggregate"),
        lazy: true,
        inPlace: true,
        unless: "has-callback",
        unlessOn: ["Subdocument"],
        reason: "a query does nothing until it is awaited or executed",
      },
    ],
  },
  likely: {
    mustConsume: resources({
      ...POOL,
      ...from("mongoose"),
      name: "createConnection",
      by: words("close destroy"),
      byParent: ["disconnect"],
      handsOn: ["getClient().close"],
      opens: words("asPromise openUri"),
    }),
  },
};
