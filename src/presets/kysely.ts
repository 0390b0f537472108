import { from, words, type Preset } from "./preset";

export const kysely: Preset = {
  packages: ["kysely"],
  certain: {
    mustUse: [
      {
        ...from("kysely"),
        name: words(
          `Compilable RawBuilder MergeQueryBuilder AlterTableBuilder TransactionBuilder ControlledTransactionBuilder
           ConnectionBuilder Command`,
        ),
        lazy: true,
        reason: "a builder is immutable and does nothing until it is executed",
      },
    ],
  },
};
