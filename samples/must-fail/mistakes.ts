// Each function here has a bug that the stock compiler accepts. `npx tspc -p samples/must-fail` reports them all.

class Cart {
  constructor(readonly items: readonly string[] = []) {}

  /** @mustUse the cart is immutable; keep the returned copy */
  with(item: string): Cart {
    return new Cart([...this.items, item]);
  }
}

export function addPen(cart: Cart): Cart {
  cart.with("pen");
  return cart;
}

/** @mustUse a request does nothing until it is sent */
interface PendingRequest {
  header(name: string, value: string): this;
  send(): Promise<void>;
}
declare function post(url: string): PendingRequest;

export function notify(): void {
  post("/orders").header("accept", "application/json");
}

/** @mustUse anything but Ok means that the data is not on disk */
enum Status {
  Ok,
  DiskFull,
}
declare function flush(): Status;

export function shutDown(): void {
  flush();
}

/** @mustConsume commit rollback - an open transaction holds its locks */
interface Transaction {
  insert(row: string): Promise<void>;
  commit(): Promise<void>;
  rollback(): Promise<void>;
}
declare function begin(): Promise<Transaction>;

export async function save(rows: string[]): Promise<void> {
  const tx = await begin();
  if (rows.length === 0) return;
  for (const row of rows) await tx.insert(row);
  await tx.commit();
}
