import { preset } from "./support";

preset(
  "@types/pg",
  `import { Client, Pool, type PoolClient } from "pg"; declare const pool: Pool; declare function serve(client: Client): void;
   const checkOut = () => pool.connect(); const giveBack = (it: PoolClient) => it.release();`,
  `const it = await pool.connect(); await it.query(""); // ! unconsumed?
   const it = await checkOut(); await it.query(""); it.release(); // ! unconsumed-on-throw?
   pool.connect((error, it, done) => { if (error) return; if (flag) return; it!.query("", () => done()); }); // ! unconsumed?
   void pool.connect().then((it) => it.query("")); // ! unconsumed?
   const it = await pool.connect(); giveBack(it); await it.query(""); // ! used-after-finish?
   const it = await pool.connect(); try { return it.query(""); } finally { it.release(); } // ! finished-too-early?
   const it = new Client(); await it.connect(); await it.query(""); // ! unconsumed?
   pool.connect((error, it, done) => { if (error) return log(error); it!.query("", () => done()); });
   const it = await checkOut(); try { await it.query(""); } finally { giveBack(it); it.removeAllListeners(); }
   const it = await pool.connect(); it.on("notification", log); await it.query("listen jobs");
   const it = await pool.connect(); it.addListener("notification", log);
   const it = await pool.connect(); await it.query("LISTEN jobs");
   const it = await pool.connect(); it.release(); return it.escapeLiteral("");
   const it = new Client(); return it.host;
   const own = new Pool(); await own.query(""); if (flag) return; await own.end(); // ! unconsumed?
   const own = new Pool(); await own.query("");
   const own = new Pool(); try { await (await own.connect()).query(""); } finally { await own.end(); }
   const it = new Client(); await it.connect(); try { await it.query(""); } finally { await it.end(); }
   const it = new Client(); await it.connect(); serve(it);
   const it = new Client(); await it.connect(); setInterval(() => it.query(""));`,
  `async function main() { const own = new Pool(); await own.query(""); await own.end(); } void main();`,
);

preset(
  "mysql2",
  `import { createConnection, createPool, type Pool, type PoolConnection } from "mysql2/promise"; import type { Pool as OldPool } from "mysql2";
   declare const pool: Pool, old: OldPool, lent: PoolConnection;`,
  `const it = await pool.getConnection(); await it.query(""); it.release(); // ! unconsumed-on-throw?
   old.getConnection((error, it) => { if (error) throw error; it.query("", log); }); // ! unconsumed?
   const it = await createConnection(""); await it.query(""); // ! unconsumed?
   await lent.beginTransaction(); if (flag) return; await lent.commit(); // ! unconsumed?
   await lent.beginTransaction(); if (flag) await lent.query({ sql: "rollback" }); else await lent.query("COMMIT");
   await lent.beginTransaction(); if (flag) return void (await lent.query("select 1")); await lent.commit(); // ! unconsumed?
   old.getConnection((error, it) => { if (!error) it.promise().release(); });
   const own = createPool(""); await own.query(""); await own.end(); // ! unconsumed-on-throw?
   old.getConnection((error, it) => { if (error) throw error; it.query("", () => old.releaseConnection(it)); });
   const it = await pool.getConnection(); await it.beginTransaction(); try { await it.query(""); await it.commit(); } catch { await it.rollback(); } finally { it.release(); }
   await lent.beginTransaction();`,
);

preset(
  "typeorm",
  `import { DataSource, type QueryRunner } from "typeorm"; declare const source: DataSource;`,
  `const it = source.createQueryRunner(); await it.query(""); // ! unconsumed?
   const it = source.createQueryRunner(); try { await it.query(""); } finally { await it.manager.release(); }
   const it = source.createQueryRunner(), manager = source.createEntityManager(it); try { await manager.query(""); } finally { await manager.release(); }
   const own = new DataSource({ type: "postgres" }); await own.initialize(); await own.query(""); await own.destroy(); // ! unconsumed-on-throw?
   const it = source.createQueryRunner(); try { await it.startTransaction(); if (flag) return; await it.commitTransaction(); } finally { await it.release(); } // ! unconsumed?
   const it = source.createQueryRunner(); await it.connect(); await it.startTransaction(); try { await work(); await it.commitTransaction(); } catch { await it.rollbackTransaction(); } finally { await it.release(); }
   const it = source.createQueryRunner(); try { await it.startTransaction(); await work(); await it.commitTransaction(); } finally { if (it.isTransactionActive) await it.rollbackTransaction(); await it.release(); }
   await source.transaction(work); return (it: QueryRunner) => it.startTransaction();`,
  `export class Unit {
     private runner = source.createQueryRunner(); // ! unconsumed-field?
     async begin() { await this.runner.startTransaction(); }
     async onModuleDestroy() { await this.runner.commitTransaction(); }
   }`,
);

preset(
  "sequelize",
  `import { Model, Sequelize } from "sequelize"; declare const db: Sequelize; class Order extends Model {}`,
  `const transaction = await db.transaction(); await Order.create({}, { transaction }); // ! unconsumed?
   const t = await db.transaction(); try { if (!(await Order.findOne({ transaction: t }))) return; await t.commit(); } catch { await t.rollback(); } // ! unconsumed?
   await db.transaction((transaction) => Order.create({}, { transaction }));
   await db.transaction(async (transaction) => { const inner = await db.transaction({ transaction }); await Order.create({}, { transaction: inner }); });
   const own = new Sequelize(""); await own.authenticate(); await own.close(); // ! unconsumed-on-throw?
   const transaction = await db.transaction(); try { await Order.create({}, { transaction }); await transaction.commit(); } catch { await transaction.rollback(); }
   const transaction = await db.transaction(); return { transaction };`,
);

preset(
  "knex",
  `import { knex, type Knex } from "knex"; declare const db: Knex; const active = (query: Knex.QueryBuilder) => query.where("active", true);`,
  `const tx = await db.transaction(); await tx("a").del(); await tx.commit(); // ! unconsumed-on-throw?
   db.schema.createTable("a", (table) => { table.increments(); }); // ! discarded-result?
   db("a").where({ id: 1 }).update({ b: 1 }); // ! discarded-result?
   const tx = await db.transaction(); try { await db("a").transacting(tx).del(); tx.commit(); } catch { tx.rollback(); }
   await db.transaction(async (tx) => { await tx("a").del(); });
   const own = knex({}); await own("a").del(); await own.destroy(); // ! unconsumed-on-throw?
   const own = knex({}); try { await own("a").del(); } finally { await own.destroy(); }
   const query = db("a"); query.where(function () { this.where("b", 1).orWhere("c", 1); }); active(query); query.modify((it) => it.limit(1)); await query;
   const { schema } = db; schema.dropTable("a"); await schema;`,
);

preset(
  "mongoose",
  `import { MongoClient } from "mongodb"; import mongoose, { type Model } from "mongoose"; declare const Post: Model<{ title: string }>, client: MongoClient;`,
  `Post.updateOne({}, { title: "" }); // ! discarded-result?
   void Post.deleteMany({}); // ! discarded-result?
   Post.aggregate([]).limit(1); // ! discarded-result?
   const own = await MongoClient.connect(""); if (flag) return; await own.close(); // ! unconsumed?
   await client.connect(); if (flag) return; await client.close();
   const own = new MongoClient(""); await own.connect(); try { await work(); } finally { await own.close(); }
   const own = await mongoose.createConnection("").asPromise(); await work(); await own.close(); // ! unconsumed-on-throw?
   const changes = client.watch(); await changes.next(); await work(); await changes.close(); // ! unconsumed-on-throw?
   const session = await mongoose.startSession(); await Post.create([{ title: "" }], { session }); // ! unconsumed?
   const session = client.startSession(); await work(); await session.endSession(); // ! unconsumed-on-throw?
   const session = client.startSession(); try { session.startTransaction(); await Post.find().session(session); } finally { await session.endSession(); } // ! unconsumed?
   const session = await Post.startSession(); try { session.startTransaction(); await work(); if (flag) throw 1; await session.commitTransaction(); } finally { await session.endSession(); }
   const session = client.startSession(); try { session.startTransaction(); if (flag) return; await session.commitTransaction(); } finally { await session.endSession(); }
   const session = client.startSession(); try { await session.withTransaction(work); } finally { await session.endSession(); }
   await mongoose.connect(""); const query = Post.find(); query.limit(1).sort("title"); await query; void Post.find().exec(); [1].forEach(async () => Post.find());`,
);

preset(
  "ioredis",
  `import Redis from "ioredis"; let shared: Redis | undefined; const current = () => (shared ??= new Redis()), create = () => new Redis();
   declare function once<T>(make: T): T; const cached = once(() => new Redis());`,
  `const it = new Redis(); it.on("error", log); return await it.get(""); // ! unconsumed?
   const it = create(); await it.get(""); await it.quit(); // ! unconsumed-on-throw?
   const it = current().duplicate(); await it.subscribe("jobs");
   const it = new Redis(); try { return it.get(""); } finally { await it.quit(); it.disconnect(); }
   await current().get(""); await cached().get("");`,
  `async function main() { const it = new Redis(); await it.get(""); } void main();`,
);

preset(
  "redis",
  `import { createClient } from "redis";`,
  `const it = createClient(); await it.connect(); return await it.get(""); // ! unconsumed?
   const it = await createClient().on("error", log).connect(); await it.get(""); await it.quit(); // ! unconsumed-on-throw?
   const it = await createClient().connect(); try { await it.get(""); } finally { await it.quit(); }
   const it = createClient(); await it.connect(); await it.subscribe("jobs", log);
   const it = createClient(); return it.options;
   return createClient().connect();`,
);
