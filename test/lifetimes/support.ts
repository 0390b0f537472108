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
