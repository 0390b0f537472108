import { test } from "vitest";
import { check } from "../support/compiler";

const LIBRARY = `declare class Handle { run(sql: string): void; stream(options?: { keeps?: boolean }): void; start(): void; owner(): { stop(): void }; close(): void }
  declare function open(options?: { shared?: boolean }): Handle; declare function wrap(handle: Handle): object; declare const flag: boolean;\n`;
const withKeys = (keys: object, source: string) =>
  check(LIBRARY + source, { options: { mustConsume: [{ from: "file", name: "open", by: ["close"], ...keys }] } });

test("an event has conditions on its arguments", () =>
  withKeys(
    {
      unless: { argument: 0, property: "shared", equals: true },
      events: [
        { calls: ["run"], when: { argument: 0, startsWith: ["COMMIT", "ROLLBACK"] }, effect: "releases" },
        { calls: ["stream"], unless: { argument: 0, property: "keeps", equals: true }, effect: "lets-out" },
      ],
    },
    `open().run(" commit;"); open().run(flag ? "COMMIT" : "ROLLBACK"); open().stream(); open().stream({ keeps: flag }); open({ shared: true });
     open().run("committee"); // ! unconsumed
     open().stream({ keeps: true }); // ! unconsumed
     open({ shared: false }); // ! unconsumed`,
  ));

test("an event may be a chain, or say that a result stands for the value", () =>
  withKeys(
    {
      events: [
        { calls: ["owner().stop"], effect: "releases" },
        { calls: ["wrap"], on: "argument", effect: "carries" },
      ],
    },
    `open().owner().stop(); export const kept = wrap(open());
     open().owner(); // ! unconsumed
     wrap(open()); // ! unconsumed`,
  ));

test("a value may have nothing to finish until it is started", () =>
  withKeys(
    { onlyAfter: ["start"] },
    `export function idle() { const it = open(); if (flag) return; it.start(); it.close(); } open().owner();
     export function started() { const it = open(); it.start(); if (flag) return; it.close(); } // ! unconsumed`,
  ));

test.each([
  [{}, "// ! unconsumed"],
  [{ mayLiveOn: true, onlyWorkThrows: true }, ""],
])("an option can be as lenient as a preset: %j", (keys, mark) => {
  withKeys(
    keys,
    `const lasting = open(); lasting.start(); ${mark}
     export function logs() { const it = open(); try { it.start(); it.close(); } catch {} } ${mark}`,
  );
});
