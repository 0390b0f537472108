import { members, type Preset } from "./preset";

export const ARRAYS = `Array ReadonlyArray Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array
  Float16Array Float32Array Float64Array BigInt64Array BigUint64Array`;
const TEMPORAL = "Instant ZonedDateTime PlainDate PlainTime PlainDateTime PlainYearMonth PlainMonthDay Duration";
const MATH = `abs acos acosh asin asinh atan atan2 atanh cbrt ceil clz32 cos cosh exp expm1 f16round floor fround hypot imul log
  log10 log1p log2 max min pow random round sign sin sinh sqrt sumPrecise tan tanh trunc`;
const NEW_STRING = { from: "lib", reason: "strings are immutable, so it returns a new one", replaces: true } as const;
const NEW_ARRAY = {
  from: "lib",
  reason: "it returns a new array and leaves this one as it is",
  replaces: true,
} as const;
const LOOKUP = { from: "lib", reason: "it only looks something up" } as const;

/** Only near-certain bugs. `match` and `search` are left out, because old code calls them to set `RegExp.$1`. */
export const javascript: Preset = {
  packages: [],
  marksOnly: "functions",
  certain: {
    mustUse: [
      {
        ...NEW_STRING,
        name: members(
          "String",
          `trim trimStart trimEnd trimLeft trimRight toLowerCase toUpperCase padStart padEnd concat slice substring
         substr toWellFormed`,
        ),
      },
      {
        ...NEW_STRING,
        name: members("String", "toLocaleLowerCase toLocaleUpperCase repeat normalize"),
        validates: true,
      },
      { ...NEW_STRING, name: "String.replace", unless: "has-replacer" },
      { ...NEW_STRING, name: "String.replaceAll", unless: "has-replacer", validates: true },
      {
        ...LOOKUP,
        name: members(
          "String",
          "at charAt charCodeAt codePointAt indexOf lastIndexOf includes startsWith endsWith split isWellFormed",
        ),
      },
      { ...LOOKUP, name: members("String", "matchAll localeCompare"), validates: true },
      { ...NEW_ARRAY, name: members(ARRAYS, "concat slice subarray flat toSorted toReversed toSpliced") },
      { ...NEW_ARRAY, name: members(ARRAYS, "with"), validates: true },
      { ...LOOKUP, name: members(ARRAYS, "at includes indexOf lastIndexOf join keys values entries") },
      { ...NEW_ARRAY, name: members(ARRAYS, "map flatMap filter"), unless: "callback-has-effects" },
      {
        ...LOOKUP,
        name: members(ARRAYS, "find findIndex findLast findLastIndex"),

        unless: "callback-has-effects",
      },
      {
        from: "lib",
        name: members("Set ReadonlySet", "union intersection difference symmetricDifference"),
        reason: "it returns a new set and leaves this one as it is",
        replaces: true,
      },
      { ...LOOKUP, name: members("Set ReadonlySet", "isSubsetOf isSupersetOf isDisjointFrom") },
      { from: "lib", name: members("Math", MATH), reason: "it only computes a number" },
      {
        from: "lib",
        name: members("Function CallableFunction NewableFunction", "bind"),
        reason: "it returns a new function, and neither calls nor changes this one",
        replaces: true,
      },
      {
        ...LOOKUP,
        name: members(
          "Object",
          "keys values entries fromEntries getOwnPropertyNames getOwnPropertySymbols getOwnPropertyDescriptors hasOwn",
        ),
        validates: true,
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
        replaces: true,
        validates: true,
      },
    ],
  },
};
