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
     const { data } = await auth.getUser(); await auth.signOut(); return [data, storage.from("a").getPublicUrl("").data];`,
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
   new Big("validated"); Big("validated");`,
);

preset(
  "bignumber.js",
  `import BigNumber from "bignumber.js"; const price = new BigNumber(1);`,
  `price.times(2); // ! discarded-result?
   BigNumber.config({ DECIMAL_PLACES: 2 }); BigNumber.set({ DECIMAL_PLACES: 2 });`,
);
