import { check, type Sources } from "../support/compiler";

/** The frameworks are known by their imports, so a few lines of types stand for each. Their real types are in test/presets. */
const FRAMEWORKS = `declare module "react" {
    export function useEffect(setUp: () => void | (() => void), on?: unknown[]): void;
    export function useRef<T>(first?: T): { current: T | undefined };
    export function useCallback<T>(it: T, on: unknown[]): T;
    export class Component {}
  }
  declare module "vue" {
    export function onMounted(run: () => void): void;
    export function onUnmounted(run: () => void): void;
    export function watchEffect(run: (onCleanup: (run: () => void) => void) => void): void;
    export function defineComponent<T>(options: T): T;
  }
  declare module "svelte" { export function onMount(run: () => unknown): void; export function onDestroy(run: () => void): void; }
  declare module "@angular/core" {
    export function Component(settings: object): ClassDecorator;
    export function inject<T>(token: new () => T): T;
  }
  interface Emitter { on(name: string, run: () => void): this; off(name: string, run: () => void): this; removeAllListeners(): this }
  declare function tick(): void;`;

export function lifetimeSetUp(options: object = {}) {
  return { options, compilerOptions: { lib: ["esnext", "dom"], experimentalDecorators: true } };
}

export const withFrameworks = (source: string): Sources => ({ "frameworks.d.ts": FRAMEWORKS, "main.ts": source });
export const STRICT = { presets: ["javascript", "auto", "strict"] };

export function checkLifetimes(source: string, options?: object) {
  return check(withFrameworks(source), lifetimeSetUp(options));
}

/** A library with each kind of tag, and code that uses it. */
export const TAGGED = `/** @runsAtSetUp setUp */ export function whileShown(setUp: () => void | (() => void)): void { setUp(); }
  /** @runsAtTearDown run */ export const whenGone = (run: () => void): void => { void run; };
  /** @runsAtSetUp enter @runsAtTearDown leave */ export function during(enter: () => void, leave: () => void): void { void [enter, leave]; }
  export class Bus { all = new Set<() => void>();
    /** @mustStop ignore */ hear(topic: string, run: () => void) { this.all.add(run); }
    ignore(topic: string, run: () => void) { this.all.delete(run); } }
  /** @mustStop cancel - it asks the server */ export function poll(url: string): { url: string; cancel(): void } { return { url, cancel() {} }; }
  /** @mustStop */ export function spin(speed: number): () => void { return () => void speed; }
  /** @mustStop unplan */ export function plan(run: () => void): number { return run.length; }
  export function unplan(id: number): void { void id; }
  export class Widget { /** @runsAtTearDown */ detach(): void {} }`;

export const USES_TAGGED = `import { Bus, during, plan, poll, spin, unplan, whenGone, whileShown, Widget } from "./library";
  export function leaks(bus: Bus, run: () => void) {
    whileShown(() => { bus.hear("a", run); }); // ! outlives-owner?
    whileShown(() => { poll("/"); }); // ! outlives-owner?
    whileShown(() => { spin(1); }); // ! outlives-owner?
    whileShown(() => { plan(run); }); // ! outlives-owner?
  }
  export function forgets() { const job = poll("/"); whenGone(() => {}); void job.url; } // ! outlives-owner?
  export function fine(bus: Bus, run: () => void) {
    whileShown(() => { bus.hear("a", run); return () => bus.ignore("a", run); });
    whileShown(() => { const job = poll("/"), id = plan(run); return () => { job.cancel(); unplan(id); }; });
    whileShown(() => spin(1));
  }
  export function pairs() { let id = 0; during(() => { id = setInterval(() => {}); }, () => clearInterval(id)); }
  export class Leaks extends Widget { id = setInterval(() => {}); } // ! outlives-owner?
  export class Fine extends Widget { id = setInterval(() => {}); detach() { clearInterval(this.id); } }
  export class Own { id = setInterval(() => {}); /** @runsAtTearDown */ leave() {} } // ! outlives-owner?
  export class Plain { id = setInterval(() => {}); /** @teardown */ leave() {} }`;
