import { from, members, words, type Preset } from "./preset";

export const zod: Preset = {
  packages: ["zod"],
  marksOnly: "functions",
  certain: {
    mustUse: [
      {
        ...from("zod"),
        name: words("safeParse safeParseAsync spa safeDecode safeDecodeAsync safeEncode safeEncodeAsync").flatMap(
          (name) => [name, `*.${name}`],
        ),
        reason: "it reports invalid input in its result and does not throw",
      },
    ],
  },
  likely: {
    mustUse: [
      {
        ...from("zod"),
        name: ["Zod*", "_Zod*"].flatMap((type) =>
          members(
            type,
            `optional nullable nullish array or and transform refine superRefine check default catch describe brand pipe readonly min max
length email url uuid regex int positive nonnegative nonempty trim extend merge pick omit partial required strict passthrough`,
          ),
        ),
        reason: "a schema is immutable, so it returns a new one",
      },
    ],
  },
};
