import type { Marking } from "../options/specifier";
import { from } from "./members";

export const dayjs: Marking = {
  mustUse: [
    {
      ...from("dayjs"),
      name: "Dayjs.*",
      reason: "a Day.js date is immutable, and its methods only return values",
      replaces: true,
    },
  ],
};
