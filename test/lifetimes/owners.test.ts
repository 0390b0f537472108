import { expect, test } from "vitest";
import { applyEdits } from "../support/compiler";
import { checkLifetimes, STRICT } from "./support";

const REACT = `import { Component, useCallback, useEffect, useRef } from "react"; declare function useLeave(run: () => void): void;\n`;

test("an effect", () =>
  checkLifetimes(`${REACT}export function useIt(feed: Emitter, save: () => void, store: { subscribe(run: () => void): () => void }) {
      useEffect(() => { window.addEventListener("resize", save); }); // ! outlives-owner?
      useEffect(() => { feed.on("data", () => save()); }); // ! outlives-owner?
      useEffect(() => { const id = setInterval(() => clearInterval(id), 5); }); // ! outlives-owner?
      useEffect(() => { new ResizeObserver(save).observe(document.body); }); // ! outlives-owner?
      useEffect(() => { store.subscribe(save); }); // ! outlives-owner?
    }
    export function useFine(feed: Emitter, save: () => void, store: { subscribe(run: () => void): () => void }) {
      const box = useRef<HTMLElement>();
      useEffect(() => { window.addEventListener("resize", save); return () => window.removeEventListener("resize", save); });
      useEffect(() => { feed.on("data", () => save()); return () => void feed.removeAllListeners(); });
      useEffect(() => { const id = setInterval(save, 5), stop = () => clearInterval(id); return stop; });
      useEffect(() => { box.current?.addEventListener("click", tick); window.addEventListener("blur", tick, { once: true }); });
      useEffect(() => store.subscribe(save));
    }`));

test("a ref is stopped by any clean-up of its component, or by what a custom hook is given", () =>
  checkLifetimes(`${REACT}export function Clock() {
      const left = useRef<number>(), cleared = useRef<number>(), hooked = useRef<number>();
      useEffect(() => { left.current = setInterval(tick); }); // ! outlives-owner?
      useEffect(() => { cleared.current = setInterval(tick); hooked.current = setInterval(tick); });
      useEffect(() => () => clearInterval(cleared.current));
      useLeave(useCallback(() => clearInterval(hooked.current), []));
    }
    export function App() { useEffect(() => { setInterval(tick); }); }`));

test("Vue and Svelte", () =>
  checkLifetimes(`import { defineComponent, onMounted, onUnmounted, watchEffect } from "vue"; import { onDestroy, onMount } from "svelte";
    export function useLeaks() { onMounted(() => { setInterval(tick); }); } // ! outlives-owner?
    export function useWatches() { watchEffect(() => { new WebSocket("/"); }); } // ! outlives-owner?
    export function mounts() { onMount(async () => { const id = setInterval(tick); return () => clearInterval(id); }); } // ! outlives-owner?
    export const options = defineComponent({ mounted() { window.addEventListener("resize", () => tick()); } }); // ! outlives-owner?
    export function useFine() { let id = 0; onMounted(() => { id = setInterval(tick); }); onUnmounted(() => clearInterval(id));
      watchEffect((onCleanup) => { const socket = new WebSocket("/"); onCleanup(() => socket.close()); }); }
    export function destroys() { const id = setInterval(tick); onDestroy(() => clearInterval(id)); }`));

test("a class, with its base classes, and a factory", () =>
  checkLifetimes(`${REACT}class Base { protected beat = 0; protected halt() { clearInterval(this.beat); } dispose() { this.halt(); } }
    export class Pulse extends Base { other = 0;
      start() { this.beat = setInterval(tick); }
      go() { this.other = setInterval(tick); } // ! outlives-owner?
      listen() { document.addEventListener("click", () => tick()); } } // ! outlives-owner?
    export class View extends Component { componentDidMount() { addEventListener("scroll", () => tick()); } } // ! outlives-owner?
    export class Badge extends HTMLElement { connectedCallback() { addEventListener("scroll", () => tick()); this.addEventListener("click", tick); } } // ! outlives-owner?
    export class Lasts { open() { addEventListener("scroll", () => tick()); } close() { tick(); } }
    export function create() { addEventListener("scroll", () => tick()); return { dispose() {} }; } // ! outlives-owner?
    export function createFine() { addEventListener("focus", tick); return { dispose: () => removeEventListener("focus", tick) }; }`));

test("what a released rule reports keeps its name, and is reported once", () =>
  checkLifetimes(`export class Pulse { private beat = setInterval(tick); dispose() {} } // ! unconsumed-field?`));

test("subscriptions in an Angular component", () =>
  checkLifetimes(`import { Component, inject } from "@angular/core"; import { map, of, Subject, Subscription, take, takeUntil } from "rxjs";
    class Prices { private changes = new Subject<number>(); all$ = this.changes.asObservable(); first$ = this.changes.pipe(take(1)); load() { return of(1); } }
    @Component({ selector: "a-list" }) export class List { private prices = inject(Prices); private idle = new Subject<void>(); private gone = new Subject<void>(); private all = new Subscription();
      leaks() { this.prices.all$.pipe(map(String)).subscribe(tick); } // ! outlives-owner?
      forgets() { this.prices.all$.pipe(takeUntil(this.idle)).subscribe(tick); } // ! outlives-owner?
      fine() { this.prices.first$.subscribe(tick); this.prices.load().subscribe(tick); this.prices.all$.pipe(takeUntil(this.gone)).subscribe(tick);
        this.all.add(this.prices.all$.subscribe(tick)); this.gone.subscribe(tick); }
      ngOnDestroy() { this.gone.next(); this.idle.complete(); this.all.unsubscribe(); } }
    @Component({ providers: [Prices] }) export class Provides { private prices = inject(Prices); ngOnInit() { this.prices.all$.subscribe(tick); } }
    @Component({ selector: "app-root" }) export class Main { private prices = inject(Prices); ngOnInit() { this.prices.all$.subscribe(tick); } }`));

test.each([
  [undefined, ""],
  [STRICT, "// ! outlives-owner?"],
])("deadlines and timeouts: %j", (options, minor) => {
  checkLifetimes(
    `declare const work: Promise<void>;
     void Promise.race([work, new Promise((_, fail) => setTimeout(fail, 60 * 1000))]); // ! outlives-owner?
     void Promise.race([work, new Promise((_, fail) => setTimeout(fail, 500))]); ${minor}
     const limit = (ms: number) => new Promise((_, fail) => setTimeout(fail, ms)); void Promise.race([work, limit(60_000)]); // ! outlives-owner?
     const brief = (ms = 60_000) => new Promise((_, fail) => setTimeout(fail, ms)); void Promise.race([work, brief(500)]); ${minor}
     export class Limits { run() { return Promise.race([work, this.#limit()]); } #limit(ms = 60_000) { return new Promise((_, fail) => { setTimeout(fail, ms); }); } } // ! outlives-owner?
     const pause = (ms: number) => new Promise((done) => setTimeout(done, ms)); void Promise.race([work, pause(60_000)]);
     export class Saver { id = 0; edit() { this.id = setTimeout(tick, 5000); } dispose() {} } ${minor}
     export class Hears { constructor(feed: Emitter) { feed.on("data", () => tick()); } dispose() {} } ${minor}
     let id = 0; void Promise.race([work, new Promise((_, fail) => { id = setTimeout(fail, 60_000); })]).finally(() => clearTimeout(id));
     void new Promise((done) => setTimeout(done, 60_000));`,
    options,
  );
});

test("options say the same of a project's own hooks and emitters", () =>
  checkLifetimes(
    `declare function whileShown(setUp: () => void | (() => void)): void; declare class Bus { hear(run: () => void): void; ignore(run: () => void): void }
     const bus = new Bus();
     export function leaks() { whileShown(() => { bus.hear(() => tick()); }); } // ! outlives-owner?
     export function fine() { whileShown(() => { bus.hear(tick); return () => bus.ignore(tick); }); }`,
    {
      lifetimes: [{ from: "file", name: "whileShown", setUp: 0, returnsTearDown: true }],
      mustStop: [{ from: "file", name: "Bus.hear", removedBy: ["ignore"], handler: 0 }],
    },
  ));

test("a report shows the tear-down, and suggests the missing line", () => {
  const source = `export class View { open() { addEventListener("blur", tick, true); } dispose() { tick(); } } // ! outlives-owner?`;
  const [{ related, fixes }] = checkLifetimes(source);
  expect(source.slice(related[0].start, related[0].end)).toBe("dispose");
  expect(fixes[0].certain).toBe(false);
  checkLifetimes(applyEdits(source, fixes[0].edits).replace(/\/\/ !.*/, ""));
});
