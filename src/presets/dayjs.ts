import { from, members, type Preset } from "./preset";

const NEW_VALUE = { ...from("dayjs"), replaces: true, unless: "only-tried" } as const;

export const dayjs: Preset = {
  packages: ["dayjs"],
  marksOnly: "functions",
  certain: {
    mustUse: [
      {
        ...NEW_VALUE,
        name: "Dayjs.*",
        unlessSetUp: ["badMutable"],
        reason: "a Day.js date is immutable, and its methods only return values",
      },
    ],
  },
  likely: {
    mustUse: [
      {
        ...NEW_VALUE,
        name: members("Duration", "add subtract locale clone"),
        reason: "a Day.js duration is immutable, so it returns a new one",
      },
    ],
  },
};
