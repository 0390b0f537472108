import { test } from "vitest";
import { check } from "../support/compiler";

const POOL = `interface Client { query(): Promise<void>; release(): void } declare class Pool { lease(): Client; end(): void }
  declare const pool: Pool; declare function work(): Promise<void>; declare function give(it: unknown): Promise<void>;\n`;
const LEASE = { from: "file", name: "Pool.lease", by: ["release"], byParent: ["end"] };
const checkPool = (source: string, ...entries: object[]) =>
  check(POOL + source, { options: { mustConsume: [LEASE, ...entries] } });

test("what a class gives out of the pool that it keeps is owed by a caller that finishes it", () =>
  checkPool(`class Manager { private pool = new Pool(); async lease() { return this.pool.lease(); } shut() { this.pool.end(); } }
    export async function a(manager: Manager) { const client = await manager.lease(); await give({ client }); client.release(); } // ! unconsumed-on-throw?
    export async function b(manager: Manager, early: boolean) { const client = await manager.lease(); if (early) return; client.release(); } // ! unconsumed?
    export async function fine(manager: Manager) { const client = await manager.lease(); try { await client.query(); } finally { manager.shut(); } }
    export class Fine { private client?: Client; async open(manager: Manager) { this.client = await manager.lease(); } close() {} }`));

test("a call has taken the value only if the code after it can tell", () =>
  checkPool(`declare function ask(it: unknown): Promise<boolean>; declare function offer(it: unknown): "taken" | "refused";
    declare function adopt(it: unknown): void;
    export async function a() { const client = pool.lease(); const found = await ask({ client }); client.release(); return found; } // ! unconsumed-on-throw?
    export function c(keeps: boolean) { const client = pool.lease(); adopt({ client }); if (keeps) return; client.release(); } // ! unconsumed?
    export function told(how: { keeps: boolean }) { const client = pool.lease(); adopt({ client, how }); if (how.keeps) return; client.release(); }
    declare const logger: { info(it: unknown): void };
    export function logged(keeps: boolean) { const client = pool.lease(); logger.info({ client, keeps }); if (keeps) return; client.release(); } // ! unconsumed?
    export async function asked() { const client = pool.lease(); if (await ask({ client })) return; client.release(); }
    export function offered() { const client = pool.lease(); const answer = offer({ client }); if (answer === "taken") return; client.release(); }
    export function kept(keeps: boolean) { const client = pool.lease(); if (keeps) adopt({ client }); if (keeps) return; client.release(); }`));

test("a parent that is finished afterwards was only lent with what it gave", () =>
  checkPool(
    `declare function openPool(): Pool;
    export async function a() { const own = openPool(); const client = own.lease(); await give({ client }); own.end(); } // ! unconsumed-on-throw?
    export async function fine() { const own = openPool(); const client = own.lease(); await give({ client }); }
    export async function either(keeps: boolean) { const own = openPool(); const client = own.lease(); if (keeps) { await give({ client }); return; } own.end(); }`,
    { from: "file", name: "openPool", by: ["end"] },
  ));

test("a cast hides the value only if it hides its finisher, and none follows", () =>
  checkPool(`export async function a() { const client = pool.lease() as Client & { id: 1 }; await work(); client.release(); } // ! unconsumed-on-throw?
    export async function b() { const client = pool.lease(); await give(client as unknown); client.release(); } // ! unconsumed-on-throw?
    export async function given() { const client = pool.lease(); await give(client as unknown); }
    export function renamed() { (pool.lease() as unknown as { free(): void }).free(); }`));

test("a subclass may do more with a value than the method that it replaces", () =>
  checkPool(`export class Base { protected take(_: { client: Client }) {} private look(_: { client: Client }) {}
      a() { const client = pool.lease(); this.look({ client }); } // ! unconsumed?
      async b() { const client = pool.lease(); this.take({ client }); await work(); client.release(); } // ! unconsumed-on-throw?
      fine() { const client = pool.lease(); this.take({ client }); } }`));

test("nothing was opened for an empty list", () =>
  checkPool(`export function a(names: string[], others: string[]) { const all = names.map(() => pool.lease()); if (!others.length) return; for (const it of all) it.release(); } // ! unconsumed?
    export function mapped(names: string[]) { const all = names.map(() => pool.lease()); if (!names.length) return; for (const it of all) it.release(); }
    export function pushed(names: string[]) { const all: Client[] = []; for (const _ of names) all.push(pool.lease()); if (names.length === 0) return; for (const it of all) it.release(); }`));

test("closing the object that keeps the pool finishes what it gave", () =>
  checkPool(`class Manager { private pool = new Pool(); lease() { return this.pool.lease(); } close() { this.pool.end(); } }
    export async function a(manager: Manager, other: Manager) { try { const client = manager.lease(); await work(); client.release(); } finally { other.close(); } } // ! unconsumed-on-throw?
    export async function fine(manager: Manager) { try { const client = manager.lease(); await work(); client.release(); } finally { manager.close(); } }`));

test("a stack that the function cleans up has taken the value", () =>
  checkPool(`declare class Scope { track(it: unknown): void; save(it: unknown): Promise<void>; close(): void }
    export async function a(scope: Scope) { try { const client = pool.lease(); await scope.save(client); client.release(); } finally { scope.close(); } } // ! unconsumed-on-throw?
    export async function fine(scope: Scope) { try { const client = pool.lease(); scope.track(client); await work(); client.release(); } finally { scope.close(); } }`));
