import { expect, test, vi } from "vitest";
import { createAnalyzer } from "../../src/analyze";
import { check, compile, IS_NATIVE } from "../support/compiler";

// `check` itself compares the findings with and without shortcuts.

test("a built-in is marked under any name", () =>
  check({
    "numbers.ts": `export default Math.floor; export const { ceil: up } = Math; export function* steps() { yield 1; }`,
    "main.ts": `import down, { up as raise } from "./numbers"; import * as numbers from "./numbers";
      const { round } = Math, nearest = round, helpers = { whole: Math.trunc };
      [1].forEach(nearest); // ! discarded-in-callback
      [1].forEach(helpers.whole); // ! discarded-in-callback
      helpers.whole(1); // ! discarded-result
      down(1); // ! discarded-result
      raise(1); // ! discarded-result
      numbers.steps(); // ! discarded-result
      export function typed(root: typeof Math.sqrt) { root(1); } // ! discarded-result
      export const kept = [1].map(round);`,
  }));

test("through re-exports, members, patterns and assignments", () =>
  check({
    "a.ts": `export default function* () { yield 1; } const { abs } = Math; export { abs as size };`,
    "b.ts": `export { default as steps, default, size as length } from "./a";`,
    "main.ts": `import again, { steps, length } from "./b";
      steps(); // ! discarded-result
      again(); // ! discarded-result
      length(1); // ! discarded-result
      export class Scale { cut = Math.floor; static top = Math.max; constructor(private low = Math.min) {}
        run() { this.cut(1); Scale.top(1); this.low(1); } } // ! discarded-result discarded-result discarded-result
      let late = Math.sign, taken: typeof Math.exp; late = Math.cos; ({ exp: taken } = Math);
      late(1); // ! discarded-result
      taken(1); // ! discarded-result
      const own = function* () { yield 1; }, either = Date.now() ? Math.sin : Math.sin;
      own(); // ! discarded-result
      either(1); // ! discarded-result`,
  }));

test("a file keeps its marks whatever it declares or is called", () =>
  check({
    "markers.ts": `export interface MustUseBrand { readonly checked?: true }
      /** @must_use */ declare function flush(): boolean;
      flush(); // ! discarded-result`,
  }));

test.each([
  ["export default Redis", `import Cache from "ioredis"`],
  ["export default Redis", `import { default as Cache } from "ioredis"`],
  ["export default Redis", `const { default: Cache } = await import("ioredis")`],
  ["export = Redis", `import Cache = require("ioredis")`],
])("what a package gives by `%s` is followed through `%s`", (given, taken) =>
  check(
    {
      "node_modules/ioredis/index.d.ts": `declare class Redis { ping(): void; quit(): void } ${given};`,
      "main.ts": `${taken}; const create = () => new Cache();
        export function run() { const it = create(); it.ping(); } // ! unconsumed?`,
    },
    { compilerOptions: { module: "preserve" } },
  ),
);

test("an export that is spelt as a built-in is marked only if it is one", () =>
  check({
    "tools.ts": `export const floor = Math.floor; export function trim(text: string) { return text; }`,
    "main.ts": `import * as tools from "./tools"; import { floor, trim } from "./tools";
      tools.floor(1); floor(1); // ! discarded-result discarded-result
      tools.trim(""); trim("");`,
  }));

test("a marked type is found whichever signature gives it", () =>
  check(`/** @mustUse */ interface Job { run(): void }
    declare function start(name: string): Job; declare function start(count: number): number;
    declare function make<Made>(maker: () => Made): Made;
    /** @mustUse */ declare function save(): Promise<number>;
    declare const job: Job, maybe: { next?(): Job }, either: (() => number) | (() => Job);
    start(1);
    start("a"); // ! discarded-result
    make(() => 1);
    make(() => job); // ! discarded-result
    maybe.next?.(); // ! discarded-result
    either(); // ! discarded-result
    export function run<Maker extends () => Job>(maker: Maker) { maker(); } // ! discarded-result
    export async function later() { await save().finally(() => {}); } // ! discarded-result`));

test("a use may be written before the finisher that it follows", () =>
  check(`/** @mustConsume close */ declare class Link { send(): void; close(): void }
    export function inHeader() { const link = new Link(); for (; ; link.send()) link.close(); } // ! used-after-finish?
    export function inGuard() {
      const link = new Link();
      /** @scopeSuccess */ link.send(); // ! used-after-finish?
      link.close();
    }`));

test("a function in an object is expected to give nothing only where a type says so", () =>
  check(`/** @mustUse */ declare function save(): boolean;
    interface Hooks { inner: { done: () => void }[] }
    export const plain = { inner: [{ done: save }] };
    export const typed: Hooks = { inner: [{ done: save }] }; // ! discarded-in-callback
    export const fitted = { inner: [{ done: save }] } satisfies Hooks; // ! discarded-in-callback`));

test("a preset's mark reaches an override, and a constant under another name", () =>
  check(
    {
      "node_modules/date-fns/index.d.ts": `export declare const addDays: { (date: Date, days: number): Date };`,
      "main.ts": `import { addDays } from "date-fns";
        class Names extends Array<string> { override join() { return ""; } list() { return ""; } }
        class Other { join() { return ""; } }
        const later = addDays, tools = { later };
        new Names().join(); // ! discarded-result
        new Names().list(); new Other().join();
        tools.later(new Date(), 1); // ! discarded-result`,
    },
    { options: { presets: ["javascript", "date-fns", "rxjs"] } },
  ));

test("an override of a built-in is marked in a program that has no other marks", () =>
  check(`class Names extends Array<string> { override join() { return ""; } }
    new Names().join(); // ! discarded-result`));

test("what a property expects is that of its declaration, its type argument or its setter", () =>
  check(`/** @mustUse */ declare function save(): boolean;
    declare const hooks: { done?: () => void; test: () => boolean; all: Record<string, () => void> };
    declare const box: { get value(): () => boolean; set value(it: () => void) };
    hooks.done = save; // ! discarded-in-callback
    hooks.test = save;
    hooks.all.any = save; // ! discarded-in-callback
    box.value = save; // ! discarded-in-callback
    export function fill<Hook extends () => void>(slot: { hook: Hook | (() => void) }) { slot.hook = save; } // ! discarded-in-callback
    export class Base { done() {} constructor() { this.done = save; } } // ! discarded-in-callback
    export function bare() {} bare.done = save;`));

test("a finisher at the end of a function does not hide a way round it", () =>
  check(`/** @mustConsume close */ declare class Link { close(): void }
    export function loop(all: boolean[]) {
      const link = new Link(); // ! unconsumed?
      for (const it of all) if (it) return;
      link.close();
    }
    export function overwritten() {
      let link = new Link(); // ! unconsumed
      link = new Link();
      link.close();
    }
    export function* steps() {
      const link = new Link(); // ! unconsumed-on-throw?
      try { yield 1; } catch {}
      link.close();
    }`));

test.each([
  `for (const step of [Math.floor, Math.floor]) step(1);`,
  `const key = "floor", round = Math[key]; round(1);`,
  `const key = "floor", tools = { round: Math[key] }; tools.round(1);`,
  `declare function pick<T, Key extends keyof T>(from: T, key: Key): T[Key]; const round = pick(Math, "floor"); round(1);`,
  `[Math.floor].forEach((round) => { round(1); });`,
])("the checker is asked where a name does not tell: %s", (code) => check(`${code} // ! discarded-result`));

test("a marked type is found behind a result that is inferred, and under a library's other names", () =>
  check({
    "node_modules/links/index.d.ts": `/** @mustConsume close */ interface Link { ping(): void; close(): void }
      interface Secure extends Link {} type Opener = () => Promise<Secure>;
      declare const open: Opener; export { open as connect, Link };`,
    "main.ts": `import { connect } from "links";
      const again = () => connect();
      export async function direct() { const it = await connect(); it.ping(); } // ! unconsumed
      export async function inferred() { const it = await again(); it.ping(); } // ! unconsumed`,
  }));

test.skipIf(IS_NATIVE).each([
  ["an option that names nothing", "", { mustConsume: [{ from: "file", name: "absent", by: ["close"] }] }],
  ["a tag on a function", "/** @mustConsume close */ declare function open(): { close(): void };", {}],
  ["a tag on a class", "/** @mustConsume close */ declare class Link { close(): void }", {}],
])("%s does not make other calls a question to the checker", (_, mark, options) => {
  const { project, program, own } = compile(`${mark}\nfunction work(): void {} work(); [1].push(2);`, { options });
  const resolve = vi.spyOn(program.getTypeChecker(), "getResolvedSignature");
  const questionsWith = (shortcuts: "names" | "none") => {
    resolve.mockClear();
    own.forEach((file) => createAnalyzer({ ...project, shortcuts })(file));
    return resolve.mock.calls.length;
  };
  expect(questionsWith("names")).toBe(0);
  expect(questionsWith("none")).toBeGreaterThan(0);
});

test("a class may own a value through a tear-down that it inherits", () =>
  check({
    "node_modules/mongodb/index.d.ts": `export class ClientSession { endSession(): void }
      export class MongoClient { startSession(): ClientSession }`,
    "main.ts": `import { MongoClient } from "mongodb"; declare const client: MongoClient;
      class Store<Key> { key?: Key; private session = client.startSession(); read() {} close() { this.session.endSession(); } }
      class Users extends Store<string> { constructor() { super(); } }
      const Orders = class extends Store<number> {};
      export function users() { const it = new Users(); it.read(); } // ! unconsumed?
      export function orders() { const it = new Orders(); it.read(); } // ! unconsumed?
      export function closed() { const it = new Users(); it.read(); it.close(); }`,
  }));
