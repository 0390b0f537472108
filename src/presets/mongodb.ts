import { DISPOSE, from, LISTENER_METHODS, listeningTo, members, POOL, resources, words, type Preset } from "./preset";

export const SESSION = {
  by: ["endSession"],
  byParent: words("close disconnect"),
  lentAs: ["session"],
  afterwards: [...LISTENER_METHODS, ...words("endSession inTransaction equals")],
  reason: "a session that is not ended stays open on the server",
};

const CLIENT = { ...POOL, ...from("mongodb"), by: ["close"], reason: "an open client holds its connections" };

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
        byOnFailure: ["endSession", ...DISPOSE],
        lentAs: ["session"],
        reason: "a transaction that is not committed loses its writes",
      },
      { ...CLIENT, name: "new MongoClient" },
      // The method of this name that takes no address gives its own client back.
      { ...CLIENT, name: "MongoClient.connect", when: { argument: 0 } },
      {
        ...from("mongodb"),
        name: members("MongoClient Db Collection", "watch"),
        by: ["close"],
        byParent: ["close"],
        handsOn: [...listeningTo("change"), "stream"],
        onlyAfter: words("next hasNext tryNext"),
        owed: "if-finished",
        afterwards: ["*"],
        reason: "a change stream keeps its cursor open on the server",
      },
    ),
  },
};
