import type { Marking } from "../options/specifier";
import { members } from "./members";

export const ARRAYS = `Array ReadonlyArray Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array
  Float16Array Float32Array Float64Array BigInt64Array BigUint64Array`;
const TEMPORAL = "Instant ZonedDateTime PlainDate PlainTime PlainDateTime PlainYearMonth PlainMonthDay Duration";
const MATH = `abs acos acosh asin asinh atan atan2 atanh cbrt ceil clz32 cos cosh exp expm1 f16round floor fround hypot imul log
  log10 log1p log2 max min pow random round sign sin sinh sqrt sumPrecise tan tanh trunc`;
const NEW_STRING = "strings are immutable, so it returns a new one";
const NEW_ARRAY = "it returns a new array and leaves this one as it is";
const LOOKUP = "it only looks something up";

/** Only near-certain bugs. `match` and `search` are left out, because old code calls them to set `RegExp.$1`. */
export const javascript: Marking = {
  mustUse: [
    {
      from: "lib",
      name: members(
        "String",
        `trim trimStart trimEnd trimLeft trimRight toLowerCase toUpperCase toLocaleLowerCase toLocaleUpperCase
         padStart padEnd repeat concat slice substring substr normalize toWellFormed`,
      ),
      reason: NEW_STRING,
    },
    { from: "lib", name: members("String", "replace replaceAll"), reason: NEW_STRING, unless: "has-replacer" },
    {
      from: "lib",
      name: members(
        "String",
        "at charAt charCodeAt codePointAt indexOf lastIndexOf includes startsWith endsWith split matchAll localeCompare isWellFormed",
      ),
      reason: LOOKUP,
    },
    {
      from: "lib",
      name: members(ARRAYS, "concat slice subarray flat toSorted toReversed toSpliced with"),
      reason: NEW_ARRAY,
    },
    { from: "lib", name: members(ARRAYS, "at includes indexOf lastIndexOf join keys values entries"), reason: LOOKUP },
    { from: "lib", name: members(ARRAYS, "map flatMap filter"), reason: NEW_ARRAY, unless: "callback-has-effects" },
    {
      from: "lib",
      name: members(ARRAYS, "find findIndex findLast findLastIndex"),
      reason: LOOKUP,
      unless: "callback-has-effects",
    },
    {
      from: "lib",
      name: members("Set ReadonlySet", "union intersection difference symmetricDifference"),
      reason: "it returns a new set and leaves this one as it is",
    },
    { from: "lib", name: members("Set ReadonlySet", "isSubsetOf isSupersetOf isDisjointFrom"), reason: LOOKUP },
    { from: "lib", name: members("Math", MATH), reason: "it only computes a number" },
    {
      from: "lib",
      name: members("Function CallableFunction NewableFunction", "bind"),
      reason: "it returns a new function, and neither calls nor changes this one",
    },
    {
      from: "lib",
      name: members(
        "Object",
        "keys values entries fromEntries getOwnPropertyNames getOwnPropertySymbols getOwnPropertyDescriptors hasOwn",
      ),
      reason: LOOKUP,
    },
    {
      from: "lib",
      name: members("IteratorObject AsyncIteratorObject", "map filter take drop flatMap"),
      reason: "an iterator helper is lazy, so nothing runs until it is iterated",
    },
    {
      from: "lib",
      name: members(
        TEMPORAL,
        "add subtract with withCalendar withTimeZone withPlainTime round until since negated abs",
      ).map((name) => `Temporal.${name}`),
      reason: "Temporal values are immutable, so it returns a new one",
    },
  ],
};
