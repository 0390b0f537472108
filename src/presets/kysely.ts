import { from, members, words, type Preset } from "./preset";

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
  likely: {
    mustUse: [
      {
        ...from("kysely"),
        name: [
          ...members(
            "QueryCreator Kysely Transaction ControlledTransaction SchemaModule",
            "withSchema withPlugin withoutPlugins",
          ),
          ...words("JoinBuilder OnConflictBuilder OnConflictUpdateBuilder ColumnDefinitionBuilder"),
        ],
        reason: "it is immutable, so it returns a new one",
      },
    ],
  },
};
