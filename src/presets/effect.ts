import type { Marking } from "../options/specifier";
import { from, words } from "./members";

export const effect: Marking = {
  mustUse: [
    { ...from("effect"), name: words("Effect Stream Layer"), reason: "it does nothing until it is run or yielded" },
  ],
  // These are effects by type, but they stand for work that is running or done.
  mayDiscard: [
    { ...from("effect"), name: words("Fiber RuntimeFiber Exit Success Failure Option Some None Either Left Right") },
  ],
};
