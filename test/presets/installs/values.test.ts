import { isOlder, preset } from "./support";

preset(
  "@prisma/client",
  `import type { PrismaPromise } from "@prisma/client/runtime/client"; interface UserClient extends PrismaPromise<1> { posts(): PrismaPromise<2> }
   declare const user: { update(): UserClient };`,
  `user.update(); // ! discarded-result?
   void user.update().posts(); // ! discarded-result?
   [1].forEach(() => user.update()); // ! discarded-in-callback?
   await user.update(); user.update().catch(log); await Promise.all([user.update()]); return user.update();`,
);

preset(
  "drizzle-orm",
  `import { eq, sql } from "drizzle-orm"; import { integer, pgTable, type PgDatabase, type PgQueryResultHKT } from "drizzle-orm/pg-core";
   const users = pgTable("users", { id: integer("id") }); declare const db: PgDatabase<PgQueryResultHKT>; const clear = () => db.delete(users);`,
  `db.update(users).set({ id: 1 }).where(eq(users.id, 2)); // ! discarded-result?
   void db.insert(users).values({ id: 1 }).returning(); // ! discarded-result?
   db.execute(sql\`vacuum\`); // ! discarded-result?
   clear(); // ! discarded-result?
   const query = db.select().from(users); query.where(eq(users.id, 1)).limit(1); await query; void db.delete(users).execute();`,
);

preset(
  "@supabase/postgrest-js",
  `import { PostgrestClient } from "@supabase/postgrest-js"; const db = new PostgrestClient("");`,
  `db.from("a").delete().eq("id", 1); // ! discarded-result?
   await db.from("a").insert({}); // ! discarded-result?
   const { data } = await db.from("a").select(); return data; // ! discarded-result?
   const reply = await db.rpc("a"); return reply.data; // ! discarded-result?
   const reply = await db.rpc("a"); return reply.data ?? []; // ! discarded-result?
   const reply = await db.rpc("a"); return reply.data?.[0]?.count ?? 20;
   const write = db.from("a").insert({}); await write; // ! discarded-result?
   const strict = db.from("a").insert({}); strict.throwOnError(); await strict;
   const reply = await db.rpc("a"); return reply.error ?? reply.data;
   const { data, status } = await db.from("a").select(); return status < 400 && data;
   const query = db.from("a").select().throwOnError(); query.eq("id", 1); await db.from("a").insert({}).throwOnError(); return query;`,
);

if (!isOlder)
  preset(
    "@supabase/supabase-js",
    `import { createClient } from "@supabase/supabase-js"; const { auth, storage, functions } = createClient("", "");`,
    `await storage.from("a").remove([""]); // ! discarded-result?
     const { data } = await auth.signUp({ email: "", password: "" }); return data; // ! discarded-result?
     return (await functions.invoke("a")).data; // ! discarded-result?
     const { data } = await auth.getUser(); await auth.signOut(); return [data, storage.from("a").getPublicUrl("").data];
     await auth.exchangeCodeForSession(""); // ! discarded-result?
     await auth.mfa.unenroll({ factorId: "" }); // ! discarded-result?
     await auth.admin.deleteUser(""); // ! discarded-result?
     await storage.emptyBucket(""); // ! discarded-result?
     const client = createClient("", ""); await client.storage.from("a").remove([""]); await client.rpc("a").throwOnError(); // ! discarded-result?`,
  );

if (!isOlder)
  preset(
    "@supabase/auth-js",
    `import { createClient } from "@supabase/supabase-js"; const { auth } = createClient("", "", { auth: { throwOnError: true } });`,
    `await auth.signInAnonymously();
     await auth.admin.deleteUser(""); // ! discarded-result?`,
  );

preset(
  "@angular/common",
  `import { HttpContext, HttpContextToken, HttpHeaders, type HttpClient } from "@angular/common/http"; import { share, type Observable } from "rxjs";
   declare const http: HttpClient; declare function dispatch(): Observable<1>; const remove = () => http.delete("");
   function refresh() { const shared = http.get("").pipe(share()); shared.subscribe(); return shared; }`,
  `new HttpHeaders().set("a", ""); // ! discarded-result?
   http.post("", 1); // ! discarded-result?
   await remove(); // ! discarded-result?
   void http.get("").pipe(share()); // ! discarded-result?
   remove().subscribe(); refresh(); dispatch(); new HttpContext().set(new HttpContextToken(() => 1), 2);`,
);

preset(
  "date-fns",
  `import { addDays, format, setDefaultOptions, startOfDay } from "date-fns"; const day = new Date();`,
  `addDays(day, 1); // ! discarded-result?
   startOfDay(day); // ! discarded-result?
   setDefaultOptions({}); try { format(day, "P"); } catch {}`,
);

preset(
  "@types/big.js",
  `import Big from "big.js"; const price = new Big(1);`,
  `price.plus(1); // ! discarded-result?
   price.div(2); // ! discarded-result?
   try { price.div(0); } catch {}
   try { price.plus("validated"); } catch {}
   try { price.plus(1); await work(); } catch {} // ! discarded-result?
   new Big("validated"); Big("validated");`,
);

preset(
  "bignumber.js",
  `import BigNumber from "bignumber.js"; const price = new BigNumber(1);`,
  `price.times(2); // ! discarded-result?
   BigNumber.config({ DECIMAL_PLACES: 2 }); BigNumber.set({ DECIMAL_PLACES: 2 });`,
);

preset(
  "knex",
  `import type { Knex } from "knex"; declare const db: Knex;`,
  `db.raw("vacuum"); // ! discarded-result?
   db("a").insert({}).onConflict("id").ignore(); // ! discarded-result?
   const insert = db("a").insert({}); insert.onConflict("id").merge(); await insert;
   const raw = db.raw("vacuum"); raw.timeout(1); await raw;`,
);

preset(
  "typeorm",
  `import { Brackets, type Repository } from "typeorm"; declare const users: Repository<{ id: number }>;`,
  `await users.createQueryBuilder().update().set({ id: 1 }); // ! discarded-result?
   const query = users.createQueryBuilder().delete(); await query; // ! discarded-result?
   const query = users.createQueryBuilder(); query.select("id").andWhere(new Brackets((it) => { it.where(""); })); await query.getMany();`,
);

preset(
  "mongoose",
  `import type { Document, Types } from "mongoose"; declare const orders: import("mongodb").Collection, line: Types.Subdocument${isOlder ? "" : "<unknown, object>"} | null;
   declare const cart: Document<unknown, object>;`,
  `await orders.aggregate([{ $out: "days" }]); // ! discarded-result?
   orders.initializeOrderedBulkOp().insert({}); // ! discarded-result?
   const bulk = orders.initializeOrderedBulkOp(); bulk.find({}).upsert().updateOne({}); await bulk.execute();
   const cursor = orders.find(); cursor.project({}).limit(1); await cursor.toArray();
   ${isOlder ? "" : "cart.deleteOne(); // ! discarded-result?"}
   line?.deleteOne();`,
);

for (const [name, client] of [
  ["ioredis", `import type Redis from "ioredis"; declare const client: Redis;`],
  ["redis", `import { createClient } from "redis"; const client = createClient();`],
])
  preset(
    name,
    client,
    `await client.multi().incr("a").expire("a", 1); // ! discarded-result?
     const batch = client.multi(); batch.incr("a").incr("b"); await batch.exec();`,
  );

preset(
  "@opentelemetry/api",
  `import { context, propagation, trace, type Span } from "@opentelemetry/api"; declare const span: Span;`,
  `trace.setSpan(context.active(), span); // ! discarded-result?
   propagation.extract(context.active(), {}); // ! discarded-result?
   propagation.createBaggage().setEntry("a", { value: "" }); // ! discarded-result?
   propagation.inject(context.active(), {}); await context.with(trace.setSpan(context.active(), span), work);`,
);

for (const name of ["playwright-core", "puppeteer-core"])
  preset(
    name,
    `import type { Page } from "${name}"; declare const page: Page;`,
    `await page.locator("a"); // ! discarded-result?
     await page.locator("a").click();`,
  );

preset(
  "sequelize",
  `import { Model } from "sequelize"; class Order extends Model {}`,
  `Order.scope("paid"); // ! discarded-result?
   Order.addScope("paid", {}); await Order.scope("paid").findAll();`,
);

preset(
  "@types/vscode",
  `import { Position } from "vscode"; const start = new Position(0, 0);`,
  `start.translate(1); // ! discarded-result?
   return start.translate(1);`,
);
