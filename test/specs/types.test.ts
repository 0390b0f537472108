import { test } from "vitest";
import { check } from "../support/compiler";

const PRELUDE = `/** @mustUse */ class Job { id = 1; run() {} self(): this { return this; } copy(): Job { return this; } }
  declare function get<T>(): T;`;

test("a type mark is seen through wrappers", () =>
  check(`${PRELUDE}
    class Retry extends Job { constructor() { super(); } } interface Planned extends Job {}
    /** @mustUse */ interface Marker { id: number } class Implements implements Marker { id = 1 }
    /** @mayDiscard */ class Running extends Job {}
    new Retry(); get<Planned>(); new Implements(); // ! discarded-result discarded-result discarded-result
    get<Job | undefined>(); get<Job & { extra: 1 }>(); // ! discarded-result discarded-result
    get<Promise<readonly Job[]>>(); get<[1, Job]>(); get<Readonly<Job>>(); // ! discarded-result discarded-result discarded-result
    export function generic<T extends Job>(make: () => T, pending: Promise<T>) {
      make(); // ! discarded-result
      return async () => { await pending; }; // ! discarded-result
    }
    get<Running>(); get<Running[]>(); get<typeof Job>(); get<{ job: Job }>(); get<() => Job>(); get<Map<1, Job>>(); get<any>();`));

test("aliases and enums", () =>
  check(`declare function get<T>(): T;
    interface Ok { ok: true } interface Err { ok: false }
    /** @mustUse */ type Result = Ok | Err; /** @mustUse */ type Code = number; /** @mustUse */ enum Status { Done, Failed }
    /** @mustUse */ type Task = Promise<number>; type Renamed = Code;
    declare function sync(): Renamed | undefined; declare function later(): Promise<Code[]>; declare function task(): Task;
    get<Result>(); get<Result | null>(); get<Status>(); get<Status.Done>(); // ! discarded-result discarded-result discarded-result discarded-result
    sync(); await later(); task(); // ! discarded-result discarded-result discarded-result
    get<Ok>(); get<number>(); await task();`));

test("recursive types end", () =>
  check(`${PRELUDE}
    type Tree = Tree[] | Promise<Tree[]> | Job; type Empty = Empty[] | 1; type Growing<T> = T | Growing<[T, T]>[];
    get<Tree>(); get<Tree[]>(); // ! discarded-result discarded-result
    interface Endless<T> { then(next: (value: Endless<T[]>) => void): void }
    get<Endless<1>>(); get<Empty>(); get<Growing<1>>();`));

test("calls that only hand back what is held", () =>
  check(`${PRELUDE}
    declare function dispatch<A>(action: A): A; declare function within<T>(work: () => T): T;
    declare const job: Job, jobs: Job[], pending: Promise<Job>, box: { job: Job };
    dispatch(new Job()); Object.freeze(jobs); Object.assign(job, {}); jobs.sort(); jobs.pop(); jobs.splice(0);
    job.self().self(); box.job.self(); jobs[0].self(); pending.catch(log).finally(log);
    within(() => job); new Job().self(); job.copy().self(); // ! discarded-result discarded-result discarded-result
    get<Promise<Job>>().catch(log); // ! discarded-result`));

test("data properties", () =>
  check(`interface Reply { data?: string; /** @mustUse */ error: Error | null } interface Typed extends Reply { error: TypeError | null }
    declare function load(): Promise<Reply>; declare function typed(): Typed; declare const reply: Reply, key: "data";
    await load(); typed(); // ! discarded-result discarded-result
    export const { data } = await load(); // ! discarded-result
    export let late: unknown;
    ({ data: late } = typed()); // ! discarded-result
    export const { error: _ } = await load(), { ...all } = typed(), { data: held } = reply, { [key]: computed } = typed();
    typed().data;`));

test("MustUse marks one position", () =>
  check(`import type { MustUse } from "loose-ends/markers";
    interface Result<T> { unwrap(): T }
    declare function read(): Result<MustUse<number>>; declare function maybe(): MustUse<null>;
    declare function pair(): [string, MustUse<Error | null>]; declare function reply(): { data: 1; error: MustUse<string> };
    read().unwrap(); maybe(); reply(); // ! discarded-result discarded-result discarded-result
    export const [text] = pair(), { data } = reply(); // ! discarded-result discarded-result
    export const [, error] = pair();
    read();
    declare function idle(): Promise<MustUse<void>>; await idle();
    export const plain: number = read().unwrap() + 1, marked: MustUse<number | null> = null;
    export const both = <T>(value: T): T => { const inner: MustUse<T> = value; return inner; };`));

test("an object that has a marked class as a member is not marked", () =>
  check(
    {
      "store.ts": `/** @mustUse */ export class Query {} export class Cursor {} export declare function connect(): Promise<typeof import("./store")>;
        export namespace inner { /** @mustUse */ export enum Status { Ok } }`,
      "main.ts": `import { connect, inner, Query } from "./store"; declare function load(): typeof inner; declare function bundle(): { Query: typeof Query };
        await connect(); load(); bundle(); export const { Cursor } = await connect();
        new Query(); // ! discarded-result`,
    },
    { options: { mustUse: [{ from: "file", name: "Cursor" }] } },
  ));

test("a pattern leaves out what is marked, at any depth", () =>
  check(`import type { MustUse } from "loose-ends/markers";
    interface Reply { data?: 1; /** @mustUse */ error: Error | null } /** @mustUse */ type Verdict = { ok: true } | { ok: false };
    type Attempt<T> = readonly [value: T, error: MustUse<unknown>];
    declare function load(): Promise<Reply>; declare function wrap(): { reply: Reply }; declare function parse(): [number, Verdict];
    declare function attempt(): Promise<Attempt<1>>; /** @mayDiscard */ declare function peek(): [number, Verdict];
    export const [{ data: a }] = await Promise.all([load()]); // ! discarded-result?
    export const { reply: { data: b } } = wrap(); // ! discarded-result?
    export const [c] = parse(); // ! discarded-result?
    export const [d] = await attempt(); // ! discarded-result
    let e; [{ data: e }] = await Promise.all([load()]); // ! discarded-result?
    export const [{ data: f, error: g }] = await Promise.all([load()]), { reply } = wrap(), [h, _] = parse(), [, ...i] = parse(), [, j] = await attempt(), [k] = peek();`));
