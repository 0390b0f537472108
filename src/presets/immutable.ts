import { from, members, words, type Preset } from "./preset";

const IMMUTABLE_UPDATES = `set setIn update updateIn remove removeIn merge mergeWith mergeDeep mergeDeepWith`;

export const immutable: Preset = {
  packages: ["immutable"],
  certain: {
    mustUse: [
      {
        ...from("immutable"),
        name: [
          ...words(IMMUTABLE_UPDATES),
          ...members(
            "*",
            `${IMMUTABLE_UPDATES} delete deleteIn deleteAll removeAll mergeIn mergeDeepIn clear push pop shift unshift pushAll
             unshiftAll insert splice setSize add union intersect subtract concat slice sort sortBy reverse flatten flip zip
             rest butLast take takeLast skip skipLast withMutations`,
          ),
        ],
        reason: "the collection is immutable, so it returns a new one",
        replaces: true,
        // A draft changes in place.
        unlessFrom: ["asMutable"],
        unlessInside: ["withMutations"],
      },
      {
        ...from("immutable"),
        name: members("*", "map mapKeys mapEntries flatMap filter filterNot"),
        reason: "the collection is immutable, so it returns a new one",
        replaces: true,
        unless: "callback-has-effects",
      },
    ],
  },
};
