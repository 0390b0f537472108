import type { Marking } from "../options/specifier";
import { from, words } from "./members";

export const zod: Marking = {
  mustUse: [
    {
      ...from("zod"),
      name: words("safeParse safeParseAsync spa safeDecode safeDecodeAsync safeEncode safeEncodeAsync").flatMap(
        (name) => [name, `*.${name}`],
      ),
      reason: "it reports invalid input in its result and does not throw",
    },
  ],
};
