import type { Specifier } from "../options/specifier";
import { ARRAYS } from "./javascript";
import { members, words } from "./preset";

/** The results of libraries that are normal to drop, for `"check": "everything"`. */
export const normalToDrop: Specifier[] = [
  {
    from: "lib",
    name: [
      ...members(ARRAYS, "push pop shift unshift splice sort reverse fill copyWithin"),
      ...members("Map Set WeakMap WeakSet FinalizationRegistry", "set add delete unregister"),
      ...members(
        "Object Reflect",
        "assign freeze seal preventExtensions defineProperty defineProperties setPrototypeOf set deleteProperty",
      ),
      ...members("Date", "setTime setFullYear setMonth setDate setHours setMinutes setSeconds setMilliseconds"),
      ...members(
        "Date",
        "setUTCFullYear setUTCMonth setUTCDate setUTCHours setUTCMinutes setUTCSeconds setUTCMilliseconds",
      ),
      ...members("Promise", "catch finally"),
      ...members("DisposableStack AsyncDisposableStack", "use adopt"),
      ...members("Atomics", "store add sub and or xor exchange notify wait"),
      ...members("Performance", "mark measure"),
      ...members(
        "*",
        `appendChild removeChild replaceChild insertBefore insertAdjacentElement dispatchEvent toggle toggleAttribute
         removeProperty insertRule setTimeout setInterval requestAnimationFrame requestIdleCallback`,
      ),
      ...words("setTimeout setInterval requestAnimationFrame requestIdleCallback dispatchEvent"),
    ],
  },
  {
    from: "package",
    package: "node",
    name: [...words("setTimeout setInterval setImmediate mkdir mkdirSync"), ...members("*", "emit write pipe push")],
  },
];
