import { from, resources, words, type Preset } from "./preset";

const TRANSACTION = {
  by: words("commit rollback"),
  byParent: ["close"],
  lentAs: ["transaction"],
  reason: "an open transaction holds its connection and its locks",
};

export const sequelize: Preset = {
  packages: ["sequelize", "@sequelize/core"],
  certain: {
    mustConsume: resources(
      { ...TRANSACTION, ...from("sequelize"), name: "Sequelize.transaction" },
      { ...TRANSACTION, ...from("@sequelize/core"), name: "*.startUnmanagedTransaction" },
    ),
  },
};
