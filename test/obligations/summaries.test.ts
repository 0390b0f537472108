import { test } from "vitest";
import { check } from "../support/compiler";

const CLIENT = `/** @mustConsume release */ export interface Client { id: number; query(): void; release(): void }
  export declare function checkOut(): Client; export declare function inspect(client: Client): void;`;
const IMPORT = `import { checkOut, inspect, type Client } from "./client";`;

test("a helper that may finish its argument, at any depth and in any file", () =>
  check({
    "client.ts": CLIENT,
    "helpers.ts": `${IMPORT}
      export function safeRelease(client?: Client) { try { client?.release(); } catch { log(); } }
      export const viaArrow = (_: number, client: Client) => { const same = client; safeRelease(same); };
      export const typed: (client: Client) => void = (it) => it.release();
      export function overloaded(client: Client): void; export function overloaded(name: string): void;
      export function overloaded(it: Client | string) { if (typeof it !== "string") it.release(); }
      export class Keeper { #all: Client[] = []; keep(client: Client) { this.#all.push(client); } look({ id }: Client) { log(id); } }
      export function lend(client: Client, work: (client: Client) => void) { work(client); }
      export function ping(client: Client, turns = 1) { inspect(client); if (turns) pong(client); }
      function pong(client: Client) { ping(client, 0); }
      declare function traced<T>(work: T): T; export const wrapped: (client: Client) => void = traced(safeRelease);`,
    "main.ts": `${IMPORT} import * as helpers from "./helpers";
      helpers.safeRelease(checkOut()); helpers.viaArrow(1, checkOut()); helpers.typed(checkOut()); helpers.overloaded(checkOut());
      new helpers.Keeper().keep(checkOut()); helpers.lend(checkOut(), (it) => it.release()); helpers.lend(checkOut(), helpers.safeRelease);
      helpers.wrapped(checkOut());
      helpers.ping(checkOut()); // ! unconsumed
      helpers.lend(checkOut(), (it) => it.query()); // ! unconsumed
      new helpers.Keeper().look(checkOut()); // ! unconsumed
      export function early(stop: boolean) { const client = checkOut(); if (stop) return; helpers.safeRelease(client); } // ! unconsumed`,
  }));

test("a method of the value that finishes it", () =>
  check(`/** @mustConsume close */ class Link { close() {} send() { log(this); } hangUp() { this.#stop(); } #stop() { this.close(); } }
    new Link().hangUp();
    new Link().send(); // ! unconsumed`));

test("a function that returns what it keeps, or was lent, starts no obligation", () =>
  check({
    "client.ts": CLIENT,
    "sources.ts": `${IMPORT} let shared: Client | undefined; const byName = new Map<string, Client>(), idle: Client[] = [];
      export function current() { return shared; } export const once = () => (shared ??= checkOut());
      export function named(name: string) { let it = byName.get(name); if (!it) byName.set(name, (it = checkOut())); return it; }
      export function remembered() { const it = checkOut(); idle.push(it); return it; }
      export async function through() { return current() ?? checkOut(); } export function same(it: Client): Client { return it; }
      export class Holder { constructor(private it: Client) {} get() { return Promise.resolve(this.it); } }
      export function fresh() { const it = checkOut(); it.query(); return it; }
      export function retried(n: number): Client { try { return checkOut(); } catch { return retried(n - 1); } }
      export function made(): Client { return { id: 1, query() {}, release() {} }; } export const taken = () => idle.pop() ?? fresh();`,
    "main.ts": `import * as from from "./sources"; import type { Client } from "./client"; declare const lent: Client;
      from.current(); from.once(); from.named("a"); from.remembered(); await from.through(); from.same(lent); await new from.Holder(lent).get();
      from.fresh(); // ! unconsumed
      from.retried(1); // ! unconsumed
      from.made(); // ! unconsumed
      from.taken(); // ! unconsumed`,
  }));

test("calling the value is a loan, iterating may finish it, and a void caller drops it", () =>
  check(`/** @mustConsume commit */ interface Tx { (table: string): void; commit(): void } declare function begin(): Tx;
    /** @mustConsume close Symbol.asyncIterator */ interface Listing extends AsyncIterable<string> { close(): void } declare function list(): Listing;
    export function calls() { const tx = begin(); tx("users"); } // ! unconsumed?
    [1].forEach(() => begin()); // ! unconsumed?
    export const all = [[1].map(() => begin()), Array.fromAsync(list())];`));
