import { from, members, type Preset } from "./preset";

export const bignumberJs: Preset = {
  packages: ["bignumber.js"],
  marksOnly: "functions",
  certain: {
    mustUse: [
      {
        ...from("bignumber.js"),
        name: "BigNumber.*",
        replaces: true,
        unless: "only-tried",
        reason: "a BigNumber is immutable, and its methods only return values",
      },
    ],
    mayDiscard: [{ ...from("bignumber.js"), name: members("BigNumber", "set config") }],
  },
};
