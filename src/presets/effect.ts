import { from, words, type Preset } from "./preset";

export const effect: Preset = {
  packages: ["effect"],
  certain: {
    mustUse: [
      {
        ...from("effect"),
        name: words("Effect Stream Layer"),
        lazy: true,
        yieldedIn: words("gen fn fnUntraced"),
        reason: "it does nothing until it is run or yielded",
      },
    ],
    // These are effects by type, but they stand for work that is running or done.
    mayDiscard: [
      { ...from("effect"), name: words("Fiber RuntimeFiber Exit Success Failure Option Some None Either Left Right") },
    ],
  },
};
