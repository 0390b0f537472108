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
  certain: { mustConsume: resources({ ...SESSION, ...from("mongodb"), name: "MongoClient.startSession" }) },
  likely: {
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
