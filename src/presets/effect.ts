import { from, words, type Preset } from "./preset";

const LAZY = { ...from("effect"), lazy: true, reason: "it does nothing until it is run or yielded" };

export const effect: Preset = {
  packages: ["effect"],
  certain: {
    mustUse: [
      { ...LAZY, name: "Effect", yieldedIn: words("gen fn fnUntraced") },
      { ...LAZY, name: words("Stream Layer") },
    ],
    // These are effects by type, but they stand for work that is running or done.
    mayDiscard: [
      { ...from("effect"), name: words("Fiber RuntimeFiber Exit Success Failure Option Some None Either Left Right") },
    ],
  },
};
