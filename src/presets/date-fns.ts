import { from, words, type Preset } from "./preset";

export const dateFns: Preset = {
  packages: ["date-fns"],
  marksOnly: "functions",
  certain: {
    mustUse: [
      {
        ...from("date-fns"),
        name: words("add* sub* set* startOf* endOf* lastDayOf* next* previous* roundTo*"),
        reason: "it returns a new date and leaves this one as it is",
      },
    ],
  },
};
