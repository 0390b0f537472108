import { from, members, type Preset } from "./preset";

export const decimalJs: Preset = {
  packages: ["decimal.js"],
  marksOnly: "functions",
  certain: {
    mustUse: [
      {
        ...from("decimal.js"),
        name: "Decimal.*",
        reason: "a Decimal is immutable, and its methods only return values",
        replaces: true,
        unless: "only-tried",
      },
    ],
    mayDiscard: [{ ...from("decimal.js"), name: members("Decimal", "set config noConflict") }],
  },
};
