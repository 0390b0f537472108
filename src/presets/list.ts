import type { Options } from "../options/options";
import type { Marking, Specifier } from "../options/specifier";
import { memoize } from "../syntax/memo";
import { javascript } from "./javascript";
import { members, words } from "./members";

function from(name: string): Pick<Specifier, "from" | "package"> {
  return { from: "package", package: name };
}

const IMMUTABLE_UPDATES = `set setIn update updateIn remove removeIn merge mergeWith mergeDeep mergeDeepWith`;
const SHORT_READ = "a read may fill only a part of the buffer";

const PRESETS: Record<string, Marking> = {
  javascript,
  node: {
    mustUse: [
      {
        ...from("node"),
        name: words("readSync readvSync FileReadResult.bytesRead ReadVResult.bytesRead"),
        reason: SHORT_READ,
      },
    ],
    mustConsume: [
      {
        ...from("node"),
        name: "FileHandle",
        // The streams close the handle when they end.
        by: words("close createReadStream createWriteStream readLines readableWebStream"),
        reason: "an open handle holds a file descriptor",
      },
      {
        ...from("node"),
        name: "Dir",
        by: words("close closeSync Symbol.asyncIterator"),
        reason: "an open directory holds a file descriptor",
      },
    ],
  },
  pg: {
    mustConsume: [
      {
        ...from("pg"),
        name: "PoolClient",
        by: ["release"],
        reason: "a client that is not released is lost to the pool",
      },
    ],
  },
  neverthrow: {
    mustUse: [{ ...from("neverthrow"), name: words("Result Ok Err ResultAsync"), reason: "it may hold an error" }],
  },
  effect: {
    mustUse: [
      { ...from("effect"), name: words("Effect Stream Layer"), reason: "it does nothing until it is run or yielded" },
    ],
    // These are effects by type, but they stand for work that is running or done.
    mayDiscard: [
      { ...from("effect"), name: words("Fiber RuntimeFiber Exit Success Failure Option Some None Either Left Right") },
    ],
  },
  rxjs: {
    mustUse: [{ ...from("rxjs"), name: "Observable", reason: "it does nothing until it is subscribed to" }],
  },
  immutable: {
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
        unless: "on-draft",
      },
      {
        ...from("immutable"),
        name: members("*", "map mapKeys mapEntries flatMap filter filterNot"),
        reason: "the collection is immutable, so it returns a new one",
        unless: "callback-has-effects",
      },
    ],
  },
  dayjs: {
    mustUse: [
      { ...from("dayjs"), name: "Dayjs.*", reason: "a Day.js date is immutable, and its methods only return values" },
    ],
  },
  luxon: {
    mustUse: [
      {
        ...from("luxon"),
        name: members(
          "DateTime Duration Interval",
          `plus minus set startOf endOf setZone toUTC toLocal setLocale reconfigure diff diffNow until shiftTo shiftToAll
           normalize rescale negate mapUnits removeZeros union intersection mapEndpoints`,
        ),
        reason: "Luxon values are immutable, so it returns a new one",
      },
    ],
  },
  "decimal.js": {
    mustUse: [
      {
        ...from("decimal.js"),
        name: "Decimal.*",
        reason: "a Decimal is immutable, and its methods only return values",
      },
    ],
    mayDiscard: [{ ...from("decimal.js"), name: members("Decimal", "set config noConflict") }],
  },
  zod: {
    mustUse: [
      {
        ...from("zod"),
        name: words("safeParse safeParseAsync spa safeDecode safeDecodeAsync safeEncode safeEncodeAsync").flatMap(
          (name) => [name, `*.${name}`],
        ),
        reason: "it reports invalid input in its result and does not throw",
      },
    ],
  },
  kysely: {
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
  },
};

export const PRESET_NAMES = Object.keys(PRESETS);

/** An entry of a preset, with the words that say which. */
type Sourced<Key extends keyof Marking> = (NonNullable<Marking[Key]>[number] & {
  source: string;
  isBuiltIn: boolean;
})[];

const joinPresets = memoize((list: string) => {
  const chosen = PRESET_NAMES.filter((name) => list.split(" ").includes(name));
  const entriesOf = <Key extends keyof Marking>(key: Key): Sourced<Key> =>
    chosen.flatMap((name) =>
      (PRESETS[name]?.[key] ?? []).map((entry) => ({
        ...entry,
        source: `the "${name}" preset`,
        isBuiltIn: name === "javascript",
      })),
    );
  return { mustUse: entriesOf("mustUse"), mayDiscard: entriesOf("mayDiscard"), mustConsume: entriesOf("mustConsume") };
});

/** The entries of the presets that are on. */
export function presetsOf({ presets }: Options): { [Key in keyof Marking]-?: Sourced<Key> } {
  return joinPresets(presets.join(" ")) ?? { mustUse: [], mayDiscard: [], mustConsume: [] };
}
