// A transfer on a real Postgres: committed when it succeeds, rolled back when anything throws.
import { PGlite } from "@electric-sql/pglite";
import { scoped } from "loose-ends/markers";

/** @mustConsume - an open transaction holds its locks */
class Transaction {
  private constructor(private readonly db: PGlite) {}

  static async begin(db: PGlite): Promise<Transaction> {
    await db.exec("begin");
    return new Transaction(db);
  }

  async add(name: string, amount: number): Promise<void> {
    await this.db.query("update accounts set balance = balance + $1 where name = $2", [amount, name]);
  }

  async scopeSuccess(): Promise<void> {
    await this.db.exec("commit");
  }

  async scopeFailure(): Promise<void> {
    await this.db.exec("rollback");
  }
}

async function transfer(db: PGlite, from: string, to: string, amount: number): Promise<void> {
  // The type says once what each caller would otherwise repeat in two guards.
  const tx = await scoped(Transaction.begin(db));
  await tx.add(to, amount);
  await tx.add(from, -amount);
}

const db = new PGlite();
/** @scopeExit */ await db.close();
await db.exec(`
  create table accounts (name text primary key, balance int check (balance >= 0));
  insert into accounts values ('checking', 100), ('savings', 0);
`);

for (const amount of [30, 500]) {
  const outcome = await transfer(db, "checking", "savings", amount).then(
    () => "committed",
    () => "rolled back",
  );
  const { rows } = await db.query<{ balance: number }>("select balance from accounts order by name");
  console.log(`transfer of ${amount} ${outcome}; balances ${rows.map(({ balance }) => balance).join(" and ")}`);
}
