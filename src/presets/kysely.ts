import { from, members, POOL, resources, words, type Preset } from "./preset";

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
    mustConsume: resources(
      {
        ...from("kysely"),
        name: "ControlledTransactionBuilder.execute",
        by: words("commit rollback"),
        byParent: ["destroy"],
        events: [
          {
            calls: words(
              `savepoint().execute rollbackToSavepoint().execute releaseSavepoint().execute withSchema withPlugin withoutPlugins withTables`,
            ),
            effect: "carries",
          },
        ],
        reason: "an open transaction holds its connection and its locks",
      },
      {
        ...POOL,
        ...from("kysely"),
        name: "new Kysely",
        by: ["destroy"],
        events: [{ calls: words("withSchema withPlugin withoutPlugins withTables"), effect: "carries" }],
      },
    ),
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
