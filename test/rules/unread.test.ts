import { test } from "vitest";
import { check } from "../support/compiler";

test("unread-result", () =>
  check(`/** @mustUse */ declare function save(): boolean; /** @mustUse */ declare function load(): Promise<1>; declare const flag: boolean;
    export async function never() { const ok = save(), one = await load(); } // ! unread-result unread-result
    export function overwritten() { let ok = save(); ok = false; return ok; } // ! unread-result
    export function last() { let ok = true; log(ok); ok = save(); } // ! unread-result
    export function eachTurn() { for (;;) { let ok = false; log(ok); ok = save(); } } // ! unread-result
    declare function fail(): never;
    export function cutOff() { let ok = save(); if (flag) log(fail()); else ok = false; return ok; } // ! unread-result
    export function deliberate() { const _ok = save(), unusedOk = save(); }
    export function onePath() { let ok = save(); if (flag) ok = save(); return ok; }
    export function nextTurn() { let ok = true; while (ok) ok = save(); }
    export function inCatch() { let ok = save(); try { ok = save(); } catch { log(ok); } return ok; }
    export function onRead(page: any) { let ok = save(); try { ok = page.head.ok; } catch {} return ok; }
    export function inGuard() { let ok = false; /** @scopeExit */ log(ok); ok = save(); }
    export function captured() { let ok = false; log(() => ok); ok = save(); }
    export function inType() { const ok = save(); return true as typeof ok; }
    export function compound() { let ok = save(); ok &&= flag; return { ok }; }
    let outer: boolean; export function stores() { outer = save(); }
    export const exported = save(); const named = save(); export { named };`));

test("an unused variable is the compiler's to report, unless a tag or an option marks its value", () =>
  check(
    `import { ok } from "neverthrow"; declare function price(): number;
    export function unused(name: string) { const initial = name.charAt(0), result = ok(1); let late; late = name.trim(); }
    export function overwritten(name: string) { let label = name.trim(); label = name; return label; } // ! unread-result
    export function last(name: string) { log(name); name = name.trim(); } // ! unread-result
    export function byOption() { const total = price(); } // ! unread-result`,
    { options: { mustUse: [{ from: "file", path: "main.ts", name: "price" }] } },
  ));

test("the rules are silent in test files", () => {
  const source = `/** @mustUse */ declare function save(): boolean;
    export function a() { const ok = save(); } // ! unread-result
    export function b() { const list = [1]; list.push(2); } // ! unread-collection
    export function c() { const list = [1]; log(list.length); list.push(2); } // ! unread-write?`;
  const unmarked = source.replace(/ \/\/ !.*/g, "");
  check({ "main.ts": source, "main.test.ts": unmarked, "__tests__/main.ts": unmarked });
});

test("unread-collection", () =>
  check(`/** @writeOnly target */ declare function fill(source: number[], target: number[]): void;
    class Report { /** @writeOnly */ add(): this { return this; } print() {} }
    class Observed extends Map<1, 1> {}
    export function a() { const seen = new Map<1, 1>(); seen.set(1, 1).set(1, 1); seen.delete(1); } // ! unread-collection
    export function b() { const list: number[] = []; list[0] = 1; [1].forEach((n) => list.push(n)); } // ! unread-collection
    export function c() { const list: number[] = []; fill([], list); } // ! unread-collection
    export function d() { const report = new Report(); report.add().add(); } // ! unread-collection
    export function copy(given: number[]) { const list = given.slice(); list.push(1); } // ! unread-collection
    export function e() { const list: number[] = []; list.push(1); fill(list, []); }
    export function f() { const report = new Report(); report.add().print(); }
    export function g() { const list = [1]; return list.pop(); }
    export function h(given: number[]) { const same = given; same.push(1); }
    export function i() { const unwritten = [1], _kept = [1]; _kept.push(1); }
    export function j(buffer: ArrayBuffer) { const view = new Uint8Array(buffer), proxy = new Proxy([1], {}), map = new Observed(); view[0] = 1; proxy.push(1); map.set(1, 1); }
    export function k(given: number[]) { let list: number[] = []; list = given; list.push(1); }
    export function l() { const seen = new Set<number>(); return [1].map((n) => seen.add(n)); }
    export const shared: number[] = []; shared.push(1);`));

test("a JSX factory is read by the JSX", () =>
  check({
    "main.tsx": `/** @jsx make */ const make = ((..._: unknown[]) => null).bind(null), Item = () => null; export const item = <Item />;`,
  }));

test("unread-write", () =>
  check(`declare const names: string[];
    export function a() { const list = [1]; const text = list.join(); list.push(2); return text; } // ! unread-write?
    export function b() { const map = new Map<1, 1>(); log([...map.keys()]); if (names) map.set(1, 1); } // ! unread-write?
    export function c() { const seen = new Set<string>(); for (const name of names) { log(seen.size); seen.add(name); } }
    export function d() { const list = [1]; log(list); list.push(2); }
    export function e() { const list = [1]; for (const n of list) if (n < 3) list.push(n + 1); }
    export function f() { const set = new Set([1]), view = set.values(); set.add(2); return view; }
    export function g() { const list = [1], size = () => list.length; list.push(2); return size; }
    export function h() { const seen = new Set<string>(); if (!seen.has("a")) { seen.add("a"); log(); } seen.clear(); }`));
