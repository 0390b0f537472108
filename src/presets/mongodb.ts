import { from, LISTENER_METHODS, resources, words, type Preset } from "./preset";

export const SESSION = {
  by: ["endSession"],
  byParent: words("close disconnect"),
  lentAs: ["session"],
  afterwards: [...LISTENER_METHODS, "endSession"],
  reason: "a session that is not ended stays open on the server",
};

export const mongodb: Preset = {
  packages: ["mongodb"],
  marksOnly: "classes",
  certain: { mustConsume: resources({ ...SESSION, ...from("mongodb"), name: "MongoClient.startSession" }) },
  likely: {
    mustUse: [
      {
        ...from("mongodb"),
        name: "AbstractCursor",
        lazy: true,
        inPlace: true,
        reason: "a cursor sends nothing until it is read",
      },
      {
        ...from("mongodb"),
        name: words("BulkOperationBase FindOperators"),
        lazy: true,
        inPlace: true,
        reason: "a bulk operation does nothing until it is executed",
      },
    ],
    mustConsume: resources(
      {
        ...from("mongodb"),
        name: "ClientSession.startTransaction",
        by: words("commitTransaction abortTransaction"),
        byOnFailure: ["endSession"],
        lentAs: ["session"],
        reason: "a transaction that is not committed loses its writes",
      },
      {
        ...from("mongodb"),
        name: ["new MongoClient"],
        by: ["close"],
        owed: "if-finished",
        afterwards: ["*"],
        reason: "an open client holds its connections",
      },
    ),
  },
};
