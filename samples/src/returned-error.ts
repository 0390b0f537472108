// With `failsWhen`, returning an error value rolls back as a throw does.
import { failsWhen, scopeFailure } from "loose-ends/markers";

/** @mustUse the order may have been refused */
type Outcome = { ok: true } | { ok: false; reason: string };

let stock = 5;

function order(count: number, credit: number): Outcome {
  failsWhen((outcome: Outcome) => !outcome.ok);
  stock -= count;
  scopeFailure(() => (stock += count));
  if (stock < 0) return { ok: false, reason: "out of stock" };
  if (count * 10 > credit) return { ok: false, reason: "not enough credit" };
  return { ok: true };
}

for (const outcome of [order(2, 100), order(9, 100), order(2, 5)]) console.log(outcome.ok ? "ordered" : outcome.reason);
console.log(`${stock} left`);
