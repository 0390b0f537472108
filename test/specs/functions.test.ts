import { test } from "vitest";
import { check } from "../support/compiler";

test("every kind of function", () =>
  check(`
    /** @nodiscard */ const arrow = () => 1;
    const inline = /** @checkReturnValue */ function () { return 1; };
    type Read = () => number; declare function make(): Read;
    /** @must-use */ const made = make();
    interface Shape { /** @mustUse */ (): number; /** @mustUse */ held: Read; /** @mustUse */ typed?: () => number; plain: Read }
    declare function decorate(...given: unknown[]): void;
    class Box { /** @mustUse */ constructor() {} /** @mustUse */ get size() { return 1; } @decorate /** @mustUse */ static of() { return 1; } }
    /** @mustUse */ declare function pick(mode: "checked"): boolean;
    declare function pick(mode: "loose"): boolean;
    /** @mustUse */ declare function tag(parts: TemplateStringsArray): 1;
    export function run(shape: Shape, box: Box, /** @mustUse */ given: Read) {
      arrow(); inline(); made(); given(); // ! discarded-result discarded-result discarded-result discarded-result
      shape(); shape.held(); shape["typed"]?.(); // ! discarded-result discarded-result discarded-result
      new Box(); box.size; Box.of(); // ! discarded-result discarded-result discarded-result
      pick("checked"); tag\`\`; // ! discarded-result discarded-result
      pick("loose"); shape.plain(); make()();
    }`));

test("imports, re-exports and aliases", () =>
  check({
    "lib.ts": `declare function make(): () => number; /** @mustUse */ export const count = make(); /** @mustUse */ export default () => 1;`,
    "index.ts": `export { count as total, default } from "./lib";`,
    "main.ts": `import first, * as all from "./index"; import { total } from "./index";
      const alias = total, box = { alias }, { alias: taken } = box;
      first(); all.total(); total(); // ! discarded-result discarded-result discarded-result
      alias(); box.alias(); taken(); // ! discarded-result discarded-result discarded-result
      { const total = () => 1; total(); }`,
  }));

test("overrides inherit, and the nearest tag wins", () =>
  check(`
    interface Table { /** @mustUse */ put(): this; /** @mustUse */ get(): number; /** @mustUse */ find(a: 1): 1; find(a: 2): 2 }
    class Memory implements Table { put() { return this; } get = () => 1; find(a: 1): 1; find(a: 2): 2; find(a: number) { return a; } }
    class Deep extends Memory { override put() { return this; } }
    class Quiet extends Memory { /** @canIgnoreReturnValue */ override put() { return this; } }
    /** @mayDiscardAll */ class Silent extends Memory { override put() { return this; } }
    export function run(deep: Deep, quiet: Quiet, silent: Silent) {
      deep.put(); deep.get(); deep.find(1); // ! discarded-result discarded-result discarded-result
      deep.find(2); quiet.put(); silent.put();
    }`));

test("promises", () =>
  check(`
    /** @mustUse */ declare function read(): Promise<number>; /** @mustUse */ declare function close(): Promise<void>;
    read(); await read(); close(); // ! discarded-result discarded-result discarded-result
    await read().finally(log).finally(log); // ! discarded-result
    await Promise.all([close(), read(), read()]); // ! discarded-result
    await close(); await close().finally(log); await Promise.all([close()]); read().then(log);`));

test("marks on all of a class, namespace or file", () =>
  check({
    "whole.ts": `/** @mustUseAll pure */\n\nexport class A { a() { return 1; } }\nexport const b = (f: () => number) => { f(); return 1; };\n/** @mayDiscard */ export function c() { return 1; }`,
    "first.ts": `/** @mustUseAll */\nexport class Builder { add() { return this; } size() { return 1; } clear() {} }\nexport function d() { return 1; }`,
    "main.ts": `import { A, b, c } from "./whole"; import { Builder, d } from "./first";
      /** @mustUseAll */ namespace Space { export function e() { return 1; } }
      declare const builder: Builder;
      new A().a(); b(c); Space.e(); // ! discarded-result discarded-result discarded-result
      builder.size(); new Builder().add(); // ! discarded-result discarded-result
      c(); d(); new A(); builder.add().add(); builder.clear();`,
  }));

test("options name what the user cannot edit", () =>
  check(
    {
      "node_modules/@types/money/index.d.ts": `export class Amount {} export class Ledger { post(): number; other(): number } export function post(): number; export function zero(): Amount;`,
      "node_modules/all/index.d.ts": `export function one(): number; export function two(): number;`,
      "log.ts": `/** @mustUse */ export function note() { return 1; }`,
      "main.ts": `import { Ledger, post, zero } from "money"; import { one, two } from "all"; import { note } from "./log";
        new Ledger().post(); zero(); one(); // ! discarded-result discarded-result discarded-result
        new Map().delete(1); // ! discarded-result
        new Ledger().other(); post(); two(); note(); new Set().delete(1); "".trim();
        { class Ledger { post() { return 1; } } new Ledger().post(); }`,
    },
    {
      options: {
        mustUse: [
          { from: "package", package: "money", name: ["Amount", "Ledger.post"] },
          { from: "package", package: "all" },
          { from: "lib", name: "Map.delete" },
        ],
        mayDiscard: [
          { from: "file", path: "log.ts", name: "note" },
          { from: "package", package: "all", name: "two" },
          { from: "lib", name: "String.trim" },
        ],
      },
    },
  ));

const WIDE = `class Builder { add(): this { return this; } total() { return 0; } loose(): any { return 0; } async idle() {} }
  declare const builder: Builder, items: number[];
  builder.total(); new Builder().add(); builder.idle(); // ! discarded-result discarded-result discarded-result
  builder.add().add(); builder.loose(); await builder.idle(); await Promise.all([builder.idle()]); new Builder();
  items.push(1); items.sort(); new Set().add(1); Object.assign(items, {});
  JSON.stringify(items);`;

test('"check": "project"', () => check(WIDE, { options: { check: "project" } }));
test('"check": "everything"', () => check(`${WIDE} // ! discarded-result`, { options: { check: "everything" } }));

test("JavaScript is checked under checkJs, with nothing inferred", () => {
  const source = `/** @mustUse */ export function count() { return 1; }\ncount();`;
  check({ "main.js": source }, { compilerOptions: { allowJs: true, noEmit: true }, options: { inferred: "off" } });
  check(
    { "main.js": `${source} // ! discarded-result` },
    { compilerOptions: { allowJs: true, checkJs: true, noEmit: true } },
  );
});
