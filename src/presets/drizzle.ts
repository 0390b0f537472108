import { from, type Preset } from "./preset";

export const drizzle: Preset = {
  packages: ["drizzle-orm"],
  marksOnly: "classes",
  certain: {
    mustUse: [
      {
        ...from("drizzle-orm"),
        name: "QueryPromise",
        inPlace: true,
        lazy: true,
        reason: "a query does nothing until it is awaited",
      },
    ],
  },
};
