import { test } from "vitest";
import { check } from "../support/compiler";

// `check` itself compares the findings with and without shortcuts. These programs have no marks of their own.

test("a built-in is marked under any name", () =>
  check({
    "numbers.ts": `export default Math.floor; export const { ceil: up } = Math; export function* steps() { yield 1; }`,
    "main.ts": `import down, { up as raise } from "./numbers"; import * as numbers from "./numbers";
      const { round } = Math, nearest = round, helpers = { whole: Math.trunc };
      [1].forEach(nearest); // ! discarded-in-callback
      [1].forEach(helpers.whole); // ! discarded-in-callback
      helpers.whole(1); // ! discarded-result
      down(1); // ! discarded-result
      raise(1); // ! discarded-result
      numbers.steps(); // ! discarded-result
      export function typed(root: typeof Math.sqrt) { root(1); } // ! discarded-result
      export const kept = [1].map(round);`,
  }));

test("a file keeps its marks whatever it declares or is called", () =>
  check({
    "markers.ts": `export interface MustUseBrand { readonly checked?: true }
      /** @must_use */ declare function flush(): boolean;
      flush(); // ! discarded-result`,
  }));
