import { expect, test } from "vitest";
import { check, findingsOf } from "../support/compiler";

const LINK = `/** @mustConsume close */ declare class Link { id: number; send(): void; ask(): Promise<1>; close(): void }
  declare function dial(): Promise<Link>; declare function keep<T>(it: T): void; declare function work(): Promise<void>;
  declare const flag: boolean, names: string[];\n`;

/** Each line is the body of a function. Those of `open` draw an inferred report, and those of `fine` none. */
function bodies(open: string, fine: string, prelude = "", rule = "unconsumed?") {
  const functions = (list: string, mark: string) =>
    list
      .split("\n")
      .map((body, index) => `export async function f${mark.length}_${index}() { ${body.trim()} } ${mark}`)
      .join("\n");
  return check(`${LINK}${prelude}\n${functions(open, `// ! ${rule}`)}\n${functions(fine, "")}`, {
    compilerOptions: { lib: ["esnext", "dom"] },
  });
}

test("logging and asserting borrow", () =>
  bodies(
    `const link = new Link(); console.log(link);
     const link = new Link(); console.info({ link }); return JSON.stringify([link]);
     const link = new Link(); must(link); link.send();
     fresh().send();`,
    `const link = new Link(); console.log(link); link.close();
     const link = new Link(); keep(link); link.send();`,
    `function must(it: unknown): asserts it { if (!it) throw new Error(); }
     function fresh() { const link = new Link(); console.log(link); return link; }`,
  ));

test("a path that passes no guess is still an error", () =>
  bodies(
    `const link = new Link(); if (flag) return; console.log(link); link.close();
     const link = new Link(); if (flag) return; const held = { link }; held.link.close();`,
    `const link = new Link(); const held = { link }; held.link.close();`,
    "",
    "unconsumed",
  ));

test("a call that a finisher follows only borrowed the value", () =>
  bodies(
    `const link = new Link(); keep({ link }); if (flag) return; link.close();
     const link = new Link(); deep(link); if (flag) return; if (link) link.close();`,
    `const link = new Link(); if (flag) { keep(link); return; } link.close();
     for (const _ of names) { const link = new Link(); if (flag) { keep(link); continue; } link.close(); }
     const link = new Link(); keep(link); if (flag) link.close();
     const link = new Link(); try { keep(link); } catch { link.close(); }
     const link = new Link(); all.add(link); if (flag) return; link.close();
     const link = new Link(); if (offer(link)) return; link.close();
     const link = new Link(), stream = wrap(link); if (flag) return stream; link.close();
     let link = new Link(); keep(link); link = new Link(); link.close();`,
    `const deep = (link: Link) => keep({ link }); declare const all: Set<Link>;
     declare function offer<T>(it: T): boolean; declare function wrap<T>(it: T): { destroy(): void };`,
  ));

test("the caller chooses whether its callback keeps the value", () =>
  check(`${LINK}export function lends(use: (link: Link) => void, { keeps = false } = {}) { const link = new Link(); use(link); if (!keeps) link.close(); }
    export function forgets(keeps: boolean) { const link = new Link(); link.send(); if (!keeps) link.close(); } // ! unconsumed`));

test("a body shows what becomes of a value in a literal", () =>
  bodies(
    `use({ link: new Link(), name: "" });
     const options = { link: new Link() }; use({ ...options, name: "" });
     same(new Link()).send();
     const [first] = [new Link(), 1] as const; first.send();`,
    `shut({ inner: { link: new Link() } });
     keep({ link: new Link() });
     same(new Link()).close();
     return box(new Link());
     box(new Link()).link.close();
     const link = new Link(), both = { a: link, b: link }; both.a.close();
     const held = { link: new Link(), end() { this.link.close(); } }; held.end();
     const { end } = withEnd(new Link()); end();`,
    `function use({ link }: { link: Link; name: string }) { link.send(); } const same = <T,>(it: T) => it, box = (link: Link) => ({ link });
     function shut(options: { inner: { link: Link } }) { const { inner } = options; inner.link.close(); }
     const withEnd = (link: Link) => ({ link, end: () => link.close() });`,
  ));

test("a constructor borrows, keeps or lets out", () =>
  bodies(
    `new Reads(new Link()).read();
     const link = new Link(); new Shows(link).link.send();
     const link = new Link(), owner = new Owns(link); owner.read();`,
    `const link = new Link(); new Reads(link).read(); link.close();
     new Shows(new Link()).link.close();
     const owner = new Owns(new Link()); owner.read(); owner.stop();
     const link = new Link(); new Owns(link).read(); link.close();
     return new Owns(new Link());
     new Registers(new Link());`,
    `class Reads { constructor(private link: Link) {} read() { this.link.send(); } } class Shows { constructor(public link: Link) {} }
     class Owns { #link; constructor(link: Link) { this.#link = link; } read() { this.#link.send(); } stop() { this.#link.close(); } }
     class Registers { constructor(private link: Link) { keep(this); } stop() { this.link.close(); } }`,
  ));

test("a leak inside an owner is reported where the owner is made", () => {
  const source = `${LINK}class Owns { constructor(private link: Link) {} [Symbol.dispose]() { this.link.close(); } }
    export function f() { const link = new Link(); const owner = new Owns(link); void owner; }`;
  expect(findingsOf(source).map(({ start, end }) => source.slice(start, end))).toEqual(["new Owns(link)"]);
});

test("local collections", () =>
  bodies(
    `const all: Link[] = []; for (const _ of names) all.push(new Link()); return all.map((it) => it.id);
     const all = new Map<string, Link>(); all.set("a", new Link()); all.get("a")?.send();
     const all = [new Link()]; if (flag) return; all.forEach((it) => it.close());
     const all = await Promise.all(names.map(() => dial())); for (const it of all) it.send();
     const [one, other] = await Promise.all([dial(), dial()]); one.close(); other.send();`,
    `const all: Link[] = []; for (const _ of names) all.push(new Link()); for (let i = 0; i < names.length; i++) all[i].close();
     const all = new Map<string, Link>(); all.set("a", new Link()); for (const [, it] of all) it.close();
     const all = new Set<Link>(); all.add(new Link()); [...all].forEach((it) => it.close());
     const all: Link[] = []; keep(all); all.push(new Link());
     const all: Link[] = [], shut = () => all.map((it) => it.close()); all.push(new Link()); shut();
     const all = [new Link()]; if (all.length === 0) return; while (all.length) all.pop()?.close();
     const all: Link[] = []; all.push(new Link()); return all;
     const all = await Promise.all(names.map(() => dial())); await Promise.all(all.map((it) => it.close()));`,
  ));

test("a helper passes on a new value in an object, a tuple or an owner", () =>
  bodies(
    `const { link } = inObject(); link.send();
     inTuple()[0].send();
     const owner = await Owner.open(); owner.read();
     new Opens().read();
     scratch().path;`,
    `const made = inObject(); made.link.close();
     const [link, error] = mayFail(); if (error) return; link?.close();
     withEnd().end();
     withShared().link.send();
     (await Owner.open()).close();
     const opens = new Opens(); if (opens.isClosed) return; opens.close();
     new Opens().link.close();
     using held = scratch(); scratch().remove();`,
    `function inObject() { const link = new Link(); return { link, name: "" }; } const inTuple = () => [new Link(), 1] as const;
     function mayFail(): [Link | undefined, Error?] { return flag ? [undefined, new Error()] : [new Link()]; }
     function withEnd() { const link = new Link(); return { link, end: () => link.close() }; }
     const shared = new Link(), withShared = () => ({ link: shared });
     class Owner { constructor(private link: Link) {} static async open() { return new Owner(await dial()); } read() { this.link.send(); } close() { this.link.close(); } }
     class Opens { readonly link = new Link(); isClosed = false; read() { this.link.send(); } close() { this.link.close(); } }
     function scratch() { const remove = () => {}; return { path: "", remove, [Symbol.dispose]: remove }; }`,
  ));

test("a method that returns its own object, and a part that can finish it", () =>
  check(`/** @mustConsume close */ class Scan { where(): Scan { return this; } close() {} size = { rows: 0 }; handle = { done: () => this.close() }; }
    export function narrowed() { let scan = new Scan(); scan = scan.where(); scan.close(); }
    export function handed() { return new Scan().handle; }
    export function looked() { return new Scan().where().size; } // ! unconsumed`));

test("a loop that finishes its element on one path owes that on all", () =>
  bodies(
    `for (const link of take()) { if (flag) continue; link.close(); }
     take().forEach((link) => { if (flag) link.close(); });`,
    `for (const link of take()) link.send();
     for (const link of take()) if (link.id > 1) link.close();
     for (const link of held) if (flag) link.close();
     for (const link of getAll()) if (flag) link.close();`,
    `declare function take(): Link[]; declare function getAll(): Link[]; declare const held: Link[];`,
  ));

test("a callback that has no parameter for the value drops it", () =>
  bodies(
    `accept(() => log());`,
    `accept((link) => link.close()); accept((...all) => keep(all));`,
    `/** @consumes link */ type Taker = (link: Link) => void; declare function accept(take: Taker): void;`,
  ));

test("a call throws only if it can", () => {
  const prelude = `const slug = (text: string) => text.trim().toLowerCase(), parsed = (text: string): unknown => JSON.parse(text);
    async function quiet() { console.log(); try { await work(); } catch { log(); } } const wrapped = async () => slug("") + (await quiet());
    async function late() { try { return work(); } catch { log(); } }`;
  bodies(
    `const link = new Link(); try { parsed(""); link.close(); } catch {}`,
    `const link = new Link(); try { slug(""); await wrapped(); link.close(); } catch {}`,
    prelude,
    "unconsumed",
  );
  bodies(
    `const link = new Link(); await late(); link.close();
     const link = new Link(); await Promise.all([quiet(), work()]); link.close();`,
    `const link = new Link(); await Promise.all([quiet(), wrapped()]); await work().then(() => 1, () => 2); link.close();`,
    prelude,
    "unconsumed-on-throw?",
  );
});

test("a finisher is its declaration, and a name its whole words", () =>
  check(`/** @mustConsume close */ declare function open(): number; declare function close(fd: number): void; declare const menu: { close(at: number): void };
    /** @mustConsume end */ declare class Cursor { scroll(): boolean; rolledBack(): boolean; end(): void }
    menu.close(open()); // ! unconsumed?
    const shut = close; shut(open());
    export function moves() { const it = new Cursor(); if (it.scroll()) return; it.end(); } // ! unconsumed
    export function asks() { const it = new Cursor(); if (it.rolledBack()) return; it.end(); }`));

test("a warning never takes the place of an error", () =>
  check(`class Folder { [Symbol.dispose]() {} } /** @mustUse */ const marked = () => new Folder(), plain = () => new Folder();
    /** @mayDiscard */ class InMemory extends Folder {} new InMemory();
    marked(); // ! discarded-result
    plain(); // ! unconsumed?`));

test("a late use through an alias, and a value that is opened again", () =>
  check(`/** @mustConsume close */ declare class Line { /** @mustConsume close */ redial(): void; say(): void; close(): void }
    export function alias() { const line = new Line(), same = line; same.close(); line.say(); } // ! used-after-finish?
    export function again() { const line = new Line(); line.close(); line.redial(); line.say(); line.close(); }`));

test("code outside any function has paths too", () =>
  check(`${LINK}{ const link = new Link(); link.send(); } // ! unconsumed
    { const link = new Link(); link.close(); }
    export namespace Inner { const link = new Link(); link.send(); } // ! unconsumed`));

test("the variable of a plain `for` outlives a turn", () =>
  check(`${LINK}export function kept() { for (const link = new Link(); ; ) if (names.pop()) return link.close(); }
    export function lost() { for (const link = new Link(); names.pop(); ) link.send(); } // ! unconsumed`));

test("a member that does what the dispose method does", () =>
  check(`declare const logger: { info(text: string): void };
    class Shares { #end() {} wipe() { this.#end(); } read() { logger.info(""); this.#end(); } [Symbol.dispose]() { this.#end(); } }
    class Aliases { wipe() {} [Symbol.dispose] = this.wipe; }
    const scratch = () => ({ write() { logger.info("written"); }, [Symbol.dispose]() { logger.info("removed"); } });
    export function wipes() { const one = new Shares(), other = new Aliases(); one.wipe(); other.wipe(); }
    export function reads() { const it = new Shares(); it.read(); } // ! unconsumed?
    export function writes() { const it = scratch(); it.write(); } // ! unconsumed?`));
