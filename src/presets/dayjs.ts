import { from, type Preset } from "./preset";

export const dayjs: Preset = {
  packages: ["dayjs"],
  marksOnly: "functions",
  certain: {
    mustUse: [
      {
        ...from("dayjs"),
        name: "Dayjs.*",
        reason: "a Day.js date is immutable, and its methods only return values",
        replaces: true,
      },
    ],
  },
};
