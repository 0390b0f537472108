import { from, members, POOL, resources, words, type Preset } from "./preset";

const TRANSACTION = {
  by: words("commit rollback"),
  byParent: ["close"],
  // Inside another it is a savepoint, which ends with that one.
  unless: { argument: 0, property: "transaction" },
  lentAs: ["transaction"],
  reason: "an open transaction holds its connection and its locks",
};

export const sequelize: Preset = {
  packages: ["sequelize", "@sequelize/core"],
  marksOnly: "functions",
  certain: {
    mustConsume: resources(
      { ...TRANSACTION, ...from("sequelize"), name: "Sequelize.transaction" },
      { ...TRANSACTION, ...from("@sequelize/core"), name: "*.startUnmanagedTransaction" },
    ),
  },
  likely: {
    mustConsume: resources(
      ...["sequelize", "@sequelize/core"].map((name) => ({
        ...POOL,
        ...from(name),
        name: "new Sequelize",
        by: ["close"],
        handsOn: ["connectionManager.close"],
      })),
    ),
    mustUse: [
      {
        ...from("sequelize"),
        name: members("Model", "scope unscoped schema"),
        unless: "only-tried",
        reason: "it returns a new model and leaves this one as it is",
      },
    ],
  },
};
