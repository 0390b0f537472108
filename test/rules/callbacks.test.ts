import { test } from "vitest";
import { check } from "../support/compiler";

test("discarded-in-callback", () =>
  check({
    "main.tsx": `import { scopeExit } from "loose-ends/markers";
    /** @mustUse */ declare function save(item?: number): boolean;
    /** @mustUse */ declare class Request { header(name?: string): this }
    declare function later(callback: () => void): void;
    declare function step(callback: () => void): void;
    declare function step(callback: () => boolean): void;
    declare function anything(callback: () => unknown): void;
    declare function Button(props: { onClick?: () => void }): null;
    declare const request: Request, flag: boolean;

    [1].forEach((item) => save(item)); // ! discarded-in-callback
    [1].forEach(async (item) => flag && save(item)); // ! discarded-in-callback
    [1].forEach(function (item) { return save(item); }); // ! discarded-in-callback
    [1].forEach(save); // ! discarded-in-callback
    later(() => new Request()); // ! discarded-in-callback
    export const handler: () => void = save; // ! discarded-in-callback
    export const table: { save(): void } = { save }; // ! discarded-in-callback
    export const list: (() => void)[] = [flag ? save : log]; // ! discarded-in-callback
    export const make = (): (() => void) => save; // ! discarded-in-callback
    export const object: { run(): void } = { run() { return save(); } }; // ! discarded-in-callback
    export const button = <Button onClick={save} />; // ! discarded-in-callback
    export const other = <Button onClick={() => save()} />; // ! discarded-in-callback
    export function guarded() {
      scopeExit(() => save()); // ! discarded-in-callback
      later(() => void save());
    }

    step(() => save()); step(save); anything(save);
    later(() => request.header()); later(request.header);
    export const all = [1].map(save);`,
  }));

test("lost-mark", () =>
  check(
    `/** @mustUse */ class Query {} /** @mustUse */ declare function count(): number;
    export function hidden(): object { return new Query(); } // ! lost-mark
    export function held(query: Query): object { return query; } // ! lost-mark
    export const wrapped = async () => count(); // ! lost-mark
    export function visible() { return new Query(); }
    /** @mustUse */ export function tagged() { return count(); }
    /** @mayDiscard */ export function optedOut() { return count(); }
    export const typed: { /** @mustUse */ get(): number } = { get() { return count(); } };
    export function used() { return count() + 1; }
    export function builtIn(text: string) { return text.trim(); }
    export const anonymous = [1].map(() => count());`,
    { options: { rules: { "lost-mark": "error" } } },
  ));

test("a function type may be a generic interface, inherited, optional or a type parameter", () =>
  check(`
    /** @mustUse */ declare class Ticket { id: number }
    interface Makes<Result> { (): Result }
    interface Named<Result> extends Makes<Result> { label?: string }
    interface Box<Value> { value: Value }
    declare function later(callback: Named<void>): void;
    declare function store(box: Box<void>, keep: Named<Ticket>): void;
    declare const issue: Named<Ticket>, box: Box<void>;

    later(issue); // ! discarded-in-callback
    export const handler: Makes<void> | undefined = issue; // ! discarded-in-callback
    export function pass<Given extends Makes<Ticket> | undefined>(given: Given, maybe?: Makes<Ticket>) {
      if (given) later(given); // ! discarded-in-callback
      if (maybe) later(maybe); // ! discarded-in-callback
    }
    export const kept: Makes<Ticket> = issue;
    store(box, issue);`));

test("finally waits for a promise", () =>
  check(`/** @mustUse */ declare function flush(): Promise<void>; /** @mustUse */ declare function save(): boolean; declare const job: Promise<1>;
    export const waited = [job.finally(() => flush()), job.finally(flush), job.finally(async () => { return flush(); })];
    export const lost = job.finally(save); // ! discarded-in-callback
    [1].forEach(() => flush()); // ! discarded-in-callback`));

test("a generator that is passed by name never runs", () =>
  check(`function* visit(item: number) { yield item; }
    [1].forEach(visit); // ! discarded-in-callback?
    export const kept = [1].map(visit);`));

test("a value is a function by whatever gives its type a call signature", () =>
  check(`/** @mustUse */ interface Job { run(): void }
    interface Start { (): Job } interface Named extends Start { label: string } interface Later<T> extends Named { at: T }
    declare class Merged {} interface Merged extends Start {}
    declare const later: Later<number>, merged: Merged, both: Start & { label: string }, maybe: Start | undefined;
    declare const copied: Partial<Named>, job: Job;
    declare function on(listener?: () => void): void; declare function keep(value: unknown): void;
    declare function all(listeners: readonly [name: string, listener: () => void]): void;
    on(later); on(merged); // ! discarded-in-callback discarded-in-callback
    on(both); on(maybe); // ! discarded-in-callback discarded-in-callback
    all(["a", later]); // ! discarded-in-callback
    export function generic<Given extends Start>(given: Given) { on(given); } // ! discarded-in-callback
    export function shadowed(later: () => void) { on(later); }
    keep(copied); keep(job); keep(later);`));
