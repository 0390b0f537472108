import { from, members, words, type Preset } from "./preset";

const IMMUTABLE_UPDATES = `set setIn update updateIn remove removeIn merge mergeWith mergeDeep mergeDeepWith`;
const NEW_COLLECTION = {
  ...from("immutable"),
  replaces: true,
  reason: "the collection is immutable, so it returns a new one",
};

export const immutable: Preset = {
  packages: ["immutable"],
  certain: {
    mustUse: [
      {
        ...NEW_COLLECTION,
        name: [
          ...words(IMMUTABLE_UPDATES),
          ...members(
            "*",
            `${IMMUTABLE_UPDATES} delete deleteIn deleteAll removeAll mergeIn mergeDeepIn clear push pop shift unshift pushAll
             unshiftAll insert splice setSize add union intersect subtract concat slice sort sortBy reverse flatten flip zip
             rest butLast take takeLast skip skipLast withMutations`,
          ),
        ],
        // A draft changes in place.
        unlessFrom: ["asMutable"],
        unlessInside: ["withMutations"],
      },
      {
        ...NEW_COLLECTION,
        name: members("*", "map mapKeys mapEntries flatMap filter filterNot"),
        unless: "callback-has-effects",
      },
    ],
  },
  likely: {
    mustUse: [
      { ...NEW_COLLECTION, name: members("*", "interpose interleave zipAll shuffle") },
      {
        ...NEW_COLLECTION,
        name: members("*", "takeWhile takeUntil skipWhile skipUntil groupBy partition"),
        replaces: false,
        unless: "callback-has-effects",
      },
    ],
  },
};
