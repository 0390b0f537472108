import { from, words, type Preset } from "./preset";

const NEW_DATE = "it returns a new date and leaves this one as it is";

export const dateFns: Preset = {
  packages: ["date-fns"],
  marksOnly: "functions",
  certain: {
    mustUse: [
      {
        ...from("date-fns"),
        name: words("add* sub* set* startOf* endOf* lastDayOf* next* previous* roundTo*"),
        reason: NEW_DATE,
      },
    ],
  },
  likely: {
    mustUse: [
      { ...from("date-fns"), name: words("clamp closestTo min max transpose"), unless: "only-tried", reason: NEW_DATE },
    ],
  },
};
