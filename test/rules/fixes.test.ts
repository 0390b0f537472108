import { expect, test } from "vitest";
import { check, findingsOf, fixed } from "../support/compiler";
import { execute, transpile } from "../support/run";

const PRELUDE = `import { scopeExit, scopeFailure } from "loose-ends/markers";
  /** @mustUse */ declare function flush(): Promise<void>; declare function ask(): Promise<1>;
  /** @mustConsume close */ declare class Link { isOpen: boolean; send(): void; close(): void }
  /** @mustConsume commit */ declare class Batch { add(): void; commit(): void }
  /** @mustConsume close */ declare class Pool { run(): void; close(force?: boolean): Promise<void> }
  declare let ambient: string; let outer = ""; declare const page: { href: string }; declare function lock(): Disposable;
  declare class Tree { /** @mustUse */ parent(): Tree }\n`;
const options = { transform: "loose-ends", rules: { "unconsumed-on-throw": "error" } };

test.each([
  ["applied", "assign", `let text = ""; text.trim().toLowerCase(); log(text);`],
  ["applied", "assign", `log((text: string) => { for (const it of "ab") text.concat(it); return text; });`],
  ["suggested", "assign", `let text = ""; text.trim();`],
  ["suggested", "assign", `let text = ""; text.charAt(0); log(text);`],
  ["suggested", "assign", `let text = ""; text.charAt(0).toUpperCase(); log(text);`],
  ["suggested", "assign", `let tree = new Tree(); tree.parent(); log(tree);`],
  ["suggested", "assign", `let text = ""; try { text.trim(); } catch {} log(text);`],
  ["suggested", "assign", `try { log((text: string) => { text.trim(); return text; }); } catch {}`],
  ["suggested", "assign", `let text = ""; text.normalize("NFC"); log(text);`],
  ["suggested", "assign", `page.href.toLowerCase(); log(page.href);`],
  ["suggested", "assign", `ambient.trim(); log(ambient);`],
  ["suggested", "assign", `outer.trim(); log(outer);`],
  ["suggested", "await", `flush();`],
  ["suggested", "await", `flush(); log();`],
  ["applied", "await", `scopeFailure(() => log()); return ask();`],
  ["suggested", "await", `scopeFailure(() => log()); try { return ask(); } catch {}`],
  ["suggested", "await", `using _held = lock(); scopeFailure(() => log()); return ask();`],
  ["suggested", "await", `scopeExit(() => log()); scopeFailure(() => log()); return ask();`],
  ["suggested", "await", `scopeExit(() => { ask(); }); log();`],
  ["missing", "await", `scopeExit((): void => { ask(); }); log();`],
  ["missing", "await", `log(async (size = (flush(), 1)) => size);`],
  ["applied", "guard", `const link = new Link(); link.send(); link.close();`],
  ["applied", "guard", `const pool = new Pool(); pool.run(); await pool.close();`],
  ["suggested", "guard", `const pool = new Pool(); pool.run(); void pool.close();`],
  ["suggested", "guard", `const pool = new Pool(); pool.run(); await pool.close(true);`],
  ["suggested", "guard", `const batch = new Batch(); batch.add(); batch.commit();`],
  ["missing", "guard", `const link = lent ?? new Link(); link.send(); if (!lent) link.close();`],
  ["suggested", "guard", `const link = new Link(); link.send(); if (link.isOpen) link.close();`],
  ["suggested", "guard", `const link = new Link(); link.send(); link.close(); return ask();`],
])("%s: the %s fix for %s", (expected, id, body) => {
  const findings = findingsOf(`${PRELUDE} export async function run(lent?: Link) { ${body} }`, { options });
  expect(findings).toHaveLength(1);
  const fix = findings[0].fixes.find((it) => it.id === id);
  expect(!fix ? "missing" : fix.certain ? "applied" : "suggested").toBe(expected);
});

test("a test may call a method to see that it changes nothing, so its result is not assigned back", () => {
  const source = `let list = [1]; list.concat(2); log(list);`;
  const findings = findingsOf({ "main.ts": source, "main.test.ts": source });
  expect(findings.map(({ fixes }) => fixes[0].certain)).toEqual([true, false]);
});

test.each([
  [true, "// A note.|// @mayDiscard|function next() { return 1; }"],
  [true, "log(); /* @mayDiscard */ function next() { return 1; }"],
  [false, "function last() { return 1; } // @mayDiscard|function next() { return 1; }"],
  [false, "// @mayDiscard|// function old() {}|function next() { return 1; }"],
  [false, "/** @deprecated */|// @mayDiscard|function next() { return 1; }"],
])("a comment is made a doc comment unasked (%s): %s", (certain, source) => {
  const fixes = findingsOf(source.replaceAll("|", "\n")).flatMap((it) => it.fixes);
  expect(fixes.filter(({ id }) => id === "spelling")).toMatchObject([{ certain }]);
});

test("the guard fix awaits only the promises that are returned after the value is opened", () => {
  const source = `${PRELUDE} export async function run(isEarly: boolean) {
    if (isEarly) return ask(); const link = new Link(); link.send(); link.close(); return ask(); }`;
  expect(fixed(source, "guard", { options })).toMatch(/isEarly\) return ask\(\);.*return await ask\(\); }$/);
});

test("the guard fix keeps the order of clean-up", async () => {
  const source = `/** @mustConsume close */ class Journal { write() { log("write"); } close() { log("close"); } }
    function append() { const journal = new Journal(); /** @scopeExit */ log("unlock"); journal.write(); journal.close(); } append();`;
  const mended = fixed(source, "guard", { options })!;
  check(mended, { options });
  expect(await execute(transpile(mended))).toBe("write close unlock");
});

test.each([
  ["OPEN; // eslint-disable-line|USE;|END;", "OPEN; // eslint-disable-line|GUARD|USE;"],
  ["OPEN /* a */ // b|USE|END", "OPEN /* a */ // b|GUARD|USE"],
  ["OPEN // eslint-disable-next-line|USE|END", "OPEN; GUARD // eslint-disable-next-line|USE"],
  ["OPEN; USE; // NOSONAR|log();|END;", "OPEN; GUARD USE; // NOSONAR|log();"],
  ["OPEN;|// c8 ignore next|USE;|END;", "OPEN;|GUARD|// c8 ignore next|USE;"],
  ["OPEN;|USE;|END; // NOSONAR", "OPEN;|FLAG|FLAGGED|USE;|CLEAR|END; // NOSONAR"],
  ["OPEN;|USE; // a|// c8 ignore next|END;", "OPEN;|FLAG|FLAGGED|USE; // a|CLEAR|// c8 ignore next|END;"],
  ["OPEN|USE // c8 ignore next|END", "OPEN|FLAG|FLAGGED|USE; CLEAR // c8 ignore next|END"],
])("the guard fix leaves each comment with its line: %s", (before, after) => {
  const words: Record<string, string> = {
    OPEN: "const link = new Link()",
    USE: "link.send()",
    END: "link.close()",
    GUARD: "/** @scopeExit */ { link.close(); }",
    FLAG: "let linkIsOpen = true;",
    FLAGGED: "/** @scopeExit */ { if (linkIsOpen) link.close(); }",
    CLEAR: "linkIsOpen = false;",
  };
  const sourceOf = (body: string) =>
    `${PRELUDE}export function run() {|${body}|}`
      .replace(/[A-Z]{3,}/g, (it) => words[it] ?? it)
      .replaceAll("|", "\n  ");
  expect(fixed(sourceOf(before), "guard", { options })).toBe(sourceOf(after));
  check(sourceOf(after), { options });
});
