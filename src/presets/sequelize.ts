import { from, members, resources, words, type Preset } from "./preset";

const TRANSACTION = {
  by: words("commit rollback"),
  byParent: ["close"],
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
