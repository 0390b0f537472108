/** Lets the code after a guard call it off. It compiles to a local flag, so it cannot be passed on or stored. */
export interface GuardHandle {
  /** The guard will not run. */
  dismiss(): void;
  /** The guard will run after all. */
  rearm(): void;
}

declare const brand: unique symbol;

/**
 * Carries the mark of `MustUse` through generics. No value has its property.
 * @mustUse
 */
export interface MustUseBrand {
  readonly [brand]?: never;
}

/**
 * A `T` that must be used. Assignable to and from `T`.
 * @mustUse
 */
export type MustUse<T> = T | (T & MustUseBrand);

function notCompiled(name: string): () => never {
  return () => {
    throw new Error(
      `loose-ends: ${name}() ran, so this file was compiled without the loose-ends plugin. ` +
        'Add { "name": "loose-ends", "transform": "loose-ends", "transformProgram": true } to "plugins" in ' +
        "tsconfig.json and build with tspc, or add the plugin for your tool: loose-ends/vite, /rollup, /rolldown, " +
        "/esbuild, /webpack, /rspack, /loader, /bun, /nest, /jest, /jest-transform or /register.",
    );
  };
}

/** Runs `guard` when the enclosing block is left, in whatever way. */
export const scopeExit: (guard: () => unknown) => GuardHandle = notCompiled("scopeExit");

/** Runs `guard` when the enclosing block is left without a throw. */
export const scopeSuccess: (guard: () => unknown) => GuardHandle = notCompiled("scopeSuccess");

/** Runs `guard` when the enclosing block is left by a throw, and hands it what was thrown. */
export const scopeFailure: (guard: (error: unknown) => unknown) => GuardHandle = notCompiled("scopeFailure");

interface ScopeMethods {
  /** Called last, however the block is left. */
  scopeExit(): unknown;
  /** Called when the block is left by a throw, or when `scopeSuccess` throws. */
  scopeFailure(error: never): unknown;
  /** Called when the block is left without a throw. */
  scopeSuccess(): unknown;
}

/** A value that is told how its block ended. It has at least one of the three methods. */
export type Scoped = Partial<ScopeMethods> &
  (Pick<ScopeMethods, "scopeExit"> | Pick<ScopeMethods, "scopeFailure"> | Pick<ScopeMethods, "scopeSuccess">);

/**
 * Calls the value's `scopeSuccess` or `scopeFailure`, and then its `scopeExit`, when the enclosing block is left.
 * Write `const tx = scoped(…)`, or `const tx = await scoped(…)` to await the value and its methods.
 */
export const scoped: <Value extends Scoped | PromiseLike<Scoped | null | undefined> | null | undefined>(
  value: Value,
) => Value = notCompiled("scoped");

/** Makes the guards of this function count a returned value as a failure when `test` holds for it. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- lets callers name the result's type
export const failsWhen: <Result>(test: (result: Result) => unknown) => void = notCompiled("failsWhen");
