import type { Marking } from "../options/specifier";
import { from, members } from "./members";

export const decimalJs: Marking = {
  mustUse: [
    {
      ...from("decimal.js"),
      name: "Decimal.*",
      reason: "a Decimal is immutable, and its methods only return values",
      replaces: true,
    },
  ],
  mayDiscard: [{ ...from("decimal.js"), name: members("Decimal", "set config noConflict") }],
};
