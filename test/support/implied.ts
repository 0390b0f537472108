/** A library whose bodies say more than its types, and a user whose findings must not depend on having them. */
export const LIBRARY = `/** @mustConsume close - it holds a socket */
export class Link {
  close() {}
  send() {}
  hangUp() { this.close(); }
  closeIf(isIdle: boolean) { if (isIdle) this.close(); }
  named(): Link { return this; }
  peer(): Link { return shared; }
}
export class Secure extends Link { end() { this.close(); } }
const shared = new Link();
export const kept: Link[] = [];
/** Never throws. */
export function closeQuietly(link: Link) { try { link.close(); } catch {} }
export const keep = (label: string, link?: Link) => { if (link) kept.push(link); };
export function closeAll(...links: Link[]) { for (const link of links) link.close(); }
export function closeAny(it: { close(): void }) { it.close(); }
export function stop(first: Link): void;
export function stop(second: Link, code: number): void;
export function stop(link: Link, _?: number) { link.close(); }
export function ping(link: Link) { link.send(); }
export function current() { return shared; }
export async function later() { return shared; }
/** @mustUse */
export function needed() { return shared; }
export function dial() { return new Link(); }
export class Pool { put(link: Link) { kept.push(link); } }
export function createPool() {
  function drop(link: Link) { link.close(); }
  return {
    put(link: Link) { kept.push(link); },
    drop,
  };
}
export interface Handle { free(): void }
/** @mustConsume free */
export function open(): Handle { return { free() {} }; }
export function openDefault() { return open(); }
export function dispose(handle: Handle) { handle.free(); }
export default (link: Link) => link.close();`;

export const USER = `import finish, * as db from "./library";
export function finished() {
  db.closeQuietly(db.dial()); db.keep("a", db.dial()); db.closeAll(db.dial(), db.dial()); db.closeAny(db.dial());
  db.stop(db.dial()); db.stop(db.dial(), 1); finish(db.dial());
  new db.Pool().put(db.dial());
  db.createPool().put(db.dial());
  db.createPool().drop(db.dial());
  db.dispose(db.open()); db.openDefault().free();
}
export function byMethods() {
  db.dial().hangUp(); new db.Secure().end(); db.dial().named().close();
  const link = db.dial(); link.closeIf(false); link.send();
}
export function closesPeer() { const link = db.dial(); link.peer().close(); link.send(); link.close(); }
const mine = () => db.current();
export async function borrows() { db.current(); await db.later(); mine(); db.needed().send(); }
export class Counting extends db.Pool { override put(link: db.Link) { link.send(); } }
export function faults() {
  db.dial(); // ! unconsumed
  db.ping(db.dial()); // ! unconsumed
  db.openDefault(); // ! unconsumed?
  db.needed(); // ! discarded-result
  const link = db.dial(); link.hangUp();
  link.send(); // ! used-after-finish?
}`;
