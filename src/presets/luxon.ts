import { from, members, type Preset } from "./preset";

export const luxon: Preset = {
  packages: ["luxon"],
  marksOnly: "functions",
  certain: {
    mustUse: [
      {
        ...from("luxon"),
        name: members(
          "DateTime Duration Interval",
          `plus minus set startOf endOf setZone toUTC toLocal setLocale reconfigure diff diffNow until shiftTo shiftToAll
           normalize rescale negate mapUnits removeZeros union intersection mapEndpoints`,
        ),
        reason: "Luxon values are immutable, so it returns a new one",
        replaces: true,
        unless: "only-tried",
      },
    ],
  },
  likely: {
    mustUse: [
      {
        ...from("luxon"),
        name: members(
          "DateTime Duration Interval",
          "min max splitAt splitBy divideEqually difference merge xor toDuration toFormat toISO* toJSDate toMillis",
        ),
        unless: "only-tried",
        reason: "Luxon values are immutable, and this only returns a value",
      },
    ],
  },
};
