import type { Marking } from "../options/specifier";
import { from, words } from "./members";

export const neverthrow: Marking = {
  mustUse: [{ ...from("neverthrow"), name: words("Result Ok Err ResultAsync"), reason: "it may hold an error" }],
};
