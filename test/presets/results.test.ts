import { expect, test } from "vitest";
import { createAnalyzer } from "../../src/analyze";
import { createProject } from "../../src/hosts/program/project";
import { readSettings } from "../../src/hosts/config/read-settings";
import { PRESET_NAMES } from "../../src/presets/list";
import { check, findingsOf, ts } from "../support/compiler";
import { createFolder } from "../support/folder";

const lines = (code: string) => code.trim().split("\n");

/** Every line of `reported` is a dropped result, and no line of `silent` is. */
function preset(name: string, prelude: string, reported: string, silent: string) {
  const source = [prelude, ...lines(reported).map((line) => `${line} // ! discarded-result`), silent].join("\n");
  check(source, { options: { presets: [name] }, compilerOptions: { lib: ["esnext", "dom"] } });
}

test("javascript", () =>
  preset(
    "javascript",
    `declare const text: string, items: number[], frozen: readonly string[], set: Set<1>; declare function keep(value?: unknown): string;
     function* steps() { yield 1; } const more = async function* () {}; declare function flow<T>(f: T): T; const wrapped = flow(steps);
     const store = { *load() {} }; const { abs } = Math; let hit = 0;`,
    `text.trim();
     text?.replace(/a/g, "b");
     items.concat([1]);
     frozen.toSorted();
     items.includes(1);
     items.filter((n) => n > 4);
     frozen.map((s) => s.trim().length);
     set.union(set);
     Math.max(1, 2);
     abs(1);
     keep.bind(null);
     Object.keys(items);
     items.values().map(keep);
     String.prototype.trim.call(text);
     steps();
     more();`,
    `text.replace(/a/g, keep); text.replace(/a/, () => ""); text.match(/a/); items.map(keep); items.map((n) => keep(n)); items.find((n) => (hit = n));
     items.filter(() => hit++); items.some((n) => n > 4); items.reduce((a, b) => a + b); items.splice(0, 1); JSON.parse(text); new URL(text);
     store.load(); wrapped(); [...steps()]; ({ trim: () => "" }).trim();`,
  ));

test.runIf(ts.version >= "6")("javascript: Temporal", () =>
  preset(
    "javascript",
    `declare const day: Temporal.PlainDate;`,
    `day.add({ days: 1 });`,
    `Temporal.PlainDate.from("2020-01-01");`,
  ),
);

test("neverthrow", () =>
  preset(
    "neverthrow",
    `import { err, ok, okAsync, safeTry, type Result } from "neverthrow"; declare function parse(): Result<number, Error>;`,
    `parse();
     parse().map(log);
     okAsync(1);
     await okAsync(1);
     err("no");
     parse().mapErr((error) => new Error("", { cause: error }));
     parse().mapErr(log).andThen(parse);
     parse().orElse(() => { log(); return parse(); });`,
    `parse().map(log).mapErr(log); parse().mapErr((error) => console.warn(error)).map(log); await okAsync(1).orTee(log);
     parse().orElse(() => { log(); return ok(1); }); parse().match(log, log); parse().unwrapOr(0); parse()._unsafeUnwrap(); await okAsync(1).match(log, log);
     export const sum = safeTry(function* () { yield* parse(); return ok(1); });`,
  ));

test.each(["effect", "effect-3"])("%s", (name) =>
  preset(
    "effect",
    `import * as Effect from "${name}/Effect"; import * as Stream from "${name}/Stream"; const task = Effect.succeed(1);`,
    `Effect.log("hello");
     task.pipe(Effect.map(String));
     Stream.make(1);
     export const program = Effect.gen(function* () { Effect.sleep(1); yield* task; });`,
    `Effect.runFork(task); Effect.runSyncExit(task); await Effect.runPromiseExit(task); await Effect.runPromise(task); Effect.runSync(Effect.option(task));`,
  ),
);

test("rxjs", () =>
  preset(
    "rxjs",
    `import { firstValueFrom, map, of, Subject } from "rxjs"; const subject = new Subject<number>();`,
    `of(1);
     subject.pipe(map(String));`,
    `of(1).subscribe(log); subject.next(1); await firstValueFrom(subject); subject.subscribe().add(subject.subscribe());`,
  ));

test("immutable", () =>
  preset(
    "immutable",
    `import { List, Map, Record, Set, setIn } from "immutable"; const list = List([1]), map = Map<string, number>(), point = Record({ x: 0 })();`,
    `list.push(2);
     map.set("a", 1);
     Set([1]).add(2);
     point.set("x", 1);
     setIn(map, ["a"], 1);
     list.map((n) => n + 1);
     list.withMutations((draft) => { draft.push(1); });
     export const mixed = list.withMutations(() => { map.delete("a"); });`,
    `list.forEach(log); export const built = list.withMutations((draft) => { draft.push(1).push(2); [1].forEach((n) => draft.push(n)); fill(draft); });
     function fill(target: List<number>) { target.push(3); }
     export const short = map.withMutations((draft) => draft.set("a", 1));
     const copy = map.asMutable(); copy.set("a", 1);`,
  ));

test("dayjs", () =>
  preset(
    "dayjs",
    `import dayjs from "dayjs"; import utc from "dayjs/plugin/utc"; const day = dayjs();`,
    `day.add(1, "day");
     day.startOf("month");
     day.utc();`,
    `dayjs.extend(utc); dayjs.locale("de"); try { day.toISOString(); } catch {}`,
  ));

test("dayjs: durations, and the plug-in that makes dates mutable", () => {
  check(`import dayjs from "dayjs"; import duration from "dayjs/plugin/duration"; import badMutable from "dayjs/plugin/badMutable";
    dayjs.extend(duration); dayjs.extend(badMutable); dayjs().add(1, "day");
    dayjs.duration(0).add(1, "day"); // ! discarded-result?`);
});

test("luxon", () =>
  preset(
    "luxon",
    `import { DateTime, Duration, Settings } from "luxon"; const now = DateTime.now();`,
    `now.plus({ days: 1 });
     now.setZone("utc");
     Duration.fromMillis(1).shiftTo("seconds");`,
    `Settings.resetCaches(); DateTime.fromISO("validated under throwOnInvalid");`,
  ));

test("decimal.js", () =>
  preset(
    "decimal.js",
    `import Decimal from "decimal.js"; const price = new Decimal(1);`,
    `price.plus(1);
     price.times(2).toDecimalPlaces(2);
     Decimal.add(1, 2);`,
    `Decimal.set({ precision: 5 }); Decimal.config({ rounding: 4 }); new Decimal("validated");`,
  ));

test.each(["zod", "zod/v3", "zod/mini"])("%s", (name) =>
  preset(
    "zod",
    `import * as z from "${name}"; const schema = z.string();`,
    `schema.safeParse(1);
     await schema.safeParseAsync(1);`,
    `schema.parse(1); await schema.parseAsync(1); if (schema.safeParse(1).success) log();`,
  ),
);

test("kysely", () =>
  preset(
    "kysely",
    `import { sql, type Kysely } from "kysely"; declare const db: Kysely<{ person: { id: number } }>; const query = db.selectFrom("person").selectAll();`,
    `query.where("id", "=", 1);
     db.insertInto("person").values({ id: 1 });
     db.updateTable("person").set({ id: 1 });
     db.deleteFrom("person");
     db.schema.createTable("pet").addColumn("id", "integer");
     sql\`select 1\`;`,
    `await query.execute(); await db.deleteFrom("person").executeTakeFirst(); await sql\`select 1\`.execute(db);
     await db.transaction().execute(async (trx) => { await trx.deleteFrom("person").execute(); }); await db.destroy();`,
  ));

test("a preset matches only its own package, so one that is not installed does nothing", () => {
  const source = `class Observable { safeParse() { return 1; } } new Observable(); new Observable().safeParse();`;
  expect(findingsOf(source, { options: { presets: PRESET_NAMES } })).toEqual([]);
});

test.each(["effect", "effect-3"])("%s, with no options", (name) => {
  check(`import * as Effect from "${name}/Effect"; import * as Stream from "${name}/Stream"; const task = Effect.succeed(1);
    void Effect.log(""); // ! discarded-result?
    await task; // ! discarded-result?
    export const a = Effect.gen(function* () { return Effect.fail(1); }); // ! discarded-result?
    export const b = Effect.gen(function* () { return yield* Effect.fail(1); }); void Effect.runPromise(task);
    export const c = Effect.gen(function* () { return Effect.map(String)(task); }), d = Effect.gen(function* () { return Stream.make(1); });
    export const counter = Effect.gen(function* () { yield* task; return Effect.sync(Date.now); });
    export const e = Effect.gen(function* () { if (yield* task) return Effect.sync(Date.now); }); // ! discarded-result?`);
});

test("zod's schemas", () => {
  check(`import * as z from "zod"; const schema = z.string();
    schema.min(1); // ! discarded-result?
    z.number().lte(1); // ! discarded-result?
    z.toJSONSchema(schema); const { type } = z.toJSONSchema(schema);
    schema.register(z.globalRegistry, {}); z.globalRegistry.add(schema, {});`);
});

test.each([
  ["prisma-client-76a9", ["discarded-result"]],
  ["shop", []],
])("Prisma's client, generated into a folder of the project whose package is %s", (name, rules) => {
  const folder = createFolder({
    "generated/package.json": { name },
    "generated/index.d.ts":
      "export interface PrismaPromise<T> extends Promise<T> {} export function remove(): PrismaPromise<1>;",
    "main.ts": `import { remove } from "./generated"; remove();`,
  });
  const program = ts.createProgram([`${folder}/main.ts`], { types: [], lib: ["lib.es5.d.ts"] });
  const analyze = createAnalyzer(createProject(ts, program, readSettings({}).options));
  const findings = program.getSourceFiles().flatMap((file) => analyze(file).findings);
  expect(findings.map(({ rule }) => rule)).toEqual(rules);
});

test("kysely's controlled transactions, and what else is immutable", () => {
  check(`import type { Kysely } from "kysely"; declare const db: Kysely<{ person: { id: number } }>;
    export async function left() { const trx = await db.startTransaction().execute(); await trx.deleteFrom("person").execute(); } // ! unconsumed?
    export async function finished() {
      const trx = await db.startTransaction().execute();
      try { const later = await trx.savepoint("a").execute(); await later.commit().execute(); } catch { await trx.rollback().execute(); }
    }
    db.withSchema("a"); // ! discarded-result?`);
});
