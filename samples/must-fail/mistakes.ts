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
