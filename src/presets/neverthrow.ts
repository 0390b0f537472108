import { from, words, type Preset } from "./preset";

export const neverthrow: Preset = {
  packages: ["neverthrow"],
  certain: {
    mustUse: [
      {
        ...from("neverthrow"),
        name: words("Result Ok Err ResultAsync"),
        handledBy: words("mapErr orTee orElse"),
        handledThrough: words("map asyncMap andTee"),
        reason: "it may hold an error",
      },
    ],
  },
};
