import { test } from "vitest";
import { check } from "../support/compiler";

const LINK = `/** @mustConsume close */ declare class Link { send(): void; close(): void }\n`;

test("a field that is replaced while it may be open", () =>
  check(`${LINK}export class Moves { private link?: Link; private isUp = false;
      move() { this.link = new Link(); } // ! unconsumed-field?
      closesFirst() { this.link?.close(); this.link = new Link(); } swaps() { const old = this.link; this.link = new Link(); old?.close(); }
      lazily() { this.link ??= new Link(); } once() { if (this.isUp) return; this.link = new Link(); } connect() { this.link = new Link(); }
      dispose() { this.link?.close(); } }
    export class Pairs { private link?: Link; show() { this.link = new Link(); } hide() { this.link?.close(); } dispose() { this.hide(); } }`));

test("a private collection, a consumed parameter and a class's own finisher", () =>
  check(`${LINK}export class Empties { #all = new Map<string, Link>(); add() { this.#all.set("", new Link()); } dispose() { this.#all.clear(); } } // ! unconsumed-field?
    export class Closes { #all: Link[] = []; add() { this.#all.push(new Link()); } dispose() { for (const it of this.#all.splice(0)) it.close(); } }
    export class Forgets { /** @consumes link */ constructor(private link: Link) {} dispose() { this.link.send(); } } // ! unconsumed-field?
    export class Remembers { /** @consumes link */ constructor(private link: Link) {} dispose() { this.link.close(); } }
    /** @mustConsume hangUp */ export class Call { private link = new Link(); hangUp() {} } // ! unconsumed-field?`));

test("an override that skips a tear-down which does real work", () =>
  check(`${LINK}class Base { protected link = new Link(); protected shut() { this.link.close(); } dispose() { this.shut(); } }
    class Idle { count = 0; dispose() { this.count = 0; } }
    export class Skips extends Base { override dispose() { log(); } } // ! unconsumed-field?
    export class Calls extends Base { override dispose() { log(); super.dispose(); } }
    export class Repeats extends Base { override dispose() { this.shut(); } }
    export class Meant extends Base { override dispose() {} }
    export class Free extends Idle { override dispose() { log(); } }`));

test("what is begun on a field is followed through the object's methods, and not by their words", () =>
  check(`declare class Printer { /** @mustConsume end */ begin(): void; end(): void }
    const make = () => new Printer();
    export function made() { const printer = make(); printer.begin(); } // ! unconsumed?
    export class Job { printer = new Printer();
      deep(stops: boolean) { this.printer.begin(); if (stops) return this.finish(); this.printer.end(); }
      named(stops: boolean) { this.printer.begin(); if (stops) return this.note(); this.printer.end(); } // ! unconsumed
      finish() { this.flush(); } flush() { this.printer.end(); } note() { log("printer"); } }`));

test("a tear-down that is only inherited", () =>
  check(`${LINK}class Base { dispose() { this.ending(); } protected ending() {} } class Plain {}
    class Sweeps { dispose() { for (const it of Object.values(this)) it.close(); } }
    export class Forgets extends Base { private link = new Link(); send() { this.link.send(); } } // ! unconsumed-field?
    export class Hooks extends Base { private link = new Link(); protected override ending() { this.link.close(); } }
    export class Swept extends Sweeps { private link = new Link(); send() { this.link.send(); } }
    export class Lasts extends Plain { private link = new Link(); send() { this.link.send(); } }`));

test("a private dictionary", () =>
  check(`${LINK}type Links = Record<string, Link>;
    export class Empties { #all: Links = {}; add(key: string) { this.#all[key] ??= new Link(); } dispose() { this.#all = {}; } } // ! unconsumed-field?
    export class ByValue { #all: Links = {}; add(key: string) { this.#all[key] = new Link(); } dispose() { Object.values(this.#all).forEach((it) => it.close()); } }
    export class ByKey { #all: Links = {}; add(key: string) { this.#all[key] = new Link(); } dispose() { for (const key in this.#all) this.#all[key]?.close(); } }`));

test("a private field that one method both fills and finishes is followed like a local", () =>
  check(`${LINK}declare function dial(): Promise<Link>;
    export class Skips { #link?: Link; async run(isDry: boolean) { this.#link = await dial(); if (isDry) return; this.#link.close(); } } // ! unconsumed?
    export class Guards { #link?: Link; async run() { this.#link = await dial(); try { this.#send(); } finally { this.#link?.close(); this.#link = undefined; } } #send() { this.#link?.send(); } }
    export class Later { #link?: Link; async run(isDry: boolean) { this.#link = await dial(); if (isDry) return; this.#link.close(); } cancel() { this.#link?.close(); } }
    export class NextRun { #link?: Link; async run(isDry: boolean) { this.#link?.close(); this.#link = await dial(); if (isDry) return; this.#link.close(); } }
    export class Twice { #link?: Link; run() { this.#link = new Link(); this.#link.close(); this.#link = new Link(); this.#link.send(); this.#link.close(); } }
    export class Shown { link?: Link; run(isDry: boolean) { this.link = new Link(); if (isDry) return; this.link.close(); } }`));
