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
