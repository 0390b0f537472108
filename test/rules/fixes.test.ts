import { expect, test } from "vitest";
import { check, findingsOf, fixed } from "../support/compiler";
import { execute, transpile } from "../support/run";

const PRELUDE = `import { scopeExit } from "loose-ends/markers";
  /** @mustUse */ declare function flush(): Promise<void>; declare function ask(): Promise<1>;
  /** @mustConsume close */ declare class Link { isOpen: boolean; send(): void; close(): void }
  declare class Tree { /** @mustUse */ parent(): Tree }\n`;
const options = { rules: { "unconsumed-on-throw": "error" } };

test.each([
  ["applied", "assign", `let text = ""; text.trim().toLowerCase();`],
  ["suggested", "assign", `let text = ""; text.charAt(0);`],
  ["suggested", "assign", `let text = ""; text.charAt(0).toUpperCase();`],
  ["suggested", "assign", `let tree = new Tree(); tree.parent();`],
  ["applied", "await", `flush();`],
  ["suggested", "await", `try { flush(); } catch {}`],
  ["suggested", "await", `for (;;) flush();`],
  ["suggested", "await", `/** @scopeFailure */ log(); flush();`],
  ["applied", "await", `scopeExit(() => log()); return ask();`],
  ["suggested", "await", `scopeExit(() => log()); try { return ask(); } catch {}`],
  ["applied", "await", `scopeExit(() => { ask(); }); log();`],
  ["suggested", "await", `try { scopeExit(() => { ask(); }); log(); } catch {}`],
  ["missing", "await", `scopeExit((): void => { ask(); }); log();`],
  ["missing", "await", `log(async (size = (flush(), 1)) => size);`],
  ["applied", "guard", `const link = new Link(); link.send(); link.close();`],
  ["missing", "guard", `const link = lent ?? new Link(); link.send(); if (!lent) link.close();`],
  ["suggested", "guard", `const link = new Link(); link.send(); if (link.isOpen) link.close();`],
  ["suggested", "guard", `const link = new Link(); link.send(); link.close(); return ask();`],
])("%s: the %s fix for %s", (expected, id, body) => {
  const findings = findingsOf(`${PRELUDE} export async function run(lent?: Link) { ${body} }`, { options });
  expect(findings).toHaveLength(1);
  const fix = findings[0].fixes.find((it) => it.id === id);
  expect(!fix ? "missing" : fix.certain ? "applied" : "suggested").toBe(expected);
});

test("the guard fix keeps the order of clean-up", async () => {
  const source = `/** @mustConsume close */ class Journal { write() { log("write"); } close() { log("close"); } }
    function append() { const journal = new Journal(); /** @scopeExit */ log("unlock"); journal.write(); journal.close(); } append();`;
  const mended = fixed(source, "guard", { options })!;
  check(mended, { options });
  expect(await execute(transpile(mended))).toBe("write close unlock");
});
