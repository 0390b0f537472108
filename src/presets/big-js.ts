import { from, members, type Preset } from "./preset";

export const bigJs: Preset = {
  packages: ["big.js"],
  marksOnly: "functions",
  certain: {
    mustUse: [
      {
        ...from("big.js"),
        name: members(
          "Big",
          "abs add div minus mod mul neg plus pow prec round sqrt sub times toExponential toFixed toPrecision",
        ),
        replaces: true,
        reason: "a Big is immutable, and its methods only return values",
      },
    ],
  },
};
