import { expect, test } from "vitest";
import { check, findingsOf } from "../support/compiler";

const FLAG = "declare const flag: boolean; declare function work(): Promise<void>;\n";
const LINK = `${FLAG}/** @mustConsume close */ declare class Link { connect(): Promise<void>; isOpen(): boolean; ask(): Promise<1>; send(): void; close(): void }\n`;

test("finished by a call, by a function beside it, or on the receiver", () =>
  check(`${FLAG}/** @mustConsume */ type Unlock = () => void; declare function lock(): Unlock; declare function later(run: () => void): void;
    /** @mustConsume closeFile */ declare function openFile(): number; declare function closeFile(fd: number): void; declare function size(fd: number): number;
    declare class Pool { /** @mustConsume put */ take(): Date; put(it: Date): void }
    declare class Printer { /** @mustConsume endPage */ beginPage(): void; endPage(): void }
    const openLog = () => openFile();
    export function a() { const unlock = lock(); if (flag) unlock(); } // ! unconsumed
    export function b() { const fd = openFile(); return size(fd); } // ! unconsumed
    export function c() { size(openLog()); } // ! unconsumed?
    export function d(pool: Pool) { pool.take().getTime(); } // ! unconsumed
    export function e(printer: Printer) { printer.beginPage(); if (flag) return; printer.endPage(); } // ! unconsumed
    export function f() { const printer = new Printer(); printer.beginPage(); } // ! unconsumed
    export class Report { printer = new Printer();
      half() { this.printer.beginPage(); if (flag) return; this.printer.endPage(); } // ! unconsumed
      whole() { this.printer.beginPage(); if (flag) return this.end(); this.printer.endPage(); } end() { this.printer.endPage(); } }
    export function fine(pool: Pool, printer: Printer) { lock()(); later(lock()); closeFile(openLog()); pool.put(pool.take()); printer.beginPage(); }
    /** @mustConsume shut */ export declare function odd(): number; // ! bad-tag`));

test("an obligation follows the value into callbacks", () =>
  check(`${LINK}declare function dial(): Promise<Link>;
    /** @consumes link */ type Taker = (error: Error | null, link: Link) => void; declare function accept(take: Taker): void; declare function borrow(use: (link: Link) => void): void;
    void dial().then((link) => link.send()); // ! unconsumed?
    accept((_, link) => link.send()); // ! unconsumed?
    void dial().then((link) => link.close()); void dial().then((link) => link); borrow((link) => link.send());
    accept((error, link) => { if (error) return; link.close(); }); accept((error, link) => { if (error === null) link.close(); });`));

test("by default, only a wait that can fail throws past the clean-up", () =>
  check(`${LINK}declare function sleep(): Promise<void>; async function quietly() { try { await work(); } catch { log(); } }
    export async function a() { const link = new Link(); await work(); link.close(); } // ! unconsumed-on-throw?
    export function* b() { const link = new Link(); yield 1; link.close(); } // ! unconsumed-on-throw?
    export async function fine() { const link = new Link(); await link.connect(); link.send(); await sleep(); await quietly();
      await work().catch(log); await new Promise((resolve) => log(resolve)); link.close(); }`));

test("what is inferred of an obligation is not reported in tests", () => {
  const source = `${LINK}export async function a() { const link = new Link(); await work(); link.close(); } new Link();`;
  const files = { "a.test.ts": source, "__tests__/b.ts": source, "contest/c.ts": source };
  expect(findingsOf(files).map(({ fileName, rule }) => `${fileName.at(-4)} ${rule}`)).toEqual([
    "t unconsumed",
    "b unconsumed",
    "c unconsumed-on-throw",
    "c unconsumed",
  ]);
});

const DISPOSABLES = {
  "node_modules/lib/index.d.ts": `export class Handle { id: number; parent(): Handle; [Symbol.dispose](): void } export function open(): Handle; export function getShared(): Handle;`,
  "main.ts": `import { getShared, Handle, open } from "lib";
    class Folder { path = ""; remove() {} [Symbol.dispose]() { this.remove(); } }
    class Child { constructor(all: Child[]) { all.push(this); } [Symbol.dispose]() {} }
    const shared = new Folder(), current = () => shared, create = () => new Folder();
    export function a() { return new Folder().path; } // ! unconsumed?
    export function b() { const folder = create(); return folder.path; } // ! unconsumed?
    export function c() { return open().id + new Handle().id; } PACKAGES
    export function fine() { using held = create(); create().remove(); new Child([]); return [current().path, getShared().parent().id, [1].values().next()]; }`,
};

test.each([
  [undefined, ""],
  [["disposable"], "// ! unconsumed? unconsumed?"],
])("disposable classes are owed where they are made (presets: %j)", (presets, marks) => {
  check(
    { ...DISPOSABLES, "main.ts": DISPOSABLES["main.ts"].replace("PACKAGES", marks) },
    { options: presets ? { presets } : {} },
  );
});

test("unconsumed-field", () =>
  check(`${LINK}declare function keep<T>(it: T): void;
    export class Forgets {
      private a = new Link(); // ! unconsumed-field?
      #b?: Link;
      open() { const link = new Link(); link.send(); this.#b = link; this.a.send(); } // ! unconsumed-field?
      [Symbol.dispose]() { this.#b = undefined; }
    }
    const hangUp = (link: Link) => link.close();
    export class Fine {
      private a = new Link(); private b = new Link(); private c = new Link(); private d = new Link(); shown = new Link();
      get link() { return this.c; } stop() { const it = this.a; it.close(); hangUp(this.b); keep(this.d); }
    }
    export class Lasts { private a = new Link(); ping() { this.a.send(); } }`));

test("used-after-finish", () =>
  check(`${LINK}const hangUp = (link: Link) => { log(); link.close(); }, maybe = (link: Link) => { if (flag) link.close(); };
    /** @mustConsume commit rollback */ declare class Tx { commit(): Promise<void>; rollback(): Promise<void> }
    export function a() { const link = new Link(); hangUp(link); if (flag) link.send(); } // ! used-after-finish?
    export function b(link: Link) { if (flag) link.close(); else link.close(); link.close(); } // ! used-after-finish?
    export function c() { const link = new Link(); maybe(link); link.send(); link.close(); if (link.isOpen()) link.close(); }
    export function d() { let link = new Link(); link.close(); link = new Link(); link.close(); }
    export async function e() { const tx = new Tx(); try { await tx.commit(); } catch { await tx.rollback(); } }
    export async function f() { const tx = new Tx(), done = tx.commit(); try { await done; } catch { await tx.rollback(); } }
    export function g() { const link = new Link(); log(link); link.send(); }`));

test("finished-too-early", () =>
  check(`${LINK}declare function load(options: { link: Link } | Link | number): Promise<1>; declare function hold(): Disposable & { read(): Promise<1> };
    export async function a() { const link = new Link(); try { return load(link); } finally { link.close(); } } // ! finished-too-early?
    export function b() { const link = new Link(); try { return link.ask().then(log); } finally { link.close(); } } // ! finished-too-early?
    export async function c() { using held = hold(); return held.read(); } // ! finished-too-early?
    export async function d() { const link = new Link(); try { return load(await link.ask()); } finally { link.close(); } }
    export async function e() { const link = new Link(); try { return work(); } finally { link.close(); } }`));

test("a list of presets is the whole list, and naming one makes its certain entries errors", () => {
  const source = `import { Client, Pool } from "pg"; export async function f(pool: Pool) { await pool.connect(); await new Client().connect(); }`;
  const severities = (options: object) =>
    findingsOf(source, { options })
      .map(({ severity }) => severity)
      .join();
  expect(
    [
      {},
      { presets: ["javascript"] },
      { presets: ["pg"] },
      { inferred: "off" },
      { presets: ["pg"], inferred: "off" },
    ].map(severities),
  ).toEqual(["warning,warning", "", "error,warning", "", "error"]);
});

test("a tag in a package comes before the package's preset", () =>
  check({
    "node_modules/pg/package.json": `{ "name": "pg" }`,
    "node_modules/pg/index.d.ts": `export declare class Pool { /** @mustConsume giveBack */ connect(): Promise<{ giveBack(): void; release(): void }> }`,
    "main.ts": `import type { Pool } from "pg";
      export async function tagged(pool: Pool) { (await pool.connect()).giveBack(); }
      export async function usual(pool: Pool) { const client = await pool.connect(); client.release(); } // ! unconsumed`,
  }));

test("a finisher that is named but not called", () =>
  check(`${LINK}export async function a() { const link = new Link(); await link.close; } // ! unconsumed?
    export function b() { const link = new Link(); log(link.close.bind(link)); }`));
