import type { Marking } from "../options/specifier";
import { from } from "./members";

export const rxjs: Marking = {
  mustUse: [{ ...from("rxjs"), name: "Observable", reason: "it does nothing until it is subscribed to" }],
};
