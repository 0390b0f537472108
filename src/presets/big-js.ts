import { from, members, type Preset } from "./preset";

const NEW_VALUE = {
  ...from("big.js"),
  replaces: true,
  unless: "only-tried",
  reason: "a Big is immutable, and its methods only return values",
} as const;

export const bigJs: Preset = {
  packages: ["big.js"],
  marksOnly: "functions",
  certain: {
    mustUse: [
      {
        ...NEW_VALUE,
        name: members("Big", "abs add minus mul neg plus prec round sub times toExponential toFixed toPrecision"),
      },
      // These throw on a zero, a negative or a fraction, so a call may be made only to see that.
      { ...NEW_VALUE, name: members("Big", "div mod pow sqrt"), validates: true },
    ],
  },
  likely: {
    mustUse: [{ ...NEW_VALUE, name: members("Big", "cmp eq gt gte lt lte toNumber"), replaces: false }],
  },
};
