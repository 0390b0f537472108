import { describe, expect, test } from "vitest";
import { check, findingsOf, fixed } from "../support/compiler";
import { execute, transpile } from "../support/run";

const TX = `import { failsWhen, scopeExit, scopeFailure, scopeSuccess } from "loose-ends/markers";
  /** @mustConsume commit rollback - it holds locks */
  interface Tx { open: boolean; run(): boolean; named(): this; ready(): Promise<this>; commit(): void; rollback(): void }
  declare function begin(): Tx; declare function tryBegin(): Promise<Tx | undefined>; declare function lend(tx: Tx): void;
  /** @consumes tx */ declare function finish(tx: Tx): void; declare function stop(): never;
  declare const a: boolean, b: boolean, n: number, mode: "x" | "y", store: Tx[];\n`;

/** Each line is the body of a function. */
const bodies = (list: string, mark = "") =>
  list
    .trim()
    .split("\n")
    .map((body, index) => `export async function* f${mark.length}_${index}() { ${body.trim()} } ${mark}`)
    .join("\n");
const duties = (open: string, finished: string, options = {}, rule = "unconsumed") =>
  check(`${TX}${bodies(open, `// ! ${rule}`)}\n${bodies(finished)}`, { options });

test("where an obligation starts", () =>
  duties(
    `begin();
     void begin();
     await tryBegin();
     begin().run();
     lend(begin().named());
     const tx = begin(); lend(tx);
     const pending = tryBegin(); (await pending)?.run();
     class Nested implements Tx { open = true; run() { return a; } named() { return this; } async ready() { return this; } commit() {} rollback() {} } new Nested();
     /** @mustConsume unref */ const start = () => ({ unref() {} }); start();
     /** @consumes tx */ const broken = (tx: Tx) => { if (a) tx.commit(); }; log(broken);`,
    `store.at(0)?.run(); store[0].named();
     /** @mayDiscard */ const current = (): Tx => store[0]; current().run();
     /** @consumes tx */ const kept = (tx?: Tx) => { tx?.commit(); }; log(kept);`,
  ));

test("how it ends", () =>
  duties(
    `const tx = begin(); const other = tx; other.run();
     const tx = begin(); [1].forEach(() => tx.run());
     const tx = begin(); if (a) return; log(() => tx.commit());`,
    `begin().named().commit();
     return begin();
     const tx = await begin().ready(); tx.commit();
     /** @consumes tx */ type Finish = (tx: Tx) => void; const end: Finish = finish; end(begin());
     const throws = log; throws(() => { begin(); });
     yield begin();
     store.push(begin()); store[0] = begin(); log({ tx: begin() }, [begin()]);
     const tx = begin(); finish(tx);
     const tx = begin(); new Set([]).add(tx as never);
     const tx = begin(); log(tx);
     const tx = begin(), same = tx.named(); same.commit();
     const tx = begin(), same = tx; same.run(); tx.commit();
     const tx = begin(); log(() => tx.commit());
     const tx = begin(); if (a) return done(); done(); function done() { tx.commit(); }
     const { commit } = begin(); commit();
     const tx = begin(); tx[a ? "commit" : "rollback"]();
     const tx = begin(); log(tx.commit.bind(tx));
     tryBegin().then((tx) => tx?.commit());`,
  ));

test("branches, loops and jumps", () =>
  duties(
    `const tx = begin(); if (a) return; tx.commit();
     const tx = begin(); if (a) throw 1; tx.commit();
     const tx = begin(); a && tx.commit();
     const tx = begin(); if (!tx.run()) return; tx.commit();
     const tx = begin(); store[0].open ? tx.commit() : tx.run();
     const tx = begin(); store.at(0)?.named().run.call(tx.commit());
     const tx = begin(); for (const _ of store) { tx.commit(); break; }
     while (a) { const tx = begin(); if (b) continue; tx.commit(); }
     out: for (;;) { const tx = begin(); for (;;) { if (a) break out; break; } tx.commit(); }
     let tx = begin(); tx = begin(); tx.commit();
     let tx: Tx | undefined; for (const _ of store) tx = begin(); tx?.commit();
     const tx = begin(); switch (n) { case 1: tx.commit(); }
     const tx = begin(); try { tx.run(); tx.commit(); } catch { log(); }
     try { const tx = begin(); tx.run(); tx.commit(); } catch { log(); }
     const tx = begin(); try { tx.run(); tx.commit(); } catch (error) { throw error; }`,
    `const tx = begin(); if (a) tx.commit(); else tx.rollback();
     const tx = begin(); do { tx.commit(); } while (a);
     const tx = begin(); while (true) { if (tx.run()) { tx.commit(); break; } }
     const tx = begin(); switch (n) { case 1: log(); case 2: tx.commit(); break; default: tx.rollback(); }
     const tx = begin(); switch (mode) { case "x": return tx.commit(); case "y": return tx.rollback(); }
     const tx = begin(); if (mode === "x") tx.commit(); else if (mode === "y") tx.rollback();
     const tx = begin(); if (a) stop(); else tx.commit();
     const tx = begin(); try { if (a) return; tx.run(); } finally { tx.rollback(); }
     const tx = begin(); try { tx.run(); tx.commit(); } catch { tx.rollback(); }
     const tx = begin(); try { tx.commit(); } catch { log(); }
     
     let tx: Tx | undefined; try { tx = await tryBegin(); tx?.run(); } finally { tx?.rollback(); }
     const tx = await tryBegin(); if (tx == null) return; tx.commit();
     let tx; while ((tx = await tryBegin())) tx.commit();
     let tx: Tx | undefined; for (const _ of store) tx ??= begin(); if (tx) tx.commit();`,
  ));

test("related conditions", () =>
  duties(
    `const tx = begin(); if (a) tx.commit(); if (b) tx.rollback();
     const tx = begin(); let done = false; if (a) { tx.commit(); } else done = true; if (!done) tx.run();
     let tx; if (a) { tx = begin(); if (b) return; tx.commit(); }
     const tx = a ? begin() : undefined; if (store[0].run()) return; tx?.commit();`,
    `const tx = begin(); if (a) tx.commit(); if (!a) tx.rollback();
     const tx = begin(), skip = n <= 0; if (n > 0) tx.commit(); if (skip) tx.rollback();
     let done = false; const tx = begin(); try { if (a) return; tx.commit(); done = true; } finally { if (!done) tx.rollback(); }
     const tx = begin(); let failure; try { tx.run(); tx.commit(); } catch (error) { failure = error; } if (failure) tx.rollback();
     const tx = begin(); try { if (a) return; tx.commit(); } finally { if (tx.open) tx.rollback(); }
     let tx; if (a) tx = begin(); if (b) tx?.commit();
     let tx = store.at(0); const own = !tx; tx ??= begin(); if (own) tx.commit();
     const tx = begin(); if (store.length) tx.commit(); if (store.length === 0) tx.rollback();
     const tx = begin(); if (store.length === 0) tx.commit(); if (store.length > 0) tx.rollback();
     const tx = begin(); for (let i = 0; i < 3; i++) { try { tx.run(); return tx.commit(); } catch (error) { if (i === 2) { tx.rollback(); throw error; } } }
     const key = a ? n : mode, tx = begin(); switch (typeof key) { case "string": tx.commit(); break; case "number": tx.rollback(); }
     const key = a ? new Date() : [n], tx = begin(); if (key instanceof Date) tx.commit(); else if (Array.isArray(key)) tx.rollback();
     const isNil = (it: unknown): it is undefined => !it, tx = await tryBegin(); if (isNil(tx)) return; tx.commit();
     const open = (): Tx | Error => begin(), tx = open(); if (tx instanceof Error) return; tx.commit();`,
  ));

test("conditions that share something are followed exactly, or not at all", () =>
  duties(
    `const tx = begin(); if (n > 0) tx.commit(); if (store.length === 0) tx.rollback();
     const tx = begin(), state = { saved: false }; try { state.saved = true; if (a) return; tx.commit(); } finally { if (!state.saved) tx.rollback(); }
     const tx = begin(), other = store.at(0); if (!other) return tx.rollback(); if (other.open) return; tx.commit();
     if (store[n].open) return; if (store.length > 3) return; const tx = begin(); if (a) return; tx.commit();
     const tx = begin(); if (store.length > 3) log(); if (store.includes(store[0])) return; tx.commit();
     const tx = begin(); if (tx.run()) return tx.commit(); if (tx.named().run()) return; tx.rollback();`,
    `const tx = begin(), count = store.length; if (count > 0) tx.commit(); if (store.length === 0) tx.rollback();
     const tx = begin(); if (n > 0) tx.commit(); if (n === 0) tx.rollback();
     const tx = begin(); if (store.length >= 1) tx.commit(); if (store.length !== 0) return; tx.rollback();
     const tx = begin(), state = { saved: false }; try { if (a) return; tx.commit(); state.saved = true; } finally { if (!state.saved) tx.rollback(); }
     const tx = begin(); let note = ""; try { tx.run(); tx.commit(); } catch (error) { note = String(error); } if (note) tx.rollback();
     const tx = begin(), errors: unknown[] = []; try { tx.run(); tx.commit(); } catch (error) { errors.push(error); } if (errors.length) tx.rollback();
     const tx = begin(); try { tx.run(); tx.commit(); store[0].open = false; } catch {} if (store[0].open) tx.rollback();
     const tx = begin(), result = JSON.parse("") as { ok: boolean; failed: boolean }; if (result.ok) tx.commit(); if (result.failed) tx.rollback();
     const tx = await tryBegin(), isThere = tx !== null && tx !== undefined; log(); if (isThere) tx.commit();
     let tx = await tryBegin(); if (!tx) tx = await tryBegin(); const isMissing = !tx; if (isMissing) return; tx!.commit();
     const tx = begin(), isOpen = (it: Tx) => it.open; if (isOpen(tx)) tx.commit();
     const tx = begin(), { open } = store[0]; if (open) tx.commit(); if (!store[0].open) tx.rollback();
     const tx = begin(); for (const _ of [1]) { tx.commit(); break; }
     const tx = begin(); for (let i = 0; i <= n; i++) { try { tx.run(); return tx.commit(); } catch (error) { if (i === n) { tx.rollback(); throw error; } } }
     const tx = begin(); try { return await tx.ready().finally(() => tx.commit()); } catch { log(); }
     const tx = begin(), ask = async (_: Tx) => 1; try { await ask(tx).finally(() => tx.commit()); } catch { log(); }
     const tx = begin(); try { store.push(store[0]); tx.commit(); } catch { log(); }`,
  ));

test("a path that rests on a likely reading of its conditions is inferred", () =>
  duties(
    `const tx = begin(); if (!tx.open) return; if (a) return; tx.commit();
     const tx = begin(); if (n < 3) tx.commit(); if (n === 5) tx.rollback();
     if (store.length === 0) return; const tx = begin(); if (store.some(Boolean)) return; tx.commit();`,
    `const tx = begin(); if (!tx.open) return; tx.commit();`,
    {},
    "unconsumed?",
  ));

test("guards", () =>
  duties(
    `const tx = begin(); /** @scopeFailure */ tx.rollback(); tx.run();
     const tx = begin(); scopeSuccess: tx.commit(); if (a) throw 1;
     const tx = begin(); if (a) return; scopeExit(() => tx.commit()); tx.run();
     const tx = begin(); const undo = scopeExit(() => tx.rollback()); if (a) undo.dismiss();
     failsWhen((r: number) => r < 0); const tx = begin(); scopeSuccess(() => tx.commit()); return n;`,
    `const tx = begin(); scopeSuccess(() => tx.commit()); /** @scopeFailure */ tx.rollback(); if (a) return; if (b) throw 1;
     const tx = begin(); const undo = scopeExit(() => tx.rollback()); if (a) return; undo.dismiss(); tx.commit();
     const tx = begin(); const undo = scopeExit(() => tx.rollback()); undo.dismiss(); undo.rearm();
     let tx: Tx | undefined; /** @scopeExit */ tx?.rollback(); tx = begin();
     failsWhen((r: number) => r < 0); const tx = begin(); scopeFailure(() => tx.rollback()); if (a) return -1; tx.commit(); return 1;`,
  ));

test("using, thenables and the option", () =>
  check(
    {
      "node_modules/lib/index.d.ts": `export class Cursor { close(): void }`,
      "main.ts": `import { Cursor } from "lib";
      /** @mustConsume */ interface Lock extends Disposable {} declare function lock(): Lock;
      /** @mustConsume then */ interface Query extends PromiseLike<1> { where(): this } declare function query(): Query;
      export async function run() {
        using held = lock(); await query().where(); new Cursor().close();
        const forgotten = lock(); // ! unconsumed
        query().where(); // ! unconsumed
        new Cursor(); // ! unconsumed
      }`,
    },
    { options: { mustConsume: [{ from: "package", package: "lib", name: "Cursor", by: ["close"] }] } },
  ));

test("the report points at the exit", () => {
  const noted = (body: string) => {
    const source = `${TX}function f() {\n${body}\n}`;
    const [{ message, related }] = findingsOf(source);
    return [message.replace(/line \d+/, "line"), source.slice(related[0].start, related[0].end)];
  };
  expect(noted("const tx = begin(); if (a) return; tx.commit();")).toEqual([
    "'tx' must be finished, but is still open at the 'return' on line: it holds locks.",
    "return",
  ]);
  expect(noted("const tx = begin(); try { tx.run(); tx.commit(); } catch {}")[1]).toBe("catch");
  expect(noted("let tx = begin(); tx = store[0];")[1]).toBe("tx = store[0]");
  expect(noted("const tx = begin();")[1]).toBe("}");
});

describe("unconsumed-on-throw", () => {
  const options = { rules: { "unconsumed-on-throw": "error" } };

  test("calls, awaits and yields in between", () =>
    duties(
      `const tx = begin(); tx.run(); tx.commit();
       const tx = begin(); await a; tx.commit();
       const tx = begin(); /** @scopeFailure */ tx.rollback(); yield 1; tx.commit();
       try { const tx = begin(); tx.run(); tx.commit(); } finally { log(); }`,
      `const tx = begin(); if (a) tx.commit(); else tx.rollback();
       const tx = await tryBegin(); /** @scopeExit */ tx?.rollback(); yield 1;
       const tx = begin(); const undo = scopeFailure(() => tx.rollback()); tx.run(); undo.dismiss(); tx.commit();`,
      options,
      "unconsumed-on-throw",
    ));

  test.each([
    ["close", "const it = open(); step(); it.close();"],
    ["close", "const it = open(); step(); it.close(); step();"],
    ["commit rollback", "const it = open(); step(); it.commit();"],
    ["commit rollback", "const it = open(); step(); if (early) return it.rollback(); step(); it.commit();"],
  ])("the fix finishes it exactly once (%s: %s)", async (methods, body) => {
    const source = `let budget = 0, finished = 0;
      const step = () => { if (budget-- === 0) throw 1; }, end = () => { finished++; step(); };
      /** @mustConsume ${methods} */ class It { close() { end(); } commit() { end(); } rollback() { end(); } }
      const open = () => new It();
      function run(early: boolean) { ${body} }
      for (const early of [true, false]) for (let at = 0; at < 4; at++) { budget = at; finished = 0; try { run(early); } catch {} log(finished); }`;
    const mended = fixed(source, "guard", { options })!;
    check(mended, { options });
    expect(await execute(transpile(mended))).toBe("1 1 1 1 1 1 1 1");
  });
});

test("the node and pg presets", () =>
  check(
    `import { readSync } from "node:fs"; import { open, opendir } from "node:fs/promises"; import { Pool } from "pg";
    export async function run(pool: Pool, bytes: Buffer) {
      const forgotten = await open("a"); // ! unconsumed
      await forgotten.read(bytes); // ! discarded-result
      const { buffer } = await forgotten.read(); // ! discarded-result
      readSync(forgotten.fd, buffer); // ! discarded-result
      (await opendir(".")).readSync(); // ! unconsumed
      await (await pool.connect()).query("select 1"); // ! unconsumed

      await using held = await open("a");
      const file = await open("a");
      try { log((await file.read(bytes)).bytesRead); } finally { await file.close(); }
      for await (const line of (await open("a")).readLines()) log(line);
      for await (const entry of await opendir(".")) log(entry);
      const client = await pool.connect();
      try { client.on("error", log); await client.query("select 1"); } finally { client.release(); }
      await pool.query("select 1");
    }`,
    { options: { presets: ["node", "pg"] }, compilerOptions: { types: ["node"] } },
  ));
