import type { Marking } from "../options/specifier";
import { from } from "./members";

export const pg: Marking = {
  mustConsume: [
    {
      ...from("pg"),
      name: "PoolClient",
      by: ["release"],
      reason: "a client that is not released is lost to the pool",
    },
  ],
};
