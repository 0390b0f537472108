import type { Marking } from "../options/specifier";
import { from, words } from "./members";

export const kysely: Marking = {
  mustUse: [
    {
      ...from("kysely"),
      name: words(
        `Compilable RawBuilder MergeQueryBuilder AlterTableBuilder TransactionBuilder ControlledTransactionBuilder
           ConnectionBuilder Command`,
      ),
      reason: "a builder is immutable and does nothing until it is executed",
    },
  ],
};
